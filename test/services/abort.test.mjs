import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { createPlan, createPlanAsync, WorkspacePool } from 'omnifft';
import { fft } from 'omnifft/promises';
import { expect, test } from 'vitest';
import { addon } from '../../dist/engine/index.js';
import { whenReady } from '../../dist/engine/async.js';
import { coded } from '../support/assertions.mjs';
import { assertImpulseSpectrum, backlog, impulse, planOn } from './support.js';

const plan = createPlan({ shape: 1024 });
const aborted = (cause) => ({ name: 'AbortError', code: 'ABORT_ERR', cause });

const CALLS = {
  forwardAsync: (signal) => plan.forwardAsync(impulse(plan), { signal }),
  backwardAsync: (signal) => plan.backwardAsync(impulse(plan), plan.createSignal(), { signal }),
  createPlanAsync: (signal) => createPlanAsync({ shape: 64 }, { signal }),
  fft: (signal) => fft([1, 2, 3, 4], { signal }),
};

test.for(Object.keys(CALLS))('%s leaves the queue on abort', async (name) => {
  const call = CALLS[name];
  await call(new AbortController().signal);
  await assert.rejects(call(AbortSignal.abort('early')), aborted('early'));
  await assert.rejects(call({}), coded('INVALID', /signal/));

  const ahead = backlog();
  const controller = new AbortController();
  const queued = call(controller.signal);
  controller.abort('late');
  await assert.rejects(queued, aborted('late'));
  expect(await ahead.cancel()).toBeGreaterThan(ahead.size / 2);
  expect(addon().queuedBytes()).toBe(0);
});

test('a cancelled call writes nothing, and its neighbours run', async () => {
  const ahead = backlog();
  const controller = new AbortController();
  const [spectrum, { signal }] = [plan.createSpectrum({ shared: true }), controller];
  const before = plan.forwardAsync(impulse(plan));
  const cancelled = plan.forwardAsync(impulse(plan), spectrum, { signal });
  const after = plan.forwardAsync(impulse(plan));
  controller.abort();
  await Promise.all([assert.rejects(cancelled), ahead.cancel()]);
  for (const result of await Promise.all([before, after])) assertImpulseSpectrum(result);
  expect(spectrum.every((value) => value === 0)).toBe(true);
});

test('a call that has started settles only when its arrays are free again', async () => {
  const controller = new AbortController();
  const spectrum = plan.createSpectrum({ shared: true });
  const call = plan.forwardAsync(impulse(plan), spectrum, { signal: controller.signal });
  const bits = new BigInt64Array(spectrum.buffer, spectrum.byteOffset, 1);
  while (Atomics.load(bits, 0) === 0n) Atomics.wait(bits, 0, 0n, 1);
  controller.abort();
  assertImpulseSpectrum(await call);
});

test('a call that waits for its workspace can still be cancelled', async () => {
  const line = backlog(planOn(new WorkspacePool(), { shape: 1 << 18 }));
  expect(await line.cancel()).toBeGreaterThan(line.size / 2);
});

test('many calls on one signal add one listener, and leave none', async () => {
  const { signal } = new AbortController();
  for (let round = 0; round < 2; round++) {
    const calls = Array.from({ length: 100 }, () => CALLS.forwardAsync(signal));
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    await Promise.all(calls);
    expect(getEventListeners(signal, 'abort')).toHaveLength(0);
  }
});

test('an abort ends one wait for a shared promise, and no other', async () => {
  let finish;
  const shared = new Promise((resolve) => (finish = resolve));
  const [leaves, stays] = [new AbortController(), new AbortController()];
  const used = [];
  const wait = (name, { signal }) => whenReady(shared, async () => used.push(name), signal);
  const waits = [wait('leaves', leaves), wait('stays', stays)];
  leaves.abort('bored');
  await assert.rejects(waits[0], aborted('bored'));
  finish();
  await waits[1];
  expect(used).toEqual(['stays']);
  for (const { signal } of [leaves, stays]) expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test('a one-call function stops waiting for its plan, which others still get', async () => {
  const ahead = backlog();
  const controller = new AbortController();
  const x = new Float64Array(777).fill(1);
  const [leaves, stays] = [fft(x, { signal: controller.signal }), fft(x)];
  controller.abort('bored');
  await assert.rejects(leaves, aborted('bored'));
  expect(await ahead.cancel()).toBeGreaterThan(ahead.size / 2);
  expect((await stays).data[0]).toBeCloseTo(777, 9);
});
