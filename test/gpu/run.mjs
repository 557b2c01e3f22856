// Runs every test of the GPU backends on the hardware that is there, and fails if there is none.
//   node test/gpu/run.mjs [--match REGEXP] [cufft] [hipfft]
// emulated.test.mjs runs it on the emulator.
import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { backends, planCache } from 'omnifft';
import { conformanceSuite } from '../conformance/suite.mjs';
import arrays from './cases/arrays.mjs';
import emulated from './cases/emulated.mjs';
import endings from './cases/endings.mjs';
import faults from './cases/faults.mjs';
import transforms from './cases/transforms.mjs';
import workspaces from './cases/workspaces.mjs';
import { loadControl } from './emulator/control.mjs';
import { Gpu } from './gpu.mjs';
import { describeMachine, describeRun } from './report.mjs';

const { values, positionals } = parseArgs({
  options: { match: { type: 'string', default: '' } },
  allowPositionals: true,
});
const control = process.env.OMNIFFT_TEST_EMULATED ? loadControl() : undefined;

/** Those named must all be there. Otherwise one is enough. */
function chooseBackends() {
  const gpus = backends().filter(({ name }) => name === 'cufft' || name === 'hipfft');
  const asked = gpus.filter(({ name }) => positionals.length === 0 || positionals.includes(name));
  const chosen = asked.filter(({ available }) => available).map(({ name }) => name);
  for (const { name, reason } of asked) if (reason) console.error(`${name}: ${reason}`);
  if (chosen.length >= Math.max(positionals.length, 1)) return chosen;
  console.error(`These tests need a GPU that works with ${positionals.join(' and ') || 'either'}.`);
  process.exit(1);
}

async function resetEmulator() {
  control.clearFaults();
  control.setLatency(0);
  control.setCapacity(2 ** 32);
  planCache.clear();
  // The jobs of a terminated worker may take a moment, and dropped plans need a collection.
  for (let i = 0; i < 500 && Object.keys(control.live()).length > 0; i++) {
    await setTimeout(10, globalThis.gc());
  }
  assert.deepEqual(control.live(), {}, 'left on the device');
}

function define(outcomes, group, name, body) {
  if (!new RegExp(values.match).test(`${group}: ${name}`)) return;
  it(`${group}: ${name}`, async () => {
    const start = performance.now();
    let passed = false;
    try {
      await body();
      passed = true;
    } finally {
      outcomes.push({ group, name, passed, seconds: (performance.now() - start) / 1000 });
    }
  });
}

const report = [];
for (const backend of chooseBackends()) {
  const machine = describeMachine(backend);
  // Here too, since a fault of an AMD GPU ends the process.
  console.log(machine.join('\n'));
  describe(backend, () => {
    const outcomes = [];
    const groups = {
      arrays,
      transforms,
      workspaces,
      endings,
      ...(control && { emulated, faults }),
    };
    for (const [group, cases] of Object.entries(groups)) {
      for (const [name, run] of Object.entries(cases)) {
        define(outcomes, group, name, async () => {
          const gpu = new Gpu(backend);
          try {
            await run(gpu, control);
          } finally {
            gpu.dispose();
            if (control) await resetEmulator();
          }
        });
      }
    }
    for (const [name, run] of conformanceSuite(backend)) define(outcomes, 'conformance', name, run);
    after(() => report.push(...machine, ...describeRun(backend, outcomes, Boolean(control))));
  });
}

// After the test runner's own summary.
process.on('exit', () => console.log(['\nFor a bug report:\n```', ...report, '```'].join('\n')));
