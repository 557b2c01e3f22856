// Compiles and links the WebAssembly module.
const fs = require('node:fs');
const path = require('node:path');
const { sources } = require('../build/sources');
const { cachedObject, runAll } = require('./objects');
const { cc, cxx, findZig } = require('./zig');

/** Addresses then stay positive in JavaScript. */
const MEMORY_BYTES = 2 ** 31;

const TARGET = ['-target', 'wasm32-wasi', '-mcpu=generic+simd128+bulk_memory+exception_handling'];
const COMPILE = [...TARGET, '-g0', '-DNDEBUG', '-fwasm-exceptions', '-fvisibility=hidden'];
const OWN = [
  ...[...COMPILE, '-std=c++20', '-Inative', '-Wall', '-Wextra', '-Werror'],
  ...['-fno-threadsafe-statics', '-fno-c++-static-destructors', '-DOMNIFFT_BUILD_TYPE="release"'],
];

const compile =
  (run, source, flags, local = []) =>
  () =>
    cachedObject([source], flags, (object) =>
      run([...flags, ...local, '-c', source, '-o', object]),
    );

/** Builds in `folder`, and returns the module's path. */
async function buildWasm(folder) {
  fs.mkdirSync(folder, { recursive: true });
  const { library } = findZig();
  const runtime = ['.', 'libcxx/src', 'libunwind/include'].map((f) => `-I${path.join(library, f)}`);
  const objects = await runAll([
    ...sources('simd').map((file) => compile(cxx, file, [...OWN, '-O3', '-DOMNIFFT_ISA=simd128'])),
    ...sources('wasm').map((file) => compile(cxx, file, [...OWN, '-Oz'])),
    compile(
      cxx,
      'scripts/prebuild/wasm_runtime.cc',
      [...COMPILE, '-std=c++23', '-Oz', '-w'],
      runtime,
    ),
    compile(cc, 'scripts/prebuild/wasm_unwind.c', [...COMPILE, '-Oz', '-w'], runtime),
  ]);
  const binary = path.join(folder, 'omnifft.wasm');
  const link = [
    '-Os',
    '-s',
    '-mexec-model=reactor',
    `-Wl,--max-memory=${MEMORY_BYTES}`,
    '-Wl,-z,stack-size=1048576',
  ];
  await cc([...TARGET, ...link, ...objects, '-o', binary]);
  return binary;
}

module.exports = { buildWasm };
