const { OLDEST } = require('../targets');
const { exportFaults, inspect, isNewer } = require('./inspect');

const MACHINES = { x64: 'AMD64', arm64: 'ARM64' };
// Both are part of Windows 10. Above all, node.exe is not among them: the host may have any name.
const SYSTEM_LIBRARY = /^(kernel32|api-ms-win-crt-[\w-]+)\.dll$/i;

module.exports = function* faults(file, { arch }) {
  const all = inspect('llvm-readobj', '--file-headers', '--coff-imports', '--coff-exports', file);
  const flags = all(/IMAGE_(?:FILE|DLL_CHARACTERISTICS)_(\w+)/g);
  if (!flags.includes(`MACHINE_${MACHINES[arch]}`) || !flags.includes('DLL')) {
    return yield `is not a DLL for ${arch}`;
  }
  for (const flag of ['DYNAMIC_BASE', 'NX_COMPAT']) {
    if (!flags.includes(flag)) yield `lacks ${flag}`;
  }
  for (const kind of ['OperatingSystem', 'Subsystem']) {
    const number = (part) => all(new RegExp(`${part}${kind}Version: (\\d+)`, 'g'))[0];
    const version = `${number('Major')}.${number('Minor')}`;
    if (isNewer(version, OLDEST.windows)) yield `needs Windows ${version}`;
  }
  for (const library of all(/Import \{\s+Name: (.*)/g)) {
    if (!SYSTEM_LIBRARY.test(library)) yield `links to ${library}`;
  }
  yield* exportFaults(all(/Ordinal: \d+\s+Name: (\S+)/g), true);
};
