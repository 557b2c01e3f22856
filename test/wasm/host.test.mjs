// What is special to the WebAssembly host. CI also runs the conformance and signal tests on it.
/* eslint-disable @typescript-eslint/no-require-imports -- the cases run in CommonJS processes */
import { describe, expect, test } from 'vitest';
import { inNewProcess } from '../support/process.mjs';
import { hasWasm } from '../support/wasm.mjs';

const on = (host, main, flags) => inNewProcess(main, { env: { OMNIFFT_HOST: host }, flags });
const onWasm = (main, ...flags) => on('wasm', main, flags);
const ONLY_64_MIB = '--wasm-max-mem-pages=1024';

/** Each of these is refused by the C++, some from deep inside it. */
function provokeErrors({ createPlan, multiply, rfft, zeros }) {
  const { istft } = require('omnifft/signal');
  const { engine } = require('./dist/engine');
  const plan = createPlan({ shape: [64] });
  const external = createPlan({ shape: [1009], workspace: 'external' });
  const whole = new Float64Array(8192 + external.workspaceBytes / 8);
  external.setWorkspace(whole);
  const gone = new ArrayBuffer(external.workspaceBytes);
  const detached = createPlan({ shape: [1009], workspace: 'external' });
  detached.setWorkspace(gone);
  structuredClone(gone, { transfer: [gone] });
  const frames = zeros([4, 9], { dtype: 'complex128' });
  const calls = [
    () => plan.forward(whole.subarray(0, 128), whole.subarray(126, 254)),
    () => plan.forward(whole.subarray(2, 130), whole.subarray(0, 128)),
    () => external.forward(whole.subarray(8, 2026), new Float64Array(2018)),
    () => detached.forward(new Float64Array(2018), new Float64Array(2018)),
    () => istft(frames, { frameLength: 16, hop: 16 }),
    () => engine().forward(2 ** 20, whole, whole),
    () => engine().createOperation({}, { kind: 'nothing' }),
  ];
  const provoke = () =>
    calls.map((call) => {
      try {
        return call();
      } catch ({ code, message }) {
        return `${code} ${message}`;
      }
    });
  const errors = provoke();
  const before = engine().memoryInUse().processBytes;
  for (let i = 0; i < 2000; i++) provoke();
  const leaked = engine().memoryInUse().processBytes - before;
  return { errors, leaked, after: multiply(rfft([1, 2, 3, 4]), 2).toJSON().data };
}

describe.runIf(hasWasm)('on WebAssembly', () => {
  test('info names the host, and all else says why it is unavailable', async () => {
    const seen = await onWasm(({ backends, checkDescriptor, createPlan, info, toDevice }) => {
      const reasons = [
        () => require('omnifft/mpi').init(),
        () => toDevice([1], { backend: 'cufft' }),
      ];
      return {
        info: info(),
        backends: backends(),
        status: checkDescriptor({ shape: [8], backend: 'fftw' }).status,
        measured: createPlan({ shape: [8], effort: 'patient', threads: 4 }).backend,
        reasons: reasons.map((call) => {
          try {
            return call();
          } catch ({ code, message }) {
            return `${code} ${message}`;
          }
        }),
      };
    });
    const why = expect.stringMatching(/needs the native addon.*OMNIFFT_HOST/);
    expect(seen.info).toMatchObject({ host: 'wasm', isa: 'simd128' });
    expect(seen.backends.map(({ reason }) => reason)).toEqual([undefined, why, why, why, why]);
    expect(seen).toMatchObject({ status: 'unsupported', measured: 'builtin', reasons: [why, why] });
    expect(seen.reasons.join()).toMatch(/^ERR_FFT_BACKEND_UNAVAILABLE MPI.*,ERR_FFT_BACKEND_UNAV/);
  });

  test("errors have the addon's codes and words, and leak nothing", async () => {
    const [wasm, native] = [await onWasm(provokeErrors), await on('native', provokeErrors)];
    expect(wasm.errors.map((error) => error.split(' ')[0].slice(8))).toEqual([
      'INVALID',
      'INVALID',
      'WORKSPACE',
      'WORKSPACE',
      'INVALID',
      'DISPOSED',
      'INVALID',
    ]);
    expect(wasm).toEqual({ ...native, leaked: 0, after: [20, 0, -4, 4, -4, 0] });
  });

  test('arrays that share a buffer, or have gaps, behave as they do on the addon', async () => {
    const main = ({ add, array, createPlan, multiply }) => {
      const ramp = (n) => Float64Array.from({ length: n }, (_, i) => i + 1);
      const [shifted, columns, frames, long] = [
        ramp(9),
        array(ramp(12), { shape: [4, 3] }),
        ramp(20),
        ramp(1e5),
      ];
      add(shifted.subarray(0, 8), shifted.subarray(1), { out: shifted.subarray(1) });
      multiply(columns.view(null, 0), 10, { out: columns.view(null, 2) });
      const plan = createPlan({ shape: [4] });
      plan.forward(frames.subarray(10), frames.subarray(1, 10));
      plan.forward(ramp(1e5), long);
      return [shifted, columns.data, frames, long.subarray(0, 10)].map((x) => [...x]);
    };
    expect(await onWasm(main)).toEqual(await on('native', main));
  });

  test('small plans, which share one place for their arrays, leave each other no trace', async () => {
    const main = ({ createPlan }) => {
      const plans = [
        { shape: [16] },
        { shape: [4], kind: 'real', precision: 'single' },
        { shape: [2], strides: { spectrum: [3] } },
        { shape: [4096] }, // the longest that fits
        { shape: [8192] },
      ].map((descriptor) => createPlan(descriptor));
      return [...plans, ...plans].map((plan) => {
        const spectrum = plan.forward(plan.createSignal().fill(1), plan.createSpectrum().fill(7));
        const signal = plan.backward(spectrum, plan.createSignal());
        return [...spectrum.subarray(0, 8), spectrum.at(-1), signal.at(-1)].map((x) => x + 0);
      });
    };
    const results = await onWasm(main);
    expect(results[2]).toEqual([2, 2, 7, 7, 7, 7, 0, 0, 0, 1]);
    expect(results).toEqual(await on('native', main));
  });

  test('running out of memory is ERR_FFT_MEMORY, after which all is as before', async () => {
    const { codes, leaked, sum } = await onWasm(({ createPlan, fft, planCache }) => {
      const { Convolver, resample } = require('omnifft/signal');
      const { engine } = require('./dist/engine');
      planCache.configure({ maxEntries: 0 });
      const held = [];
      const calls = [
        () => fft(new Float64Array(2 ** 22)),
        () => createPlan({ shape: [2_000_003] }),
        () => createPlan({ shape: [2 ** 29], kind: 'real', precision: 'single' }),
        () => resample(new Float32Array(2 ** 23), { from: 1, to: 3 }),
        // So many small ones that there is no room left for the message either.
        () => Array.from({ length: 1e6 }, () => held.push(new Convolver([1, 2]))),
      ];
      const attempt = () =>
        calls.map((call) => {
          try {
            return call();
          } catch ({ code }) {
            for (const convolver of held.splice(0)) convolver.dispose();
            fft(new Float64Array(2 ** 19)); // which needs the memory in one piece
            return code;
          }
        });
      attempt();
      const before = engine().memoryInUse().processBytes;
      const codes = attempt();
      const leaked = engine().memoryInUse().processBytes - before;
      return { codes, leaked, sum: fft([1, 2, 3]).data[0] };
    }, ONLY_64_MIB);
    expect({ codes, leaked, sum }).toEqual({
      codes: Array(5).fill('ERR_FFT_MEMORY'),
      leaked: 0,
      sum: 6,
    });
  });

  test('growth of the memory spoils no result, array or stream', async () => {
    const [before, after] = await onWasm(({ createPlan, fft, rfft }) => {
      const { Convolver } = require('omnifft/signal');
      const run = (grow) => {
        const plan = createPlan({ shape: [4], kind: 'real' });
        const [signal, spectrum] = [plan.createSignal().fill(1), plan.createSpectrum()];
        const [convolver, result] = [new Convolver([1, 1]), rfft([1, 2, 3, 4])];
        plan.forward(signal, spectrum);
        convolver.push([1, 2]);
        grow();
        const kept = [signal, spectrum, result.data].map((x) => [...x]);
        return [...kept, [...plan.forward(signal.fill(2), spectrum)], [...convolver.push([3])]];
      };
      return [run(() => {}), run(() => fft(new Float64Array(2 ** 20)))];
    });
    expect(after).toEqual(before);
    expect(after.slice(2)).toEqual([[10, 0, -2, 2, -2, 0], [8, 0, 0, 0, 0, 0], [5]]);
  });

  test('a loop that drops its plans holds few, and one that was kept still runs', async () => {
    const { held, sum } = await onWasm(({ createPlan }) => {
      const { engine } = require('./dist/engine');
      const kept = createPlan({ shape: [8], kind: 'real' });
      let held = 0;
      for (let i = 0; i < 200; i++) {
        createPlan({ shape: [2 ** 15] });
        held = Math.max(held, engine().memoryInUse().processBytes);
      }
      return { held, sum: kept.forward(kept.createSignal().fill(1), kept.createSpectrum())[0] };
    });
    expect(held).toBeLessThan(40 * 2 ** 20);
    expect(sum).toBe(8);
  });

  test('dropped plans and streams are freed once they are collected', async () => {
    const [made, left] = await onWasm(async ({ createPlan }) => {
      const { Resampler } = require('omnifft/signal');
      const objects = () => require('./dist/engine').engine().memoryInUse().objects;
      (() =>
        Array.from({ length: 50 }, () => [
          createPlan({ shape: [64] }),
          new Resampler({ from: 2, to: 3 }),
        ]))();
      const made = objects();
      for (let i = 0; i < 100 && objects() > 0; i++) {
        await new Promise(setImmediate);
        globalThis.gc();
      }
      return [made, objects()];
    }, '--expose-gc');
    expect([made, left]).toEqual([100, 0]);
  });

  test('positions beyond 32 bits are right', async () => {
    const main = () => {
      const { resample, resamplePoly } = require('omnifft/signal');
      const x = Float64Array.from({ length: 120_000 }, (_, i) => Math.sin(i / 50));
      return [
        resamplePoly(x, 48_000, 44_101).data.at(-1000),
        resample(x, { from: 2_000_000_011, to: 2_147_483_647 }).data.at(-1000),
      ];
    };
    const expected = (await on('native', main)).map((value) => expect.closeTo(value, 10));
    expect(await onWasm(main)).toEqual(expected);
  });
});
