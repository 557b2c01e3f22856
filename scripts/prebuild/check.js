// Checks that what is in prebuilds/ is fit to ship. With --all, no target may be missing.
const { existsSync, readFileSync } = require('node:fs');
const { homedir } = require('node:os');
const path = require('node:path');
const { fail, root } = require('../build/toolchain');
const { isStale } = require('../stale');
const { TARGETS, WASM } = require('./targets');

const MAX_BYTES = 3e6;

function* faults(file, target) {
  const bytes = readFileSync(file);
  if (bytes.length >= MAX_BYTES) yield `has ${bytes.length} bytes`;
  if (isStale(file, 'native')) yield 'is older than the sources';
  for (const folder of [root, homedir()]) {
    if (bytes.includes(`${folder}${path.sep}`)) yield `holds the path ${folder}`;
  }
  yield* require(`./formats/${target.platform}`)(file, target);
}

const required = process.argv.includes('--all') ? TARGETS : [];
const problems = required
  .filter(({ core }) => !existsSync(core))
  .map((t) => `${t.name} is missing`);
if (required.length > 0 && isStale(WASM, 'native')) problems.push('wasm is missing or stale');
const files = TARGETS.flatMap((target) => target.files().map((file) => ({ file, target })));
if (files.length === 0) problems.push('there are no prebuilds; run `npm run prebuild`');
for (const { file, target } of files) {
  problems.push(
    ...[...faults(file, target)].map((fault) => `${path.relative(root, file)} ${fault}`),
  );
}
if (problems.length > 0) fail(`the prebuilds are not fit to ship:\n${problems.join('\n')}`);
console.log(`omnifft: ${files.length} prebuilt files are fit to ship`);
