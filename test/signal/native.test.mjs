// Async calls, lifetimes, instruction sets, and the checks that native code makes for itself.
/* eslint-disable @typescript-eslint/no-require-imports -- for code that runs in new processes */
import assert from 'node:assert/strict';
import { array, zeros } from 'omnifft';
import * as signal from 'omnifft/signal';
import { describe, test } from 'vitest';
import { engine } from '../../dist/engine/index.js';
import { readDesign } from '../../dist/signal/resample/design.js';
import { assertClose, coded } from '../support/assertions.mjs';
import { inNewProcess } from '../support/process.mjs';
import { noise } from '../support/random.mjs';
import { onAddon } from '../support/wasm.mjs';
import { randomIntegers, TOLERANCE } from './support.mjs';

const framing = { frameLength: 64 };
const CALLS = {
  stft: (x, more) => [x, { ...framing, ...more }],
  spectrogram: (x, more) => [x, { ...framing, ...more }],
  istft: (x, more) => [signal.stft(x, framing), { ...framing, ...more }],
  welch: (x, more) => [x, { sampleRate: 2, ...more }],
  convolve: (x, more) => [x, noise(300), more],
  correlate: (x, more) => [x, noise(5), more],
  periodogram: (x, more) => [x, { sampleRate: 2, ...more }],
  hilbert: (x, more) => [x, more],
  zoomFft: (x, more) => [x, [0.1, 0.2], more],
  resamplePoly: (x, more) => [x, 2, 3, more],
  findPeaks: (x, more) => [x, { width: 2, ...more }],
  resample: (x, more) => [x, { from: 17, to: 19, ...more }],
};

describe.each(Object.entries(CALLS))('%sAsync', (name, argumentsFor) => {
  const call = (x, more) => signal[`${name}Async`](...argumentsFor(x, more));

  test('equals the synchronous call, even if its input is then taken away', async () => {
    const inputs = Array.from({ length: 8 }, (_, seed) => noise(5000, { seed }));
    const expected = inputs.map((x) => signal[name](...argumentsFor(x)));
    const results = inputs.map((x) => call(x));
    structuredClone(inputs, { transfer: inputs.map((x) => x.fill(0).buffer) });
    assert.deepEqual(await Promise.all(results), expected);
  });

  test('rejects, and never throws', async () => {
    await assert.rejects(call(noise(500), { typo: 1 }), coded('INVALID', /typo/));
    await assert.rejects(call(noise(500), { signal: AbortSignal.abort() }), { name: 'AbortError' });
  });
});

test('a shared input gives a shared result', async () => {
  const x = zeros([1000], { shared: true });
  x.data.set(noise(1000));
  const spectrum = await signal.stftAsync(x, framing);
  assert.ok(spectrum.data.buffer instanceof SharedArrayBuffer);
  assertClose(await signal.istftAsync(spectrum, { ...framing, length: 1000 }), x);
});

test('an error on the job thread keeps its code', async () => {
  const options = { frameLength: 8, hop: 8 };
  const spectrum = signal.stft(noise(100), options);
  await assert.rejects(signal.istftAsync(spectrum, options), coded('INVALID', /^hop/));
});

test('a transferred array is refused', () => {
  const x = array(noise(100));
  structuredClone(x.data.buffer, { transfer: [x.data.buffer] });
  assert.throws(() => signal.stft(x, framing), coded('INVALID', /transferred/));
});

test('a disposed filter stays disposed, even when another takes its place', () => {
  for (const make of [
    () => new signal.Convolver([1]),
    () => new signal.Resampler({ from: 1, to: 1 }),
  ]) {
    const first = make();
    first.dispose();
    const second = make();
    first[Symbol.dispose]();
    assert.throws(() => first.push([1]), coded('DISPOSED'));
    assert.throws(() => first.flush(), coded('DISPOSED'));
    assert.deepEqual([...second.push([1])], [1]);
  }
});

test('collection frees filters, and terminated workers leave the process well', async () => {
  const main = async () => {
    const { Convolver, Resampler } = require('omnifft/signal');
    const { Worker } = require('node:worker_threads');
    const { once } = require('node:events');
    const { memoryInUse } = require('./dist/engine/index').engine();
    const make = () => [new Convolver([1]), new Resampler({ from: 2, to: 3 })].length;
    const held = make() && memoryInUse().objects;
    const script = `const s = require('omnifft/signal'), x = new Float32Array(new SharedArrayBuffer(1e6));
      globalThis.kept = new s.Convolver(x);
      for (let i = 0; i < 8; i++) s.stftAsync(x, { frameLength: 64 });
      require('node:worker_threads').parentPort.postMessage(0);`;
    for (let i = 0; i < 3; i++) {
      const worker = new Worker(script, { eval: true });
      await once(worker, 'message');
      await worker.terminate();
    }
    for (let i = 0; i < 100 && memoryInUse().objects > 0; i++) {
      globalThis.gc();
      await new Promise(setImmediate);
    }
    return [held, memoryInUse().objects];
  };
  assert.deepEqual(await inNewProcess(main, { flags: ['--expose-gc'] }), [2, 0]);
});

test('every instruction set gives the same results', async () => {
  const main = ({ complex }) => {
    const s = require('omnifft/signal');
    const { melSpectrogram } = require('omnifft/audio');
    return [Float64Array, Float32Array].map((Type) => {
      const x = Type.from({ length: 1502 }, (_, i) => Math.sin(i * i));
      const [taps, options] = [x.subarray(0, 302), { frameLength: 50 }];
      const results = [x, complex(x)].flatMap((input) => [
        s.istft(s.stft(input, options), options),
        s.welch(input, { sampleRate: 1, frameLength: 75, detrend: 'linear' }).power,
        s.convolve(input, taps, { method: 'direct' }),
        s.convolve(input, taps, { method: 'overlap-save' }),
        s.resample(input, { from: 44100, to: 48001 }),
        s.resample(input, { from: 3, to: 2, latency: 'low' }),
        s.resamplePoly(input, 2, 3),
        s.csd(input, x, { sampleRate: 1 }).power,
        melSpectrogram(x, { sampleRate: 8000, mels: 20, ...options }),
      ]);
      return [...results.map(({ data }) => [...data]), [...new s.Convolver(taps).push(x)]];
    });
  };
  const run = (isa) => inNewProcess(main, { env: { OMNIFFT_ISA: isa } });
  const [widest, ...others] = await Promise.all(['', 'avx2', 'sse2'].map(run));
  for (const [double, single] of others) {
    double.forEach((values, i) => assertClose(values, widest[0][i], TOLERANCE.double));
    single.forEach((values, i) => assertClose(values, widest[1][i], TOLERANCE.single));
  }
});

describe('specs that skip the checks in TypeScript', () => {
  const common = { precision: 'double', width: 1, channels: 2, threads: 2 };
  const frames = { ...common, window: noise(12), fftLength: 16, hop: 4, padMode: 'reflect' };
  const signals = [2, 90, 20, -8];
  const design = { ...common, ...readDesign({ from: 37, to: 41, quality: 'draft' }) };
  const axis = { signal: 12, kernel: 5, start: 2, count: 10 };
  const long = { ...axis, signal: 700, count: 690 };
  const batch = { ...common, kind: 'convolve', signals: 2, kernels: 1, mirrored: 'kernel' };
  const averaging = { estimate: 'coherence', average: 'mean', trends: 2, sizes: [...signals, 1] };
  const direct = { ...common, ...readDesign({ from: 3, to: 2, quality: 'draft', latency: 'low' }) };
  const side = { points: 30, stride: 2, length: 32, width: 2, table: noise(60) };
  const bounds = { least: 0, most: 9 };
  const pieces = [1, 300, 1, 333, 0];
  const SPECS = [
    { kind: 'stft', ...frames, power: 1, sizes: signals },
    { kind: 'istft', ...frames, sizes: signals },
    { kind: 'welch', ...frames, ...averaging },
    { kind: 'welch', ...frames, ...averaging, estimate: 'cross', average: 'median' },
    { ...batch, axes: [axis, { ...axis }], method: 'direct', sizes: [0] },
    { ...batch, axes: [axis, { ...axis }], method: 'fft', sizes: [0] },
    { ...batch, axes: [long], method: 'overlap-save', sizes: [0] },
    { kind: 'resample', ...design, padMode: 'reflect', sizes: [2, 300, 333] },
    { kind: 'resampler', ...design, sizes: pieces },
    { kind: 'convolver', ...common, taps: noise(400), blockLength: 32, sizes: pieces },
    { kind: 'resampler', ...direct, sizes: [1, 300, 1, 200, 0] },
    { kind: 'stft', ...frames, power: 2, filters: noise(27), sizes: signals },
    {
      kind: 'resamplePoly',
      ...common,
      up: 3,
      down: 2,
      table: noise(48),
      taps: 16,
      lead: 7,
      padtype: 'antireflect',
      cval: 0,
      sizes: [2, 90, 135],
    },
    {
      kind: 'spectralFilter',
      ...common,
      input: side,
      output: { ...side },
      response: noise(64),
      reverses: 1,
      sizes: [2],
    },
    {
      kind: 'findPeaks',
      ...common,
      width: bounds,
      height: { ...bounds },
      distance: 3,
      relHeight: 1,
      sizes: [300],
    },
  ];
  const filter = SPECS.find(({ kind }) => kind === 'resampler');

  /** Changes one number or array somewhere in a spec. */
  function mutate(object, between) {
    const keys = Object.keys(object).filter((key) => typeof object[key] !== 'string');
    const key = keys[between(0, keys.length - 1)];
    const value = object[key];
    if (ArrayBuffer.isView(value)) object[key] = noise(between(0, 2 * value.length));
    else if (typeof value === 'object') mutate(value, between);
    else {
      const wild = [0, 1, 2, -value, value - 1, value + 1, 2 * value, 7 * value, 2 ** 53, 0.5, NaN];
      object[key] = wild[between(0, wild.length - 1)];
    }
  }

  function attempt(spec, ...arrays) {
    const operation = engine().createOperation(spec, spec);
    try {
      engine().runOperation(operation, Float64Array.from(spec.sizes), ...arrays);
    } finally {
      engine().dispose(operation);
    }
  }

  test.each(SPECS)('$kind runs within its arrays, or throws', (valid) => {
    const between = randomIntegers(9);
    const [input, memory] = [noise(2000), new Float64Array(6000)];
    const outcomes = new Set();
    for (let i = 0; i < 400; i++) {
      const spec = structuredClone(valid);
      for (let changes = between(1, 3); changes > 0; changes--) mutate(spec, between);
      const end = 1000 + between(0, 4000);
      memory.fill(7);
      try {
        const part = input.subarray(between(0, 2000));
        attempt(spec, memory.subarray(1000, end), part, part);
        outcomes.add('ran');
      } catch (error) {
        assert.match(error.code, /^ERR_FFT_(INVALID|LIMIT)$/);
        outcomes.add('threw');
      }
      assert.ok(memory.every((value, at) => value === 7 || (at >= 1000 && at < end)));
    }
    assert.equal(outcomes.size, 2);
  });

  test.runIf(onAddon)('arrays and handles of the wrong kind are refused', async () => {
    const [input, output] = [noise(2000), noise(2000)];
    const crooked = new Uint8Array(input.buffer, 1);
    for (const arrays of [[output, crooked], [output, []], [input, input], []]) {
      for (const spec of [SPECS[0], filter]) {
        assert.throws(() => attempt(spec, ...arrays), coded('INVALID'));
      }
    }
    const sizes = Float64Array.from(signals);
    assert.throws(() => engine().runOperation(1e6, sizes, output, input), coded('DISPOSED'));
    const start = (done, spec) => {
      const operation = engine().createOperation(spec, spec);
      engine().runOperationAsync(done, operation, Float64Array.from(spec.sizes), output, input);
    };
    assert.throws(() => start(() => {}, filter), coded('INVALID', /no async form/));
    const error = await new Promise((resolve) => {
      start(resolve, SPECS[0]);
      structuredClone(output.buffer, { transfer: [output.buffer] });
    });
    assert.equal(error.code, 'ERR_FFT_INVALID');
  });
});
