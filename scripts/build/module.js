// Builds modules inside an installed package, against the libraries of this machine:
//   node node_modules/omnifft/scripts/build/module.js fftw mpi [-DNAME=value for CMake]
// `core` builds the core itself, for a platform that has no prebuilt one.
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { MODULES, buildParts } = require('./cmake');
const { fail, root } = require('./toolchain');

/** By a rename, because the old file may be loaded, or be a hard link into pnpm's store. */
function install(file, destination) {
  const staged = `${destination}.${process.pid}`;
  fs.mkdirSync(path.dirname(destination), { recursive: true });
  fs.copyFileSync(file, staged);
  fs.renameSync(staged, destination);
  console.log(`omnifft: installed ${destination}`);
}

const args = process.argv.slice(2);
const definitions = args.filter((arg) => arg.startsWith('-D'));
const names = args.filter((arg) => !definitions.includes(arg));
const known = ['core', ...MODULES];
if (names.length === 0 || !names.every((name) => known.includes(name))) {
  fail(`expected some of ${known.join(', ')}, got '${names.join(' ')}'`);
}

const folder = fs.mkdtempSync(path.join(tmpdir(), 'omnifft-build-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
const built = buildParts(names, folder, { definitions });

const { modulePath } = require('../../dist/engine/node/load');
try {
  // The core goes first, since modules lie beside it.
  if (built.has('core')) install(built.get('core'), path.join(root, 'build/Release/omnifft.node'));
  for (const [name, file] of built) if (name !== 'core') install(file, modulePath(name));
} catch (error) {
  fail(error.message);
}
const missing = names.filter((name) => !built.has(name));
if (missing.length > 0) {
  fail(
    `the SDK of ${missing.join(' and ')} was not found: CMake's lines above say what is missing`,
  );
}
