import assert from 'node:assert/strict';
import fc from 'fast-check';
import * as omnifft from 'omnifft';
import * as promises from 'omnifft/promises';
import * as signal from 'omnifft/signal';
import { describe, expect, test } from 'vitest';
import { coded } from '../support/assertions.mjs';
import { noise } from '../support/random.mjs';

const { array, complex, fft, magnitude, zeros } = omnifft;

const counting = (...shape) =>
  array(
    Float64Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => i),
    { shape },
  );

test('an array is iterated along its first axis', () => {
  expect(Array.from(magnitude(complex([3, 4, 0, 1])))).toEqual([5, 1]);
  expect([...complex([1, 2])]).toEqual([{ re: 1, im: 2 }]);
  const x = counting(3, 2);
  const [, second, ...rest] = x;
  expect([x.length, second.toArray(), rest.length]).toEqual([3, [2, 3], 1]);
  second.set(0, 9);
  expect(x.get(1, 0)).toBe(9);
  expect(array([...x])).toEqual(x);
  expect([...zeros([0, 2])]).toEqual([]);
});

describe('view', () => {
  const x = counting(3, 4);

  test.each([
    [[], x.toArray()],
    [[1], [4, 5, 6, 7]],
    [
      [null, -1],
      [3, 7, 11],
    ],
    [
      [[1], [0, 4, 2]],
      [
        [4, 6],
        [8, 10],
      ],
    ],
    [
      [
        [-2, -1],
        [2, Infinity],
      ],
      [[6, 7]],
    ],
    [
      [0, [-9, undefined, 3]],
      [0, 3],
    ],
    [[0, [1, 2, 2 ** 60]], [1]],
    [[[2, 1]], []],
    [[0, [9]], []],
  ])('%j', (ranges, expected) => expect(x.view(...ranges).toArray()).toEqual(expected));

  test('shares memory, and its data is no more than it spans', () => {
    const z = complex(noise(24), { shape: [3, 4] });
    z.view(1).set(2, { re: 7, im: 8 });
    expect(z.get(1, 2)).toEqual({ re: 7, im: 8 });
    expect(z.view(1).data).toEqual(z.data.subarray(8, 16));
  });
});

test('transpose permutes the axes of the same memory', () => {
  const x = counting(2, 3, 4);
  expect(x.transpose()).toMatchObject({ shape: [4, 3, 2], strides: [1, 4, 12] });
  expect(x.transpose([-1, 0, 1]).get(3, 1, 2)).toBe(x.get(1, 2, 3));
  expect(x.transpose().data.buffer).toBe(x.data.buffer);
});

describe('reshape', () => {
  test('is a view where the strides allow', () => {
    const x = counting(4, 6);
    const shares = (y) => y.data.buffer === x.data.buffer;
    expect(x.reshape([-1, 8]).shape).toEqual([3, 8]);
    expect(shares(x.reshape(-1))).toBe(true);
    expect(shares(x.view(null, [0, 6, 2]).reshape([2, 6]))).toBe(true);
    expect(shares(x.transpose().reshape([2, 3, 1, 2, 2]))).toBe(true);
    expect(shares(x.transpose().reshape([4, 6]))).toBe(false);
    expect(zeros([0, 3]).reshape([-1, 5]).shape).toEqual([0, 5]);
  });

  test('keeps the C order of any view', () => {
    const check = (order, steps, factors, cuts) => {
      const x = counting(4, 6, 2, 6)
        .transpose(order)
        .view(...steps.map((step) => [0, 9, step]));
      const shape = [1, 1, 1];
      let left = x.shape.reduce((a, b) => a * b);
      factors.forEach((factor, i) => {
        if (left % factor === 0) [shape[cuts[i]], left] = [shape[cuts[i]] * factor, left / factor];
      });
      const y = x.reshape(shape.toSpliced(cuts[0], 0, -1));
      assert.deepEqual(y.toArray().flat(3), x.toArray().flat(3));
    };
    const four = (item) => fc.array(item, { minLength: 4, maxLength: 4 });
    const orders = fc.oneof(
      fc.constant([0, 1, 2, 3]),
      fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
    );
    const cases = [
      orders,
      four(fc.constantFrom(1, 1, 2, 9)),
      four(fc.constantFrom(2, 3)),
      four(fc.nat(2)),
    ];
    fc.assert(fc.property(...cases, check), { seed: 1, numRuns: 400 });
  });
});

test('toTypedArray is a flat copy in C order', () => {
  const x = counting(2, 2);
  expect(x.toTypedArray()).not.toBe(x.data);
  expect(x.transpose().toTypedArray(Float32Array)).toEqual(Float32Array.of(0, 2, 1, 3));
  expect(x.transpose().toTypedArray(Uint8ClampedArray)).toEqual(Uint8ClampedArray.of(0, 2, 1, 3));
  expect(complex([1.4, -300]).toTypedArray(Int8Array)).toEqual(Int8Array.of(1, -128));
  expect(zeros(0).toTypedArray(Int16Array)).toEqual(new Int16Array(0));
});

describe('JSON', () => {
  const revive = (x) => JSON.parse(JSON.stringify(x));

  test('is in C order, and comes back with its dtype', () => {
    const z = complex(Float32Array.of(1, 2, 3, 4, 5, 6, 7, 0.1), { shape: [2, 2] }).transpose();
    const data = [1, 2, 5, 6, 3, 4, 7, Math.fround(0.1)];
    expect(revive(z)).toEqual({ dtype: 'complex64', shape: [2, 2], data });
    expect(complex(revive(z))).toEqual(z.reshape(4).reshape([2, 2]));
    expect(fft(revive(z))).toEqual(fft(z));
  });

  test('has no value that is not finite, so those come back as NaN', () => {
    expect(array(revive(array([1, NaN, -Infinity]))).toArray()).toEqual([1, NaN, NaN]);
  });
});

describe('every function gives the same bits from a view, its JSON and a dense copy', () => {
  const frames = { frameLength: 8 };
  const TRANSFORMS = ['fft', 'ifft', 'rfft', 'irfft', 'hfft', 'ihfft', 'dct', 'idst'];
  const CALLS = {
    ...Object.fromEntries(
      [...TRANSFORMS, 'fft2', 'ifft2', 'fftn', 'rfft2', 'irfftn', 'dctn', 'fftshift', 'phase'].map(
        (name) => [name, (x) => omnifft[name](x)],
      ),
    ),
    'fft down columns, cut': (x) => fft(x, { axis: 0, n: 5 }),
    'rfft2, padded': (x) => omnifft.rfft2(x, { s: [40, 6] }),
    'dct of type 1': (x) => omnifft.dct(x, { type: 1, axis: 0 }),
    'promises.fftn': (x) => promises.fftn(x),
    stft: (x) => signal.stft(x, frames),
    spectrogram: (x) => signal.spectrogramAsync(x, frames),
    welch: (x) => signal.welch(x, { sampleRate: 1, ...frames }).power,
    correlate: (x) => signal.correlate(x, x),
    resample: (x) => signal.resample(x, { from: 2, to: 3, quality: 'draft' }),
  };

  test.for(Object.keys(CALLS))('%s', async (name) => {
    for (const precision of ['single', 'double']) {
      for (const shape of [
        [8, 7],
        [33, 64],
        [16, 5, 18],
      ]) {
        const values = noise(2 * shape.reduce((a, b) => a * b), { precision });
        const half = values.subarray(values.length / 2);
        const inputs = [
          array(half, { shape, order: 'F' }),
          array(values, { shape: [...shape, 2] }).view(...shape.map(() => null), 1),
          ...(/^(rfft|ihfft)/.test(name) ? [] : [complex(values, { shape, order: 'F' })]),
        ];
        for (const x of inputs) {
          const dense = (x.dtype.startsWith('complex') ? complex : array)(x, { order: 'C' });
          const expected = await CALLS[name](dense);
          assert.deepEqual(await CALLS[name](x), expected);
          assert.deepEqual(await CALLS[name](x.toJSON()), expected);
        }
      }
    }
  });

  test('and into an `out` of any order', () => {
    const x = array(noise(33 * 64), { shape: [33, 64] });
    for (const name of ['fft2', 'rfft2', 'dctn']) {
      const expected = omnifft[name](x);
      const out = zeros(expected.shape, { dtype: expected.dtype, order: 'F' });
      expect(omnifft[name](x, { out }).toTypedArray()).toEqual(expected.data);
    }
  });
});

const x = counting(2, 3);
const json = x.toJSON();
test.each([
  [() => x.view(2), /^ranges\[0]: expected an integer from -2 to 1/],
  [() => x.view(0, 0), /use get\(\)/],
  [() => x.view(0, null, null), /each of 2 axes/],
  [() => x.view([0, 2, -1]), /^ranges\[0]\[2]: expected an integer of at least 1/],
  [() => x.view([0.5]), /^ranges\[0]\[0]: expected an integer/],
  [() => x.view('0'), /an index, \[start, end, step] or null/],
  [() => x.reshape([4, -1]), /6 elements/],
  [() => x.reshape([-1, -1]), /at most one length of -1/],
  [() => x.reshape([0, -1]), /6 elements/],
  [() => x.transpose([0]), /all 2 axes/],
  [() => x.transpose([1, 1]), /each axis once/],
  [() => x.toTypedArray(Array), /^Type: .*got 'Array'/],
  [() => x.toTypedArray(Buffer), /^Type/],
  [() => array({ ...json, shape: [7] }), /^values.data: expected 7 numbers/],
  [() => array({ ...json, dtype: 'int8' }), /^values.dtype/],
  [() => array({ ...json, data: [...'123456'] }), /^values.data\[0]: expected a number/],
  [() => array([x.view(0), x.view(null, 0)]), /^values\[1]: expected a row of length 3/],
  [
    () => fft(Buffer.alloc(4)),
    /pixels, pass new Uint8Array\(buf.buffer, buf.byteOffset, buf.length\)/,
  ],
])('refuses %s', (call, message) => assert.throws(call, coded('INVALID', message)));

test('an array that has lost its memory gives no views or copies', () => {
  const lost = counting(2, 2);
  structuredClone(lost.data.buffer, { transfer: [lost.data.buffer] });
  for (const name of ['view', 'transpose', 'toTypedArray', 'toJSON']) {
    assert.throws(() => lost[name](), coded('INVALID', /transferred/));
  }
  assert.throws(() => [...lost], coded('INVALID', /transferred/));
});
