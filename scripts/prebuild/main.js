// Fills prebuilds/ with the core of every target, the WebAssembly module, and this machine's modules.
//   npm run prebuild [-- linux-x64 linux-arm64-musl darwin-arm64 win32-x64 ... cores wasm modules]
const fs = require('node:fs');
const path = require('node:path');
const { fail, root } = require('../build/toolchain');
const { buildCore } = require('./core');
const { buildModules } = require('./modules');
const { removeUnusedObjects, runAll } = require('./objects');
const { TARGETS, WASM, hostTarget } = require('./targets');
const { buildWasm } = require('./wasm');

const CORES = TARGETS.map(({ name }) => name);
const PARTS = [...CORES, 'wasm', 'modules'];

/** An empty folder to build a part in. Another run may be building other parts. */
function workFor(part) {
  const folder = path.join(root, 'build/prebuild', part);
  fs.rmSync(folder, { recursive: true, force: true });
  return folder;
}

function install(file, destination) {
  fs.mkdirSync(path.dirname(destination), { recursive: true });
  fs.copyFileSync(file, destination);
  console.log(`omnifft: built ${path.relative(root, destination)}`);
}

async function main(names) {
  const unknown = names.find((name) => !PARTS.includes(name));
  if (unknown) fail(`expected some of ${PARTS.join(', ')}, got '${unknown}'`);

  if (names.includes('wasm')) install(await buildWasm(workFor('wasm')), WASM);
  // Several at once, since zig builds a target's runtimes on one thread. Windows' take longest.
  const targets = TARGETS.filter(({ name }) => names.includes(name)).reverse();
  const cores = await runAll(targets.map((t) => () => buildCore(t, workFor(t.name))));
  targets.forEach((target, i) => {
    // What an earlier run or `npm install` left must not be taken for part of this build.
    for (const file of target.files()) fs.rmSync(file);
    install(cores[i], target.core);
  });
  const host = hostTarget();
  if (host.hasModules && (names.includes('modules') || names.includes(host.name))) {
    for (const [name, file] of buildModules(host, workFor('modules'))) {
      install(file, host.module(name));
    }
  }
  removeUnusedObjects();
}

const asked = process.argv.slice(2).flatMap((name) => (name === 'cores' ? CORES : name));
main(asked.length > 0 ? asked : PARTS).catch((error) => fail(error.stderr || error.stack));
