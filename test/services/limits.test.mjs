import assert from 'node:assert/strict';
import { totalmem } from 'node:os';
import { checkDescriptor, createPlan, createPlanAsync, fft, limits, planCache } from 'omnifft';
import { dct } from 'omnifft/promises';
import { afterEach, describe, expect, test } from 'vitest';
import { machineBytes } from '../../dist/limits.js';
import { coded } from '../support/assertions.mjs';
import { availableBackends } from '../support/backends.mjs';
import { expectScenario, expectScenarioWithin, sanitized } from './scenario.mjs';
import { assertImpulseSpectrum, impulse, memoryInUse } from './support.js';

const defaults = { planBytes: limits.planBytes, queuedBytes: limits.queuedBytes };
afterEach(() => limits.configure(defaults));

test('the defaults follow the machine', () => {
  const machine = machineBytes();
  expect(machine).toBeLessThanOrEqual(
    Math.min(totalmem(), process.constrainedMemory() || Infinity),
  );
  expect(defaults).toEqual({ planBytes: machine / 2, queuedBytes: machine / 4 });
});

test('and its cgroup', () => expectScenario('scarcity.smallContainer'));

test('a bad setting changes nothing', () => {
  for (const queuedBytes of [0, -1, NaN, Infinity, '1', null]) {
    const configure = () => limits.configure({ planBytes: 5, queuedBytes });
    assert.throws(configure, coded('INVALID', /queuedBytes/));
  }
  assert.throws(() => limits.configure({ planByte: 5 }), coded('INVALID', /'planBytes'/));
  expect(limits).toMatchObject(defaults);
});

describe.each(availableBackends)('%s', (backend) => {
  test('rank 8 works', () => {
    const plan = createPlan({ shape: Array(8).fill(2), backend });
    expect(plan.forward(plan.createSignal().fill(1), plan.createSpectrum())[0]).toBe(256);
  });

  test.for([[Array(9).fill(2)], [[2 ** 31]], [[2 ** 32 + 4]], [[65536, 65536]]])(
    'shape %j is past the limits',
    async ([shape]) => {
      assert.throws(() => createPlan({ shape, backend }), coded('LIMIT'));
      await assert.rejects(createPlanAsync({ shape, backend }), coded('LIMIT'));
    },
  );

  test('a plan over the cap is refused before anything is allocated', async () => {
    limits.configure({ planBytes: 2 ** 20 });
    const before = memoryInUse().processBytes;
    const refusal = coded('LIMIT', /over the cap of 1 MiB.*limits\.configure/);
    for (const shape of [100_003, 2 ** 31 - 1]) {
      assert.throws(() => createPlan({ shape, backend }), refusal);
      assert.throws(() => fft([1], { n: shape, backend }), refusal);
      await assert.rejects(createPlanAsync({ shape, backend }), refusal);
      expect(checkDescriptor({ shape, backend }).status).toBe('unsupported');
    }
    expect(memoryInUse().processBytes).toBeLessThanOrEqual(before);
    limits.configure(defaults);
    createPlan({ shape: 100_003, backend }).dispose();
  });
});

test('a queue of private copies is bounded, and drains', async () => {
  const plan = createPlan({ shape: 1 << 15 }); // 1 MiB of copies a call
  limits.configure({ queuedBytes: 4 * 2 ** 20 });
  const flood = (signal) =>
    Promise.allSettled(Array.from({ length: 20 }, () => plan.forwardAsync(signal)));
  for (let round = 0; round < 2; round++) {
    const outcomes = await flood(impulse(plan).slice());
    outcomes.slice(0, 4).forEach(({ value }) => assertImpulseSpectrum(value));
    for (const { reason } of outcomes.slice(4)) {
      expect(reason).toMatchObject({ code: 'ERR_FFT_LIMIT', message: /queuedBytes/ });
    }
  }
  for (const { value } of await flood(impulse(plan))) assertImpulseSpectrum(value);
});

describe('calls that wait for a plan', () => {
  const x = new Float64Array(1 << 20).fill(1);
  const flood = (n) => Promise.allSettled(Array.from({ length: 20 }, () => dct(x, { n })));

  test('count towards the cap at once, and leave it afterwards', async () => {
    limits.configure({ queuedBytes: 4 * 2 ** 20 });
    for (const n of [2 ** 16, 2 ** 16 + 2]) {
      const before = planCache.stats();
      const outcomes = await flood(n); // 1 MiB a call
      const { hits, misses } = planCache.stats();
      expect(hits + misses - before.hits - before.misses).toBe(4);
      for (const { value } of outcomes.slice(0, 4)) expect(value.get(0)).toBeCloseTo(2 * n, 6);
      for (const { reason } of outcomes.slice(4)) expect(reason.code).toBe('ERR_FFT_LIMIT');
    }
  });

  test('hold only the samples that they use', async () => {
    limits.configure({ queuedBytes: 2 ** 20 });
    for (const { value } of await flood(250)) expect(value.get(0)).toBeCloseTo(500, 9);
  });
});

// A sanitizer needs terabytes of address space.
describe.skipIf(process.platform !== 'linux' || sanitized)('under ulimit -v', () => {
  const ADDRESS_SPACE = 6 * 2 ** 30;

  test.for(availableBackends)('a failed allocation is a coded error on %s', (backend) =>
    expectScenarioWithin(ADDRESS_SPACE, 'scarcity.failToAllocate', backend),
  );

  test.for(availableBackends)('a call with no room left does not abort on %s', (backend) =>
    expectScenarioWithin(ADDRESS_SPACE, 'scarcity.runWithNoRoom', backend),
  );

  test('a pool releases its area and tries again', () =>
    expectScenarioWithin(ADDRESS_SPACE, 'scarcity.growPoolInPlace'));
});
