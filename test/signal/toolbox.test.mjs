// What reference.test.mjs does not show: edges, limits and refusals.
import assert from 'node:assert/strict';
import { complex, fft, fht, fhtoffset, ifht, prevFastLen } from 'omnifft';
import * as signal from 'omnifft/signal';
import { test } from 'vitest';
import { assertClose, coded } from '../support/assertions.mjs';
import { noise } from '../support/random.mjs';

const { czt, findPeaks, firwin, hilbert, resampleFourier, resamplePoly, zoomFft } = signal;

test('a long czt keeps its digits', () => {
  const x = noise(100003);
  assertClose(czt(x), fft(x), 1e-14);
  assertClose(zoomFft(x, 48000, { sampleRate: 48000 }), fft(x), 1e-14);
});

test('ifht undoes fht', () => {
  const x = noise(64);
  const options = { bias: 0.3, offset: fhtoffset(0.1, 2, { bias: 0.3 }) };
  assertClose(ifht(fht(x, 0.1, 2, options), 0.1, 2, options), x, 1e-13);
});

test.each([
  [false, [2, 3, 5, 7, 11]],
  [true, [2, 3, 5]],
])('prevFastLen with real: %s', (real, primes) => {
  const strip = (n, p) => (n % p === 0 ? strip(n / p, p) : n);
  for (let n = 1, last = 1; n < 3000; n++) {
    if (primes.reduce(strip, n) === 1) last = n;
    assert.equal(prevFastLen(n, { real }), last);
  }
});

test('peaks that share a wide top all have its width', () => {
  const x = Float64Array.from({ length: 300001 }, (_, i) => 9 + (i % 2));
  x[0] = x[300000] = 0;
  const { indices, widths, leftBases, rightBases } = findPeaks(x, { width: 0 });
  assert.equal(indices.length, 150000);
  const kinds = [widths, leftBases, rightBases].map(({ data }) => [...new Set(data)]);
  assert.deepEqual(kinds, [[299999], [0], [300000]]);
});

test('a ramp, a plateau, NaN and very short signals have no peaks', () => {
  for (const x of [[], [1], [1, 2], [1, 2, 3], [1, 2, 2, 2], [2, 2, 1], [0, NaN, 0], [NaN, 1, 0]]) {
    assert.deepEqual(findPeaks(x, { width: 0, distance: 3 }).widths.shape, [0]);
  }
});

const x = noise(100);
test.each([
  [() => hilbert(complex(x)), 'INVALID', /^x: expected real samples/],
  [() => hilbert([]), 'INVALID', /^x: expected at least one sample/],
  [() => hilbert(x, { n: 2 ** 31 - 1 }), 'LIMIT', /cap/],
  [() => czt(x, { w: { re: 0, im: 0 } }), 'INVALID', /^w: /],
  [() => czt(x, { w: 2 }), 'INVALID', /nearer to the unit circle/],
  [() => czt(x, { m: 2 ** 31 - 1 }), 'LIMIT', /cap/],
  [() => zoomFft(x, [1]), 'INVALID', /^band/],
  [() => resampleFourier(x, 0), 'INVALID', /^num/],
  [() => resampleFourier(x, 2 ** 31 - 1), 'LIMIT', /cap/],
  [() => resamplePoly(x, 1.5, 1), 'INVALID', /^up/],
  [() => resamplePoly(x, 1, 2 ** 31 - 1), 'LIMIT', /cap/],
  [() => resamplePoly(x, 2, 1, { padtype: 'mean', cval: 1 }), 'INVALID', /^cval/],
  [() => resamplePoly(x, 2, 1, { window: [] }), 'INVALID', /^window/],
  [() => firwin(11, 1000), 'INVALID', /^cutoff: .*give sampleRate/],
  [() => firwin(11, [0.4, 0.2]), 'INVALID', /^cutoff: expected rising/],
  [() => firwin(10, 0.5, { passZero: false }), 'INVALID', /^numtaps: expected an odd number/],
  [() => firwin(11, 0.5, { passZero: 'bandpass' }), 'INVALID', /two frequencies/],
  [() => findPeaks([[1]]), 'INVALID', /^x: expected a flat array/],
  [() => findPeaks(x, { height: x }), 'INVALID', /^height/],
  [() => findPeaks(x, { distance: 0 }), 'INVALID', /^distance/],
  [() => fht(x, 0, 1), 'INVALID', /^dln/],
  [() => fht(complex(x), 1, 1), 'INVALID', /^a: /],
])('%s is refused', (call, code, message) => assert.throws(call, coded(code, message)));
