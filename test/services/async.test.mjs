import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { lookup } from 'node:dns/promises';
import { readFile } from 'node:fs/promises';
import { createPlan, createPlanAsync, fft, planCache, rfft, WorkspacePool } from 'omnifft';
import * as promises from 'omnifft/promises';
import { describe, expect, test } from 'vitest';
import { addon } from '../../dist/engine/index.js';
import { assertClose, coded } from '../support/assertions.mjs';
import { availableBackends } from '../support/backends.mjs';
import { noise } from '../support/random.mjs';
import { assertImpulseSpectrum, backlog, impulse, planOn } from './support.js';

const transfer = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });

function resizable(values) {
  const buffer = new ArrayBuffer(values.byteLength, { maxByteLength: 2 * values.byteLength });
  const view = new Float64Array(buffer);
  view.set(values);
  return view;
}

/** Ways to take the memory from under a resizable array. */
const SABOTAGE = {
  transferred: transfer,
  'shrunk to nothing': ({ buffer }) => buffer.resize(0),
  'shrunk by one value': ({ buffer }) => buffer.resize(buffer.byteLength - 8),
};

describe.each(availableBackends)('%s', (backend) => {
  const plan = createPlan({ shape: 1 << 14, backend });

  test('plans and runs both ways', async () => {
    const real = await createPlanAsync({ shape: [6, 50], kind: 'real', backend });
    const signal = noise(300);
    const spectrum = await real.forwardAsync(signal);
    assertClose(spectrum, real.forward(signal, real.createSpectrum()));
    const back = real.createSignal();
    expect(await real.backwardAsync(spectrum, back)).toBe(back);
    assertClose(back, signal);
  });

  test('many calls may be in flight on one plan', async () => {
    const calls = Array.from({ length: 32 }, (_, j) => {
      const signal = impulse(plan, j + 1);
      return plan.forwardAsync(j % 2 ? signal : signal.slice());
    });
    assertImpulseSpectrum(plan.forward(impulse(plan), plan.createSpectrum()));
    (await Promise.all(calls)).forEach((spectrum, j) => assertImpulseSpectrum(spectrum, j + 1));
  });

  test('shared arrays are not copied, and the work needs no event loop', async () => {
    const spectrum = plan.createSpectrum({ shared: true });
    const call = plan.forwardAsync(impulse(plan), spectrum);
    expect(addon().queuedBytes()).toBeLessThan(spectrum.byteLength / 10);
    const bits = new BigInt64Array(spectrum.buffer, spectrum.byteOffset, 1);
    while (Atomics.load(bits, 0) === 0n) Atomics.wait(bits, 0, 0n, 1);
    assertImpulseSpectrum(await call);
  });

  test.for(Object.keys(SABOTAGE))('an input that is %s still gives the result', async (how) => {
    const signal = resizable(impulse(plan));
    const call = plan.forwardAsync(signal);
    SABOTAGE[how](signal);
    assertImpulseSpectrum(await call);
    await assert.rejects(plan.forwardAsync(signal), coded('INVALID', /input/));
  });

  test.for(Object.keys(SABOTAGE))('an output that is %s gives a coded rejection', async (how) => {
    const inPlace = createPlan({ shape: 1 << 14, placement: 'in-place', backend });
    const [spectrum, data] = [resizable(plan.createSpectrum()), resizable(impulse(plan))];
    const fixed = new Float64Array(resizable(data).buffer, 0, data.length);
    const calls = [
      plan.forwardAsync(impulse(plan), spectrum),
      plan.forwardAsync(impulse(plan), fixed),
      inPlace.forwardAsync(data),
    ];
    [spectrum, fixed, data].forEach(SABOTAGE[how]);
    const refusal = coded('INVALID', /output: .*in flight/);
    await Promise.all(calls.map((call) => assert.rejects(call, refusal)));
  });

  test('if one half of a planar output goes, the other is not written', async () => {
    const planar = createPlan({ shape: 64, storage: 'planar', backend });
    const spectrum = planar.createSpectrum();
    const call = planar.forwardAsync({ re: noise(64), im: noise(64) }, spectrum);
    transfer(spectrum.im);
    await assert.rejects(call, coded('INVALID'));
    expect(spectrum.re).toEqual(new Float64Array(64));
  });

  test('the input may be reused, and the output may grow', async () => {
    const [signal, spectrum] = [impulse(plan).slice(), resizable(plan.createSpectrum())];
    const call = plan.forwardAsync(signal, spectrum);
    signal.fill(NaN);
    spectrum.buffer.resize(spectrum.buffer.maxByteLength);
    assertImpulseSpectrum((await call).subarray(0, plan.spectrumLength));
  });

  test('gaps in the output keep what was written there during the call', async () => {
    const strided = createPlan({ shape: 2, kind: 'dct2', strides: { spectrum: [2] }, backend });
    const spectrum = new Float64Array(3);
    const call = strided.forwardAsync(Float64Array.of(1, 1), spectrum);
    spectrum[1] = 9;
    assertClose(await call, [4, 9, 0]);
  });

  test('an output that the call makes has zeros in its gaps, and may be transferred', async () => {
    const strided = createPlan({ shape: 200, kind: 'dct2', strides: { spectrum: [2] }, backend });
    for (let i = 0; i < 20; i++) {
      const spectrum = await strided.forwardAsync(noise(200));
      assertClose(spectrum, strided.forward(noise(200), strided.createSpectrum()));
      transfer(spectrum.fill(NaN));
      expect(spectrum.length).toBe(0);
    }
  });

  test('calls in flight outlive dispose, and later ones are refused', async () => {
    const doomed = createPlan({ shape: 1 << 14, backend });
    const calls = Array.from({ length: 16 }, () => doomed.forwardAsync(impulse(doomed)));
    doomed.dispose();
    const heir = createPlan({ shape: 8, backend }); // takes over the handle
    doomed.dispose();
    await assert.rejects(doomed.forwardAsync(impulse(plan)), coded('DISPOSED'));
    assert.throws(() => doomed.forward(impulse(plan), plan.createSpectrum()), coded('DISPOSED'));
    for (const spectrum of await Promise.all(calls)) assertImpulseSpectrum(spectrum);
    assertImpulseSpectrum(await heir.forwardAsync(impulse(heir)));
  });

  test('a one-call function survives its input, its cache entry and its plan going', async () => {
    for (const maxEntries of [0, 128]) {
      planCache.configure({ maxEntries });
      const expected = rfft(noise(999), { backend });
      planCache.clear();
      const inputs = [noise(999), noise(999), noise(999)];
      const calls = inputs.map((x) => promises.rfft(x, { backend }));
      inputs[0].fill(NaN);
      transfer(inputs[1]);
      planCache.clear();
      for (const spectrum of await Promise.all(calls)) assertClose(spectrum, expected);
    }
  });

  test('a line for one workspace holds up no other call', async () => {
    const line = backlog(planOn(new WorkspacePool(), { shape: 1 << 18, backend }));
    assertImpulseSpectrum(await plan.forwardAsync(impulse(plan)));
    expect(await line.cancel()).toBeGreaterThan(line.size / 2);
  });
});

describe.each(['forward', 'forwardAsync'])('code that runs while %s reads its arguments', (run) => {
  const planar = () => createPlan({ shape: 4096, storage: 'planar' });
  const afterReading = (parts, action) =>
    new Proxy(parts, { get: (_, key) => (key === 'im' && action(), parts[key]) });

  test('detaches an array that was already checked', async () => {
    const plan = planar();
    const signal = plan.createSignal();
    const spectrum = afterReading(plan.createSpectrum(), () => transfer(signal.re));
    await assert.rejects(async () => plan[run](signal, spectrum), coded('INVALID', /input/));
  });

  test('disposes the plan, whose handle goes to another', async () => {
    const plan = planar();
    const spectrum = afterReading(plan.createSpectrum(), () => (plan.dispose(), planar()));
    await assert.rejects(async () => plan[run](plan.createSignal(), spectrum), coded('DISPOSED'));
  });

  test('lies about a length or a buffer', async () => {
    const plan = createPlan({ shape: 4096 });
    const short = Object.defineProperty(new Float64Array(4), 'length', { value: 8192 });
    const fake = new Proxy(plan.createSpectrum(), { get: (target, key) => target[key] });
    for (const spectrum of [short, fake]) {
      await assert.rejects(async () => plan[run](impulse(plan), spectrum), coded('INVALID'));
    }
    const signal = impulse(plan).slice();
    const { buffer } = signal;
    Object.defineProperty(signal, 'buffer', { value: new SharedArrayBuffer(8) });
    const call = plan[run](signal, plan.createSpectrum());
    transfer({ buffer });
    assertImpulseSpectrum(await call);
  });
});

test('file and DNS calls overtake queued transforms', async () => {
  const queued = backlog();
  await Promise.all([readFile(import.meta.filename), lookup('localhost')]);
  expect(await queued.cancel()).toBeGreaterThan(queued.size / 2);
});

test.skipIf(!availableBackends.includes('fftw'))(
  "a line for FFTW's planner holds up no transform",
  async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const plans = Array.from({ length: 400 }, (_, i) =>
      createPlanAsync({ shape: 20 + i, backend: 'fftw', effort: 'measure' }, { signal }),
    );
    await promises.fft([1, 2, 3], { backend: 'builtin' });
    controller.abort();
    const outcomes = await Promise.allSettled(plans);
    expect(outcomes.filter(({ reason }) => reason).length).toBeGreaterThan(200);
  },
);

test('every failure is a rejection, with a stack that leads to the caller', async () => {
  const plan = createPlan({ shape: 8 });
  await assert.rejects(createPlanAsync({ shape: 0 }), coded('INVALID'));
  await assert.rejects(promises.fft('samples'), coded('INVALID'));
  await assert.rejects(plan.forwardAsync(new Float32Array(16)), coded('INVALID'));
  async function theCaller() {
    const spectrum = plan.createSpectrum();
    const call = plan.forwardAsync(impulse(plan), spectrum);
    transfer(spectrum);
    await call;
  }
  await assert.rejects(theCaller, { stack: /theCaller/ });
});

test('the async context of each caller is kept', async () => {
  const storage = new AsyncLocalStorage();
  const call = (id) =>
    storage.run(id, async () => {
      assertClose(await promises.fft([id, 1]), fft([id, 1]));
      return storage.getStore();
    });
  expect(await Promise.all([1, 2, 3].map(call))).toEqual([1, 2, 3]);
});
