const { OLDEST } = require('../targets');
const { exportFaults, inspect, isNewer } = require('./inspect');

const MACHINES = { x64: 'Advanced Micro Devices X86-64', arm64: 'AArch64' };
const C_LIBRARY = { glibc: /^(lib(c|m|dl|pthread|rt)\.so\.|ld-linux)/, musl: /^libc\.so$/ };

module.exports = function* faults(file, { arch, libc, core }) {
  const parts = ['--file-header', '--dynamic', '--dyn-syms', '--version-info'];
  const all = inspect('llvm-readelf', ...parts, file);
  if (all(/Type: +DYN.*\s+Machine: +(.*)/g)[0] !== MACHINES[arch]) {
    return yield `is not an ELF library for ${arch}`;
  }
  for (const version of all(/Name: ((?:GLIBC|GLIBCXX|CXXABI|GCC)_\S+)/g)) {
    const glibc = version.match(/^GLIBC_([\d.]+)$/)?.[1];
    if (!glibc || isNewer(glibc, OLDEST.glibc) || libc === 'musl') yield `needs ${version}`;
  }
  for (const library of all(/\(NEEDED\).*\[(.*)\]/g)) {
    const allowed = file === core ? C_LIBRARY[libc].test(library) : !library.includes('/');
    if (!allowed) yield `links to ${library}`;
  }
  for (const folder of all(/\(R(?:UN)?PATH\).*\[(.*)\]/g)) yield `has the run path ${folder}`;
  yield* exportFaults(all(/(?:GLOBAL|WEAK) +DEFAULT +\d+ (\S+)/g), file === core);
  // The core pins itself.
  if (file !== core && all(/FLAGS_1.*(NODELETE)/g).length === 0) yield 'can be unloaded';
};
