const { createHash } = require('node:crypto');
const { readFileSync } = require('node:fs');
const { NODE_API } = require('../core');
const { OLDEST } = require('../targets');
const { exportFaults, inspect, isNewer } = require('./inspect');

const MACHINES = { x64: 'X86_64', arm64: 'ARM64' };
const FROM_THE_LINKER = ['_mh_dylib_header', '__dso_handle'];
/** The size of the load command that codesign adds to a file that has no signature yet. */
const SIGNATURE_COMMAND = 16;

module.exports = function* faults(file, { arch, core }) {
  const read = (...parts) => inspect('llvm-objdump', '--macho', ...parts, file);
  const all = read('--private-headers');
  if (all(/MH_MAGIC_64 +(\w+).* (?:DYLIB|BUNDLE) /g)[0] !== MACHINES[arch]) {
    return yield `is not a Mach-O library for ${arch}`;
  }
  const [least] = all(/platform macos\s+sdk \S+\s+minos (\S+)/g);
  if (!least || isNewer(least, OLDEST.macos)) yield `needs macOS ${least}`;
  for (const folder of all(/LC_RPATH\s+cmdsize \d+\s+path (\S+)/g)) {
    yield `has the run path ${folder}`;
  }

  const bytes = readFileSync(file);
  const [signature] = all(/LC_CODE_SIGNATURE\s+cmdsize \d+\s+dataoff (\d+)/g).map(Number);
  if (signature) yield* signatureFaults(bytes, signature);
  else if (arch === 'arm64') yield 'has no signature, without which macOS kills the process';
  const commandsEnd = 32 + bytes.readUInt32LE(20);
  const firstSection = Math.min(...all(/^ +offset ([1-9]\d*)$/gm));
  if (!signature && firstSection - commandsEnd < SIGNATURE_COMMAND)
    yield 'has no room to be signed';

  // Modules are built by Apple's own compiler, and use the system's C++ runtime.
  if (file === core) yield* coreFaults(all, read);
};

function* coreFaults(all, read) {
  for (const library of all(/LC_LOAD_\w*DYLIB\s+cmdsize \d+\s+name (\S+)/g)) {
    if (library !== '/usr/lib/libSystem.B.dylib') yield `links to ${library}`;
  }
  if (!all(/sectname (\S+)/g).includes('__unwind_info')) yield 'cannot unwind an exception';
  const exported = read('--exports-trie')(/^0x\w+ +_(\S+)/gm);
  yield* exportFaults(
    exported.filter((symbol) => !FROM_THE_LINKER.includes(symbol)),
    true,
  );
  for (const symbol of read('--bind', '--lazy-bind')(/flat-namespace +_(\S+)/g)) {
    if (!NODE_API.includes(symbol)) yield `expects ${symbol} of its host`;
  }
  for (const symbol of read('--weak-bind')(/pointer +\d+ +(\S+)/g)) {
    if (!symbol.includes('omnifft')) yield `would let another library replace ${symbol}`;
  }
}

/** An ad hoc signature is a code directory: the SHA-256 of each page before it. It is big-endian. */
function* signatureFaults(bytes, start) {
  const [EMBEDDED, DIRECTORY, SHA256] = [0xfade0cc0, 0xfade0c02, 2];
  const word = (at) => bytes.readUInt32BE(at);
  const directory = start + word(start + 16);
  if (
    word(start) !== EMBEDDED ||
    word(directory) !== DIRECTORY ||
    bytes[directory + 37] !== SHA256
  ) {
    return yield 'has a signature of an unknown kind';
  }
  const [hashes, pages, signed] = [16, 28, 32].map((field) => word(directory + field));
  const pageBytes = 2 ** bytes[directory + 39];
  if (signed !== start || pages !== Math.ceil(signed / pageBytes)) {
    return yield 'is signed only in part';
  }
  for (let page = 0; page < pages; page++) {
    const content = bytes.subarray(page * pageBytes, Math.min((page + 1) * pageBytes, signed));
    const recorded = bytes.subarray(directory + hashes + 32 * page).subarray(0, 32);
    if (!createHash('sha256').update(content).digest().equals(recorded)) {
      return yield `has changed since it was signed, in page ${page}`;
    }
  }
}
