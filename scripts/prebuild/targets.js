// The platforms that a release has binaries for, and where in prebuilds/ they lie.
const { existsSync, readdirSync } = require('node:fs');
const path = require('node:path');
const { root } = require('../build/toolchain');

/** The oldest systems that the binaries load on. Node 20 itself needs the same glibc and Windows. */
const OLDEST = { glibc: '2.28', macos: '11.0', windows: '10.0' };

const CPUS = { x64: 'x86_64', arm64: 'aarch64' };
const SYSTEMS = {
  glibc: `linux-gnu.${OLDEST.glibc}`,
  musl: 'linux-musl',
  darwin: `macos.${OLDEST.macos}`,
  win32: 'windows-gnu',
};

function describe(platform, arch, libc) {
  const folder = path.join(root, 'prebuilds', `${platform}-${arch}`);
  return {
    name: `${platform}-${arch}${libc === 'musl' ? '-musl' : ''}`,
    platform,
    arch,
    libc,
    cpu: CPUS[arch],
    /** Its name for zig. */
    triple: `${CPUS[arch]}-${SYSTEMS[libc ?? platform]}`,
    hasModules: platform !== 'win32' && libc !== 'musl',
    core: path.join(folder, libc ? `omnifft.${libc}.node` : 'omnifft.node'),
    module: (name) => path.join(folder, `omnifft_${name}${libc === 'musl' ? '.musl' : ''}.so`),
    /** The files that are there now. glibc and musl share a folder. */
    files: () =>
      (existsSync(folder) ? readdirSync(folder) : [])
        .filter((file) => file.includes('.musl.') === (libc === 'musl'))
        .map((file) => path.join(folder, file)),
  };
}

const TARGETS = [
  describe('linux', 'x64', 'glibc'),
  describe('linux', 'arm64', 'glibc'),
  describe('linux', 'x64', 'musl'),
  describe('linux', 'arm64', 'musl'),
  describe('darwin', 'x64'),
  describe('darwin', 'arm64'),
  describe('win32', 'x64'),
  describe('win32', 'arm64'),
];

/** The WebAssembly module, which the JavaScript build takes into dist/. */
const WASM = path.join(root, 'prebuilds/wasm/omnifft.wasm');

/** This machine, which need not be among TARGETS. */
function hostTarget() {
  const { platform, arch } = process;
  const glibc = () => process.report.getReport().header.glibcVersionRuntime;
  const libc = platform === 'linux' ? (glibc() ? 'glibc' : 'musl') : undefined;
  const host = describe(platform, arch, libc);
  return TARGETS.find(({ name }) => name === host.name) ?? host;
}

module.exports = { OLDEST, TARGETS, WASM, hostTarget };
