// Tries an installed package on whatever runs this script: Node on any system, Bun or Deno. It needs no
// test runner. After install-tarball.sh:   node FOLDER/node_modules/omnifft/test/package/shipped.mjs
import assert from 'node:assert/strict';
import { execSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createPlan, info } from 'omnifft';
import { addonPath } from '../../dist/engine/node/load.js';
import { assertClose } from '../support/assertions.mjs';
import { root } from '../support/process.mjs';
import { noise } from '../support/random.mjs';

const application = path.join(root, '../..');
const folder = mkdtempSync(path.join(application, 'try-'));
const isNode = !process.versions.bun && !process.versions.deno;

function start(file, ...args) {
  const options = { cwd: folder, encoding: 'utf8', timeout: 600_000 };
  return spawnSync(process.execPath, [path.join(root, file), ...args], options);
}

function output(file, ...args) {
  const { status, signal, stdout, stderr } = start(file, ...args);
  assert.equal(signal ?? status, 0, `${file} ended with ${signal ?? status}: ${stdout}${stderr}`);
  return stdout;
}

const SCENARIO = 'test/services/scenarios/run.js';
const passes = (...args) => assert.equal(output(...args), 'passed\n');

/** Job threads have the system's default stack, which is 128 KiB on musl. */
async function asyncCalls() {
  const shapes = [[1009], [4096], [6561], [65_537], [1 << 18], [48, 50, 61], [512, 512]];
  for (const kind of ['complex', 'real', 'dct2', 'dst4']) {
    for (const precision of ['double', 'single']) {
      for (const shape of shapes) {
        const plan = createPlan({ shape, kind, precision, threads: 2 });
        const signal = noise(plan.createSignal().length, { precision });
        assertClose(await plan.forwardAsync(signal), plan.forward(signal, plan.createSpectrum()));
        plan.dispose();
      }
    }
  }
}

function conformsOnWasm() {
  const run = [path.join(root, 'test/conformance/run.mjs'), '--match', '^random'];
  const env = { ...process.env, OMNIFFT_HOST: 'wasm' };
  const { status, stdout, stderr } = spawnSync(process.execPath, run, { env, encoding: 'utf8' });
  assert.match(`${status} ${stdout}`, /^0 instruction set: simd128/, stderr);
}

/** Through the system's own shell, which is cmd.exe on Windows. */
function commandLine() {
  const omnifft = `"${process.execPath}" ${process.versions.deno ? 'run -A' : ''} "${path.join(root, 'dist/cli/main.js')}"`;
  const shell = (line) => execSync(line, { cwd: folder, encoding: 'utf8' });
  const read = (file) => readFileSync(path.resolve(folder, file));
  const assertTone = (json) => assert.equal(Math.round(JSON.parse(json).peaks[0].frequency), 50);

  const own = path.join(folder, 'Mes données (2)');
  mkdirSync(own);
  const tone = Array.from({ length: 4000 }, (_, i) => Math.sin((2 * Math.PI * 50 * i) / 1000));
  writeFileSync(path.join(own, 'ton.csv'), tone.join('\r\n'));
  const [csv, wav] = [path.join(own, 'ton.csv'), path.join('Mes données (2)', '音.wav')];
  assertTone(shell(`${omnifft} spectrum "${csv}" --rate 1000 --json`));
  shell(`${omnifft} resample "${csv}" "${wav}" --rate 1000 --to 2000`);
  assertTone(shell(`${omnifft} spectrum "${wav}" --json`));

  // A stream in text mode would change bytes 10 and 13, and end at byte 26.
  shell(`${omnifft} resample "${wav}" direct.wav --to 8000`);
  shell(`${omnifft} resample - - --to 8000 < "${wav}" > redirected.wav`);
  const samples = (file) => read(file).subarray(read(file).indexOf('data') + 8);
  assert.ok([10, 13, 26].every((byte) => samples('direct.wav').includes(byte)));
  assert.deepEqual(samples('redirected.wav'), samples('direct.wav'));
  shell(`${omnifft} resample "${wav}" - --to 8000 | ${omnifft} spectrum - --json > peaks.json`);
  assertTone(read('peaks.json'));
}

const CHECKS = {
  'a prebuilt core is in use': () =>
    assert.match(`${info().host} ${addonPath()}`, /^native .*prebuilds/),
  "a newcomer's first steps": () => output('test/package/installed.mjs', folder),
  'the conformance suite': () => output('test/conformance/run.mjs'),
  'the same on WebAssembly': conformsOnWasm,
  'async calls': asyncCalls,
  'a call in a worker that ends': () => passes('test/package/only-in-worker.js'),
  'the command line, with paths and redirection': commandLine,
  ...(isNode && {
    'every kind of thread at once': () => passes(SCENARIO, 'threads.everythingAtOnce'),
    'many workers': () => passes(SCENARIO, 'workers.loadOnlyInWorkers', 'builtin'),
    'workers terminated mid-call': () =>
      passes(SCENARIO, 'workers.terminateMidCall', 'builtin', '6'),
    'an exit with calls in flight': () =>
      assert.equal(start(SCENARIO, 'exit.exitWhileBusy', 'builtin').status, 7),
  }),
};

let failed = 0;
for (const [name, check] of Object.entries(CHECKS)) {
  try {
    await check();
  } catch (error) {
    failed++;
    console.error(`${name}: ${error.stack}\n`);
  }
}
rmSync(folder, { recursive: true, force: true });
const host = `${path.basename(process.execPath)} with ${path.relative(root, addonPath())}`;
console.log(`${host}: ${Object.keys(CHECKS).length - failed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
