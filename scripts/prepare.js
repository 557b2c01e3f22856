// npm runs this before it packs the project, which is also how it installs from a git URL. What it
// packs must work on this machine, so unless prebuilds/ has a fresh core, one is built from source.
const fs = require('node:fs');
const path = require('node:path');
const { root, shell } = require('./build/toolchain');
const { WASM, hostTarget } = require('./prebuild/targets');
const { isStale } = require('./stale');

const host = hostTarget();

// An old WebAssembly module may not suit the JavaScript, and only zig can make another.
if (isStale(WASM, 'native')) fs.rmSync(WASM, { force: true });
// tsc never removes the output of a source that is gone.
fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });
shell('npm run --silent build:js');

if (isStale(host.core, 'native')) {
  require('./ready');
  const built = path.join(root, 'build/Release');
  for (const file of host.files()) fs.rmSync(file);
  fs.mkdirSync(path.dirname(host.core), { recursive: true });
  fs.copyFileSync(path.join(built, 'omnifft.node'), host.core);
  const fftw = path.join(built, 'omnifft_fftw.so');
  if (fs.existsSync(fftw)) fs.copyFileSync(fftw, host.module('fftw'));
}
