// Checks what a packed tarball holds:  node test/package/contents.mjs omnifft-1.0.0.tgz
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import path from 'node:path';
import { TARGETS } from '../../scripts/prebuild/targets.js';
import { root } from '../support/process.mjs';

const MAX_BYTES = 9e6;

const [tarball] = process.argv.slice(2);
const tar = (...args) => execFileSync('tar', args, { encoding: 'utf8' });
const files = tar('-tzf', tarball).match(/(?<=^package\/).*/gm);

// binding.gyp is not among them: whatever package.json says, `npm ci` and pnpm would try to build it.
const EXPECTED = [
  /^(package\.json|README\.md|LICENSE|CMakeLists\.txt)$/,
  /^(docs\/.*|prebuilds\/README)\.md$/,
  /^dist\/.*\.(m?js|d\.m?ts)$/,
  /^dist\/workerd\/omnifft\.wasm$/,
  /^prebuilds\/[\w-]+\/omnifft[\w.]*\.(node|so)$/,
  /^(native\/.*\.(cc|h)|cmake\/.*\.cmake|scripts\/.*\.js)$/,
];
const isExpected = (file) =>
  EXPECTED.some((kind) => kind.test(file)) && !/emulat|\btests?\b/.test(file);
assert.deepEqual(
  files.filter((file) => !isExpected(file)),
  [],
);

const cores = TARGETS.map(({ core }) => path.relative(root, core));
assert.deepEqual(
  [...cores, 'dist/workerd/omnifft.wasm'].filter((binary) => !files.includes(binary)),
  [],
);
const { size } = statSync(tarball);
assert.ok(size < MAX_BYTES, `the tarball has ${size} bytes`);

const { scripts } = JSON.parse(tar('-xzOf', tarball, 'package/package.json'));
assert.deepEqual(
  Object.keys(scripts).filter((name) => /^(pre|post)?install$/.test(name)),
  [],
);
console.log(`tarball: ${files.length} files, ${cores.length} cores, ${(size / 1e6).toFixed(2)} MB`);
