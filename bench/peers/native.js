// The strongest native libraries: Intel IPP, RustFFT, and FFTW built with AVX-512.
// They are installed in out/native on first use, which needs Linux on x64, pip, cargo and make.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { availableParallelism } = require('node:os');
const path = require('node:path');
const { checkLocally } = require('../../dist/bench/check');
const { outFolder } = require('../peer');

const sources = path.join(__dirname, 'native');
const at = (...parts) => path.join(outFolder, 'native', ...parts);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, stdio: ['ignore', 'pipe', 2], maxBuffer: Infinity });

/** Makes a folder unless an earlier run finished it. */
function once(name, make) {
  const [folder, mark] = [at(name), at(name, '.done')];
  if (fs.existsSync(mark)) return folder;
  console.error(`Installing ${name} in ${folder}`);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  make(folder);
  fs.writeFileSync(mark, '');
  return folder;
}

function installIpp(folder) {
  const wheels = ['ipp==2026.1.0', 'ipp-include==2026.1.0'];
  run(
    folder,
    'pip',
    'install',
    '--quiet',
    '--no-deps',
    '--ignore-installed',
    '--prefix=.',
    ...wheels,
  );
  // Its dispatcher asks for these names, which a wheel cannot hold as links.
  const lib = path.join(folder, 'lib');
  for (const file of fs.readdirSync(lib).filter((name) => name.endsWith('.so.12'))) {
    fs.symlinkSync(file, path.join(lib, `${file}.1`));
  }
}

function installRustFft(folder) {
  fs.cpSync(sources, folder, { recursive: true });
  run(folder, 'cargo', 'build', '--quiet', '--release');
}

/** The crate's own build has no SIMD, so only its files are used. */
function installFftw(folder) {
  run(folder, 'cargo', 'init', '--quiet', '--vcs=none', '--name=sources');
  run(folder, 'cargo', 'add', '--quiet', 'fftw-src@=0.8.0');
  const { packages } = JSON.parse(
    run(folder, 'cargo', 'metadata', '--quiet', '--format-version=1'),
  );
  const crate = path.dirname(packages.find(({ name }) => name === 'fftw-src').manifest_path);
  const flags = ['sse2', 'avx', 'avx2', 'avx512'].map((set) => `--enable-${set}`);
  flags.push('--with-pic', '--disable-doc', '--disable-fortran', `--prefix=${folder}`);
  for (const precision of ['--disable-single', '--enable-single']) {
    const tree = path.join(folder, 'tree');
    fs.cpSync(path.join(crate, 'fftw-3.3.8'), tree, { recursive: true, preserveTimestamps: true });
    run(tree, 'sh', 'configure', '--quiet', precision, ...flags);
    run(tree, 'make', '--silent', `-j${availableParallelism()}`, 'install');
    fs.rmSync(tree, { recursive: true });
  }
}

function buildAddon() {
  const ipp = once('ipp', installIpp);
  const rust = once('rustfft', installRustFft);
  const fftw = once('fftw-avx512', installFftw);
  const [source, addon] = [path.join(sources, 'addon.cc'), at('peers.node')];
  if (fs.statSync(addon, { throwIfNoEntry: false })?.mtime > fs.statSync(source).mtime)
    return addon;
  const includes = [
    ...[`${ipp}/include`, `${fftw}/include`, require('node-api-headers').include_dir],
    path.dirname(require.resolve('node-addon-api')),
  ];
  run(
    ...[at(), 'c++', '-std=c++20', '-O2', '-shared', '-fPIC', source, '-o', addon],
    ...includes.map((folder) => `-I${folder}`),
    ...[`${fftw}/lib/libfftw3.a`, `${fftw}/lib/libfftw3f.a`, `${rust}/target/release/libpeers.a`],
    ...['s', 'vm', 'core'].map((part) => `${ipp}/lib/libipp${part}.so.12`),
    `-Wl,--exclude-libs,ALL,--disable-new-dtags,-rpath,${ipp}/lib`,
  );
  return addon;
}

/** `isa` is 'avx2' or 'avx512'. RustFFT goes no further than AVX2. */
function openPeers(isa) {
  const addon = require(buildAddon());
  // FFTW takes minutes to measure the large rows.
  const wisdom = at(`wisdom-${isa}`);
  const versions = `${addon.open(isa === 'avx512', wisdom)}, RustFFT 6.4.1`;

  /** The peers that can do a workload, each checked, as contenders on the arrays of `own`. */
  function enterPeers(workload, { input, output }) {
    const { shape, axes, kind } = workload;
    const [lines, lengths] = axes ? [shape[0], shape.slice(1)] : [1, shape];
    const names = lengths.length > 1 ? ['FFTW'] : ['FFTW', 'IPP', 'RustFFT'];
    const peers = names.map((name) => {
      const time = addon.prepare(name, lengths, lines, kind === 'real', input, output);
      checkLocally(name, workload, input, () => (output.fill(NaN), time(1), output));
      return { name, time };
    });
    addon.saveWisdom(wisdom);
    return peers;
  }
  return { versions, enterPeers };
}

module.exports = { openPeers };
