import assert from 'node:assert/strict';
import { setImmediate, setTimeout } from 'node:timers/promises';
import * as omnifft from 'omnifft';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { addon } from '../../dist/engine/index.js';
import { has } from '../backends/support.mjs';
import { verify } from '../conformance/verify.mjs';
import { coded } from '../support/assertions.mjs';
import { inNewProcess } from '../support/process.mjs';

const { createPlan, createPlanAsync, estimateWorkspace, exportWisdom, limits } = omnifft;
const field = ['builtin', 'fftw', 'mkl'].filter((name) => has(name));
const effort = 'measure';
const { planBytes } = limits;

const live = () => addon().memoryInUse().objects;
const entriesFor = (n) =>
  JSON.parse(exportWisdom()).winners.filter((w) => `${w.transform.shape}` === `${n}`);
/** Times that make one backend win. */
const favouring = (name) => field.map((other) => (other === name ? 1 : 2));

afterEach(() => {
  vi.restoreAllMocks();
  limits.configure({ planBytes });
});

test('times every available backend, keeps the fastest and frees the others', () => {
  const [race, dispose] = [vi.spyOn(addon(), 'race'), vi.spyOn(addon(), 'dispose')];
  const plan = createPlan({ shape: 8, effort });
  const [{ backend, nanoseconds }] = entriesFor(8);
  expect(Object.keys(nanoseconds)).toEqual(field);
  expect(nanoseconds[backend]).toBe(Math.min(...Object.values(nanoseconds)));
  expect(plan.backend).toBe(backend);
  expect(dispose.mock.calls.flat()).toEqual(
    race.mock.calls[0][0].toSpliced(field.indexOf(backend), 1),
  );
});

test('tells a slow plan from a fast one', () => {
  const owner = {};
  const spy = vi.spyOn(addon(), 'createPlan');
  for (const shape of [1 << 14, 16]) createPlan({ shape, placement: 'in-place', norm: 'none' });
  const handles = spy.mock.calls
    .slice()
    .map(([, spec]) => addon().createPlan(owner, spec, true).handle);
  const [slow, fast] = addon().race(handles, 5);
  expect(slow / fast).toBeGreaterThan(20);
  handles.forEach((handle) => addon().dispose(handle));
  assert.throws(() => addon().race(handles, 5), coded('DISPOSED'));
});

test.for([
  { shape: 6, kind: 'real', placement: 'in-place', norm: 'none' },
  { shape: [3, 4], storage: 'planar', workspace: 'external' },
  { shape: [2, 5], kind: 'real', storage: 'planar', direction: 'backward', overwriteInput: true },
  { shape: 4, kind: 'dct2', precision: 'single' },
])('races %j', (descriptor) => verify({ ...descriptor, effort }));

test.for(field)('when %s wins, it serves later plans and is within the estimate', async (name) => {
  const n = 10 + field.indexOf(name);
  const descriptor = { shape: n, kind: 'real', packFormat: 'perm', workspace: 'external' };
  const bound = estimateWorkspace({ ...descriptor, effort });
  const race = vi.spyOn(addon(), 'race').mockReturnValue(favouring(name));
  const plan = createPlan({ ...descriptor, effort });
  expect(plan.backend).toBe(name);
  expect(plan.workspaceBytes).toBeLessThanOrEqual(Math.min(bound, estimateWorkspace(descriptor)));

  expect(createPlan(descriptor).backend).toBe(name);
  expect((await createPlanAsync({ ...descriptor, effort })).backend).toBe(name);
  expect(createPlan({ ...descriptor, backend: 'builtin', effort }).backend).toBe('builtin');
  expect(race).toHaveBeenCalledOnce();
  await verify(descriptor);
});

test('a patient plan is not content with a measured race, but the reverse is', () => {
  const race = vi.spyOn(addon(), 'race');
  for (const effort of ['measure', 'patient', 'patient', 'measure'])
    createPlan({ shape: 2, effort });
  expect(race).toHaveBeenCalledTimes(2);
  expect(entriesFor(2)).toMatchObject([{ effort: 'patient' }]);
});

test('estimates and checks neither plan nor race', () => {
  const spies = ['race', 'createPlan'].map((name) => vi.spyOn(addon(), name));
  estimateWorkspace({ shape: 77, effort });
  expect(omnifft.checkDescriptor({ shape: 77, effort })).toEqual({ status: 'supported' });
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
});

test('OMNIFFT_BACKEND leaves nothing to race for', async () => {
  const main = ({ createPlan, exportWisdom }) => [
    createPlan({ shape: 8, effort: 'measure' }).backend,
    JSON.parse(exportWisdom()).winners,
  ];
  const env = { OMNIFFT_BACKEND: field.at(-1) };
  expect(await inNewProcess(main, { env })).toEqual([field.at(-1), []]);
});

test('a race that would pass the memory cap is not run', () => {
  const race = vi.spyOn(addon(), 'race');
  const descriptor = { shape: [4096, 64], axes: [1], effort };
  limits.configure({ planBytes: 4 << 20 }); // each of the two arrays is this large
  expect(createPlan(descriptor).backend).toBe('builtin');
  expect(race).not.toHaveBeenCalled();
  expect(entriesFor(descriptor.shape)).toEqual([]);
  limits.configure({ planBytes: 100 });
  assert.throws(() => createPlan(descriptor), coded('LIMIT'));
});

test.runIf(has('fftw'))('a backend that cannot plan only loses', () => {
  const real = addon().createPlan;
  vi.spyOn(addon(), 'createPlan').mockImplementation((owner, spec, external) => {
    if (spec.backend !== 'fftw') return real(owner, spec, external);
    throw Object.assign(new Error('no plan'), { code: 'ERR_FFT_UNSUPPORTED' });
  });
  expect(createPlan({ shape: 7, effort }).backend).not.toBe('fftw');
  expect(entriesFor(7)[0].nanoseconds.fftw).toBeNull();
});

describe('createPlanAsync', () => {
  test('races off the event loop, and once for all who ask', async () => {
    const [sync, build, async] = ['race', 'createPlan', 'raceAsync'].map((f) =>
      vi.spyOn(addon(), f),
    );
    const plans = await Promise.all([1, 2, 3].map(() => createPlanAsync({ shape: 9, effort })));
    expect(plans.map((plan) => plan.backend)).toEqual(Array(3).fill(entriesFor(9)[0].backend));
    expect(async).toHaveBeenCalledOnce();
    expect(sync).not.toHaveBeenCalled();
    expect(build).not.toHaveBeenCalled();
  });

  test.for(['createPlanAsync', 'raceAsync'])(
    'aborted during %s, rejects at once, frees all and records nothing',
    async (step) => {
      const controller = new AbortController();
      const real = addon()[step];
      let resume;
      // The step ends, but is not heard from until `resume`: as if it were still running.
      vi.spyOn(addon(), step).mockImplementationOnce((done, ...args) =>
        real((...outcome) => (resume = () => done(...outcome)), ...args),
      );
      const before = live();
      const { signal } = controller;
      const calls = [5, 3].map((shape) => createPlanAsync({ shape, effort }, { signal }));
      while (!resume) await setTimeout(1);
      controller.abort('bored');
      await Promise.all(
        calls.map((call) => assert.rejects(call, { name: 'AbortError', cause: 'bored' })),
      );
      resume();
      await setImmediate();
      expect(live()).toBeLessThanOrEqual(before);
      expect(entriesFor(5)).toEqual([]);
    },
  );
});
