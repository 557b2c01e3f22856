// What the whole-array functions share: threads, `out`, and the cache of operations.
import assert from 'node:assert/strict';
import { add, array, complex, magnitude, planCache, squaredMagnitude, zeros } from 'omnifft';
import * as signal from 'omnifft/signal';
import { describe, expect, test } from 'vitest';
import { coded } from '../support/assertions.mjs';
import { noise } from '../support/random.mjs';
import { onAddon } from '../support/wasm.mjs';
import { PRECISIONS } from './support.mjs';

const frames = { frameLength: 400, hop: 160 };
const taps = (x, n) =>
  noise(n, { precision: x.data instanceof Float32Array ? 'single' : 'double' });
const filtering = (n, method) => (x, more) =>
  signal.correlate(x, taps(x, n), { method, axes: [-1], ...more });
const converting = (from, to) => (x, more) => signal.resample(x, { from, to, ...more });
const CALLS = {
  stft: (x, more) => signal.stft(x, { ...frames, ...more }),
  spectrogram: (x, more) => signal.spectrogram(x, { frameLength: 61, ...more }),
  istft: (x, more) => signal.istft(signal.stft(x, frames), { ...frames, ...more }),
  welch: (x, more) => signal.welch(x, { sampleRate: 1, detrend: 'linear', ...more }).power,
  median: (x, more) => signal.csd(x, x, { sampleRate: 1, average: 'median', ...more }).power,
  coherence: (x, more) =>
    signal.coherence(x, add(x, 1), { sampleRate: 1, detrend: 'none', ...more }).coherence,
  resampleFourier: (x, more) => signal.resampleFourier(x, 4096, more),
  resamplePoly: (x, more) => signal.resamplePoly(x, 3, 7, { padtype: 'mean', ...more }),
  'padded edges': (x, more) =>
    signal.resample(x, { from: 100, to: 1, padMode: 'reflect', ...more }),
  'low latency': (x, more) => signal.resample(x, { from: 3, to: 2, latency: 'low', ...more }),
  'direct sums': filtering(9, 'direct'),
  'overlap-save': filtering(300, 'overlap-save'),
  'one block': filtering(300, 'fft'),
  'one stage': converting(44100, 48000),
  'an interpolator': converting(48000, 8001),
  'early decimation': converting(100000, 1001),
};

function assertSameBits(actual, expected) {
  const bytes = ({ data }) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  assert.deepEqual(actual.shape, expected.shape);
  assert.ok(bytes(actual).equals(bytes(expected)));
}

test.for(Object.keys(CALLS))('%s gives the same bits on any number of threads', (name) => {
  const [single, double] = PRECISIONS.map((precision) => noise(3 * 100_004, { precision }));
  for (const x of [array(single), complex(double), array(double, { shape: [3, 100_004] })]) {
    const expected = CALLS[name](x);
    for (const threads of [2, 1024]) assertSameBits(CALLS[name](x, { threads }), expected);
  }
  assert.throws(() => CALLS[name](array(single), { threads: 0 }), coded('INVALID', /^threads/));
});

test.for(Object.keys(CALLS))('%s is prepared once, and remembers no signal', (name) => {
  planCache.clear();
  const x = array(noise(5000));
  const expected = CALLS[name](x);
  const { misses, entries } = planCache.stats();
  CALLS[name](array(new Float64Array(5000).fill(NaN)));
  assertSameBits(CALLS[name](x), expected);
  expect(planCache.stats()).toMatchObject({ misses, entries });
  expect(entries).toBeGreaterThan(0);
});

test('a window is known by its samples, and may be changed between calls', () => {
  const [x, window] = [noise(100), noise(16)];
  const first = signal.stft(x, { frameLength: 16, window });
  const { misses } = planCache.stats();
  assertSameBits(signal.stft(x, { frameLength: 16, window: [...window] }), first);
  expect(planCache.stats().misses).toBe(misses);
  window[15] += 1;
  expect(signal.stft(x, { frameLength: 16, window }).data).not.toEqual(first.data);
});

test('with the cache off, calls in flight still finish', async () => {
  const { maxEntries } = planCache.stats();
  planCache.configure({ maxEntries: 0 });
  const x = noise(9000);
  const [later, now] = [signal.stftAsync(x, frames), signal.stft(x, frames)];
  planCache.configure({ maxEntries });
  assertSameBits(await later, now);
});

test.for(PRECISIONS)('a spectrogram is the level of the STFT, in %s precision', (precision) => {
  for (const x of [
    noise(3000, { precision }),
    complex(noise(6000, { precision }), { shape: [2, 1500] }),
  ]) {
    const spectrum = signal.stft(x, frames);
    assertSameBits(signal.spectrogram(x, frames), squaredMagnitude(spectrum));
    assertSameBits(signal.spectrogram(x, { ...frames, power: 1 }), magnitude(spectrum));
  }
  assert.throws(
    () => signal.spectrogram(noise(999), { ...frames, power: 0 }),
    coded('INVALID', /^power/),
  );
});

describe.each(['stft', 'spectrogram', 'stftAsync', 'spectrogramAsync'])('%s', (name) => {
  const x = noise(3000);
  const call = async (out, input = x) => signal[name](input, { ...frames, out });

  test('fills and returns an `out` of any order', async () => {
    const { dtype, shape, data } = await call();
    for (const layout of [{}, { order: 'F' }, { shared: true }]) {
      const out = zeros(shape, { dtype, ...layout });
      expect(await call(out)).toBe(out);
      assert.deepEqual(out.toTypedArray(), data);
    }
  });

  test('refuses one that does not fit, or that overlaps the signal', async () => {
    const { dtype, shape } = await call();
    await assert.rejects(call(zeros([2, 2], { dtype })), coded('INVALID', /^out: .*\[19, 201]/));
    const out = zeros(shape, { dtype, order: 'F' });
    await assert.rejects(call(out, out.data.subarray(0, 3000)), coded('INVALID', /^out: overlaps/));
  });
});

test.runIf(onAddon)('an `out` that is taken away in flight is a coded rejection', async () => {
  for (const out of [new Float64Array(19 * 201), zeros([19, 201], { order: 'F' })]) {
    const call = signal.spectrogramAsync(noise(3000), { ...frames, out });
    const { buffer } = out.data ?? out;
    structuredClone(buffer, { transfer: [buffer] });
    await assert.rejects(call, coded('INVALID'));
  }
});
