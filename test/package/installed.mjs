// Uses an installed package as a newcomer would, with the Node that runs this script.
//   node test/package/installed.mjs APPLICATION_FOLDER [BACKEND...]
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parseBlocks } from '../docs/blocks.mjs';

const [cwd, ...required] = process.argv.slice(2);
const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });

function runAs(file, code) {
  writeFileSync(path.join(cwd, file), code);
  return node(file);
}

const { code: example } = parseBlocks('README.md').find(({ language }) => language === 'js');
const imported = example.replace(/^const (.*?) = require\((.*?)\)/gms, 'import $1 from $2');
const viaRequire = example.replace(/^import (.*?) from ('.*?')/gms, 'const $1 = require($2)');
assert.notEqual(imported, viaRequire);
const printed = runAs('example.cjs', `(async () => {\n${viaRequire}\n})();`);
assert.equal(runAs('example.mjs', imported), printed);

// Every subpath loads, so each has its runtime dependencies.
const manifest = createRequire(path.resolve(cwd, 'main.js')).resolve('omnifft/package.json');
const { bin, exports } = JSON.parse(readFileSync(manifest, 'utf8'));
const subpaths = Object.keys(exports).filter((subpath) => !subpath.endsWith('.json'));
runAs('subpaths.mjs', subpaths.map((s) => `import '${path.posix.join('omnifft', s)}';`).join('\n'));

const cli = path.join(manifest, '..', bin.omnifft);
const { backends, buildType, isa } = JSON.parse(node(cli, 'info', '--json'));
assert.equal(buildType, 'release');
for (const { name, available, reason } of backends) {
  if (name === 'builtin' || required.includes(name)) assert.ok(available, `${name}: ${reason}`);
}

const tone = Array.from({ length: 1000 }, (_, i) => Math.sin((2 * Math.PI * 50 * i) / 1000));
writeFileSync(path.join(cwd, 'tone.csv'), tone.join('\n'));
const { peaks } = JSON.parse(node(cli, 'spectrum', 'tone.csv', '--rate', '1000', '--json'));
assert.ok(Math.abs(peaks[0].frequency - 50) < 0.01, `the peak is at ${peaks[0].frequency} Hz`);
console.log(`installed: works on Node ${process.versions.node} with ${isa}`);
