import assert from 'node:assert/strict';
import { array } from 'omnifft';
import { csd, getWindow, welch } from 'omnifft/signal';
import { test } from 'vitest';
import { assertClose, coded } from '../support/assertions.mjs';
import { noise } from '../support/random.mjs';
import { dft, pairs, PRECISIONS, randomArray, TOLERANCE } from './support.mjs';

// scipy.signal.welch of these samples at a rate of 10.
const SAMPLES = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8];
const SCIPY = [
  [{ frameLength: 4 }, [0.06666666666667, 1.151666666667, 0.53]],
  [{ frameLength: 5, scaling: 'spectrum' }, [0.2940763745333, 1.63750776405, 5.690002443791]],
  [
    { frameLength: 6, hop: 2, detrend: 'linear' },
    [0.1571394557823, 0.9106984126984, 1.749027210884, 0.6208333333333],
  ],
  [
    { window: [1, 2, 3], fftLength: 6, detrend: 'none' },
    [4.411428571429, 5.157142857143, 1.785714285714, 1.04],
  ],
  [
    {},
    [
      0.1225213754294, 0.4618162946725, 0.6736860279186, 0.9623220427625, 3.273151642183,
      2.167528329232, 0.5223076211353,
    ],
  ],
];

test.each(SCIPY)('%j matches SciPy', (options, power) => {
  assertClose(welch(SAMPLES, { sampleRate: 10, ...options }).power, power, 1e-12);
});

test.each(PRECISIONS)('a complex signal gives both sides, in %s precision', (precision) => {
  const [n, hop, frames] = [37, 11, 19];
  const x = randomArray([n + hop * (frames - 1) + 5], { width: 2, precision });
  const window = getWindow('hann', n).data;
  const scale = 1 / (2 * frames * window.reduce((sum, w) => sum + w * w, 0));
  const expected = new Float64Array(n);
  for (let t = 0; t < frames; t++) {
    const frame = pairs(x).slice(t * hop, t * hop + n);
    const mean = [0, 1].map((part) => frame.reduce((sum, z) => sum + z[part], 0) / n);
    const windowed = frame.map((z, i) => z.map((value, part) => (value - mean[part]) * window[i]));
    dft(windowed, n).forEach(([re, im], k) => (expected[k] += (re * re + im * im) * scale));
  }
  const { frequencies, power } = welch(x, { sampleRate: 2, frameLength: n, hop });
  assert.equal(power.data.constructor, x.data.constructor);
  assertClose(power, expected, TOLERANCE[precision]);
  assertClose(frequencies.data.subarray(18, 20), [36 / 37, -36 / 37]);
});

test('a sine on a drifting line reads its mean square, row by row', () => {
  const row = (amplitude) =>
    Array.from({ length: 4096 }, (_, i) => amplitude * Math.cos((Math.PI * i) / 4) + i / 10);
  const options = { sampleRate: 8000, scaling: 'spectrum', detrend: 'linear' };
  const { frequencies, power } = welch(array([row(2), row(4)]), options);
  assert.deepEqual(power.shape, [2, 129]);
  assert.equal(frequencies.get(32), 1000);
  assertClose([power.get(0, 32), power.get(1, 32)], [2, 8], 1e-6);
  assert.ok(power.get(0, 1) < 1e-3);
});

test('bad arguments are refused', () => {
  const refuses = (options, message, x = noise(100)) =>
    assert.throws(() => welch(x, { sampleRate: 1, ...options }), coded('INVALID', message));
  refuses({ sampleRate: undefined }, /^sampleRate/);
  refuses({ scaling: 'power' }, /^scaling/);
  refuses({ detrend: false }, /^detrend.*'none'/);
  refuses({ frameLength: 16, fftLength: 8 }, /^fftLength/);
  refuses({ window: noise(101) }, /^x: expected at least 101/);
  refuses({ window: [0, 0] }, /^window/);
  refuses({ average: 'mode' }, /^average/);
  refuses({ axis: 1 }, /^axis/);
  assert.throws(
    () => csd([[1], [2]], [[1], [2], [3]], { sampleRate: 1 }),
    coded('INVALID', /^y: /),
  );
});

test('nothing gives nothing', () => {
  const { frequencies, power } = welch([], { sampleRate: 1 });
  assert.deepEqual([frequencies.shape, power.shape], [[0], [0]]);
  assert.deepEqual(csd([[], []], [1, 2], { sampleRate: 1 }).power.shape, [2, 0]);
});

test('a NaN spoils a median, and only in its row', () => {
  const rows = [noise(999).with(500, NaN), noise(999)];
  const { power } = welch(rows, { sampleRate: 1, frameLength: 16, average: 'median' });
  assert.deepEqual(
    [...power].map(({ data }) => data.every(Number.isNaN)),
    [true, false],
  );
});
