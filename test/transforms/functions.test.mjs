import assert from 'node:assert/strict';
import * as omnifft from 'omnifft';
import * as promises from 'omnifft/promises';
import { describe, expect, test } from 'vitest';
import { assertClose, coded } from '../support/assertions.mjs';
import scipyCases from './scipy-cases.json';

const { array, complex, fft, fft2, fftfreq, fftn, irfft, nextFastLen, rfft, rfftfreq, zeros } =
  omnifft;

function samples(kind, shape, Type) {
  const count = shape.reduce((a, b) => a * b) * (kind === 'complex' ? 2 : 1);
  const values = Type.from({ length: count }, (_, i) => ((i * i * 7) % 23) - 11);
  return (kind === 'complex' ? complex : array)(values, { shape });
}

test.each(scipyCases)(
  '%s of %s %j with %j is as in SciPy',
  async (name, kind, shape, options, dtype, resultShape, values) => {
    const x = samples(kind, shape, Float64Array);
    const result = omnifft[name](x, options);
    expect(result).toMatchObject({ dtype, shape: resultShape });
    assertClose(result, values, 1e-9); // the file holds ten digits
    expect(x.data).toEqual(samples(kind, shape, Float64Array).data);

    const single = omnifft[name](samples(kind, shape, Float32Array), options);
    expect(single.data).toBeInstanceOf(Float32Array);
    assertClose(single, values);
    if (name in promises) expect((await promises[name](x, options)).data).toEqual(result.data);
  },
);

describe('layouts', () => {
  const rows = [
    [1, 2, 3],
    [4, 5, 7],
  ];

  test('any input order gives a C-order result', () => {
    const result = fft2(array(rows, { order: 'F' }));
    expect(result.strides).toEqual([3, 1]);
    assertClose(result, fft2(rows));
  });

  test('`out` may be strided, or a bare typed array if the result is real', () => {
    const out = zeros([2, 3], { dtype: 'complex128', order: 'F' });
    expect(fft2(rows, { out })).toBe(out);
    assertClose(omnifft.multiply(out, 1), fft2(rows));
    const flat = new Float64Array(4);
    expect(irfft(rfft([1, 2, 3, 4]), { out: flat })).toBe(flat);
    assertClose(flat, [1, 2, 3, 4]);
  });

  test('a result is alone in its buffer', () => {
    const { data } = rfft([1, 2, 3]);
    expect([data.byteOffset, data.buffer.byteLength]).toEqual([0, data.byteLength]);
  });

  test('null in `s` is the default length', () => {
    expect(fftn(rows, { s: [null, 4] }).shape).toEqual([2, 4]);
    expect(omnifft.irfftn(rows, { s: [3, null] }).shape).toEqual([3, 4]);
  });

  test('no axes is a copy, and padding nothing gives zeros', () => {
    expect([...fftn([1, 2], { axes: [] }).data]).toEqual([1, 0, 2, 0]);
    assertClose(fft([], { n: 2 }), [0, 0, 0, 0]);
  });

  test('a call is read afresh when its options or its array change', () => {
    const options = { s: [2, 2] };
    const first = fftn(rows, options);
    first.shape[0] = 9;
    expect(fftn(rows, options).shape).toEqual([2, 2]);
    options.s[1] = 4;
    expect(fftn(rows, options).shape).toEqual([2, 4]);
    expect(fftn([Float32Array.of(1, 2, 3), Float32Array.of(4, 5, 6)], options).dtype).toBe(
      'complex64',
    );
  });
});

const z = complex([1, 2, 3, 4]);
test.each([
  [() => fft(), 'INVALID', /^x: expected an array/],
  [() => fft([1], 8), 'INVALID', /^options: expected an object such as \{ n/],
  [() => fft([1], { axes: [0] }), 'INVALID', /unknown field 'axes'; did you mean 'axis'/],
  [() => fft([1], { signal: AbortSignal.abort() }), 'INVALID', /unknown field 'signal'/],
  [() => fft([1], { n: 2.5 }), 'INVALID', /^n:/],
  [() => fft([1], { n: 2 ** 31 }), 'LIMIT', /2\^31/],
  [() => fft([1], { axis: 1 }), 'INVALID', /^axis/],
  [() => fft([1], { norm: 'orth' }), 'INVALID', /did you mean 'ortho'/],
  [() => fft({ re: [1], im: [1] }), 'INVALID', /use complex\(re, im\)/],
  [() => fft(z, { out: z }), 'INVALID', /^out: overlaps x/],
  [() => fft(z, { out: new Float64Array(4) }), 'INVALID', /^out: .*dtype 'complex128'/],
  [() => fft(z, { out: zeros(3, { dtype: 'complex128' }) }), 'INVALID', /^out: .*shape \[2]/],
  [() => fft(z, { out: complex([0, 0], { shape: 2, strides: [0] }) }), 'INVALID', /apart/],
  [() => rfft(z), 'INVALID', /real samples/],
  [() => irfft([7]), 'INVALID', /at least 2 bins/],
  [() => fft2([1, 2]), 'INVALID', /at least 2 axes/],
  [() => fftn([[1]], { s: [1], axes: [0, 1] }), 'INVALID', /^s:/],
  [() => fftn([[1]], { s: [0, 1] }), 'INVALID', /^s:/],
  [() => fftn([[1]], { axes: [0, 0] }), 'INVALID', /each axis once/],
  [() => omnifft.dct([1], { type: 5 }), 'INVALID', /^type/],
  [() => omnifft.dct([1], { type: 1 }), 'INVALID', /at least 2 points/],
  [() => fftfreq(0), 'INVALID', /^n:/],
  [() => rfftfreq(4, 0), 'INVALID', /^d:/],
  [() => nextFastLen(-1), 'INVALID', /^n:/],
])('%s is refused', (call, code, message) => assert.throws(call, coded(code, message)));

test('bin frequencies', () => {
  expect(fftfreq(4, 0.5).toArray()).toEqual([0, 0.5, -1, -0.5]);
  assertClose(fftfreq(5), [0, 0.2, 0.4, -0.4, -0.2]);
  expect(rfftfreq(4, 0.5).toArray()).toEqual([0, 0.5, 1]);
  assertClose(rfftfreq(5), [0, 0.2, 0.4]);
});

test.each([
  [false, [2, 3, 5, 7, 11]],
  [true, [2, 3, 5]],
])('nextFastLen with real: %s', (real, primes) => {
  const strip = (n, p) => (n % p === 0 ? strip(n / p, p) : n);
  for (let n = 1, next = 1; n < 3000; n++) {
    while (next < n || primes.reduce(strip, next) > 1) next++;
    assert.equal(nextFastLen(n, { real }), next);
  }
  expect(nextFastLen(93059, { real })).toBe(real ? 93312 : 93170);
});
