// Builds the emulator into build/emulator, or brings it up to date.
//   node test/gpu/emulator/build.mjs
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { root } from '../../support/process.mjs';

const require = createRequire(import.meta.url);
const source = path.join(root, 'test/gpu/emulator');
const output = path.join(root, 'build/emulator');
const { addonPath, modulePath } = require('../../../dist/engine/node/load.js');

const MISSING = {
  cufft: 'its module is not built; run `npm run sdks` and `npm run build:full`',
  cufft_twin: 'it takes both CUDA 12 and 13; run `npm run sdks` and `npm run build:full`',
  hipfft: "the HIP runtime's headers are not installed (libamdhip64-dev on Debian)",
};

function compile() {
  const includes = ['node-addon-api', 'node-api-headers'].map((name) =>
    path.resolve(require(name).include_dir),
  );
  const cmake = (...args) => execFileSync('cmake', args, { stdio: 'pipe', encoding: 'utf8' });
  cmake('-S', source, '-B', output, `-DNODE_INCLUDES=${includes.join(';')}`);
  cmake('--build', output, '--parallel', availableParallelism());
}

function link(file, folder, name = path.basename(file)) {
  mkdirSync(folder, { recursive: true });
  rmSync(path.join(folder, name), { force: true });
  symlinkSync(file, path.join(folder, name));
}

function prepare(name) {
  const folder = path.join(output, name);
  // Either CUDA's emulator gets both modules, so that the choice between them is the real one.
  const modules = name === 'hipfft' ? [] : ['cufft', 'cufft_twin'].map(modulePath);
  for (const file of modules.filter(existsSync)) link(file, folder);
  const parts = ['control.so', `omnifft_${name}.so`];
  if (!parts.every((part) => existsSync(path.join(folder, part)))) {
    return { missing: MISSING[name] };
  }
  // Modules are looked for beside the core.
  link(addonPath(), folder, 'omnifft.node');
  const env = { OMNIFFT_ADDON: path.join(folder, 'omnifft.node'), LD_LIBRARY_PATH: folder };
  return { folder, env };
}

/** For each GPU module, `env` puts a new process on the emulator, or `missing` says why not. */
export function buildEmulators() {
  const possible = process.platform === 'linux' && !spawnSync('cmake', ['--version']).error;
  if (possible) compile();
  return Object.fromEntries(
    Object.keys(MISSING).map((name) => [
      name,
      possible ? prepare(name) : { missing: 'it needs Linux and CMake' },
    ]),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, { missing, env }] of Object.entries(buildEmulators())) {
    const settings = Object.entries(env ?? {}).map((pair) => pair.join('='));
    console.log(`${name}: ${missing ?? settings.join(' ')}`);
  }
}
