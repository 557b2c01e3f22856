import assert from 'node:assert/strict';
import { argmax, array, complex } from 'omnifft';
import { convolve, convolveAsync, Convolver, correlate, correlationLags } from 'omnifft/signal';
import { describe, test } from 'vitest';
import { assertClose, coded } from '../support/assertions.mjs';
import { noise } from '../support/random.mjs';
import * as support from './support.mjs';

const { channelOf, chunks, directFilter, join, randomArray, randomIntegers, TOLERANCE } = support;
const METHODS = ['auto', 'direct', 'fft', 'overlap-save'];

test('small results are exact, and as in SciPy', () => {
  const values = (x) => x.toArray();
  assert.deepEqual(values(correlate([1, 2, 3], [1, 2, 3])), [3, 8, 14, 8, 3]);
  assert.deepEqual(values(convolve([1, 2, 3], [0, 1, 0.5])), [0, 1, 2.5, 4, 1.5]);
  assert.deepEqual(values(convolve([1, 2], [1, 2, 3, 4], { mode: 'same' })), [4, 7]);
  assert.deepEqual(values(correlate([1, 2, 3, 4], [1, 2], { mode: 'same' })), [2, 5, 8, 11]);
  assert.deepEqual(values(correlate([1, 2], [1, 2, 3, 4], { mode: 'valid' })), [11, 8, 5]);
  assert.deepEqual(values(correlate(complex([1, 2]), complex([3, 4]))), [{ re: 11, im: 2 }]);
});

describe.each(support.PRECISIONS)('in %s precision', (precision) => {
  test.each([1, 2, 3])('%i-D arrays equal direct sums, in every mode and method', (rank) => {
    const between = randomIntegers(rank);
    const shape = () => Array.from({ length: rank }, () => between(1, [150, 13, 5][rank - 1]));
    for (let i = 0; i < 36; i++) {
      const mode = ['full', 'same', 'valid'][i % 3];
      const shapes = [shape(), shape()];
      if (mode === 'valid') shapes[i % 2] = shapes[1 - (i % 2)].map((n) => n + between(0, 4));
      const [a, b] = shapes.map((lengths, seed) =>
        randomArray(lengths, { precision, seed, width: between(0, 2) === 0 ? 2 : 1 }),
      );
      const correlates = between(0, 1) === 1;
      const expected = support.directConvolution(a, b, mode, correlates);
      for (const method of METHODS) {
        const result = (correlates ? correlate : convolve)(a, b, { mode, method });
        assert.deepEqual(result.shape, expected.shape);
        assert.equal(result.data.constructor, a.data.constructor);
        assertClose(result, expected, TOLERANCE[precision], JSON.stringify([shapes, mode, method]));
      }
    }
  });

  test.each([1, 17, 257, 1500])('many blocks and tiles join up, with %i taps', (length) => {
    const [x, taps] = [noise(20011, { precision }), noise(length, { precision })];
    const expected = directFilter(x, taps);
    for (const method of METHODS) {
      assertClose(convolve(x, taps, { method }), expected, TOLERANCE[precision], method);
      const valid = convolve(taps, x, { method, mode: 'valid' });
      assertClose(valid, expected.subarray(length - 1, x.length), TOLERANCE[precision], method);
    }
  });

  test('so do they in a complex image', () => {
    const [a, b] = [
      randomArray([90, 70], { precision, width: 2 }),
      randomArray([3, 4], { precision }),
    ];
    const expected = support.directConvolution(a, b, 'same', false);
    for (const method of METHODS) {
      assertClose(convolve(a, b, { method, mode: 'same' }), expected, TOLERANCE[precision], method);
    }
  });

  test.each([
    [1, undefined],
    [128, undefined],
    [129, undefined],
    [1023, undefined],
    [1025, 1],
    [3000, 100],
    [9000, 1024],
    [70000, undefined],
  ])(
    'a Convolver of %i taps and block %s gives the same bits for any chunking',
    (n, blockLength) => {
      const taps = noise(n, { precision });
      // Mostly silence, which the direct sums skip.
      const x = noise(n + 2000, { precision }).map((value, i) => (i % (1 + (n >> 7)) ? 0 : value));
      const convolver = new Convolver(taps, { blockLength });
      const whole = join([convolver.push(x), convolver.flush()]);
      assert.equal(whole.constructor, taps.constructor);
      assertClose(whole, directFilter(x, taps), TOLERANCE[precision]);
      const between = randomIntegers(n);
      const parts = [...chunks(x, () => between(0, 2 ** between(0, 11)))].map((part) => {
        const output = convolver.push(part);
        assert.equal(output.length, part.length);
        return output;
      });
      assertClose(join([...parts, convolver.flush()]), whole, 0);
    },
  );
});

test('precisions mix to double, and inputs of any layout are left as they were', () => {
  const a = array(noise(12, { precision: 'single' }), { shape: [3, 4], order: 'F' });
  const b = array([[1, 2]]);
  const result = correlate(a, b);
  assert.equal(result.dtype, 'float64');
  assert.deepEqual(result.toArray(), convolve(a.toArray(), [[2, 1]]).toArray());
  assert.deepEqual(b.toArray(), [[1, 2]]);
});

test('a Convolver keeps channels apart, and forgets on reset', () => {
  const [taps, x] = [noise(700), noise(3 * 2000, { precision: 'single' })];
  const convolver = new Convolver(taps, { channels: 3 });
  convolver.push(new Float64Array(3 * 900).fill(NaN));
  convolver.reset();
  assert.equal(convolver.flush().length, 0);
  const y = join([convolver.push(x), convolver.flush()]);
  for (const channel of [0, 1, 2]) {
    assertClose(channelOf(y, channel, 3), directFilter(channelOf(x, channel, 3), taps));
  }
});

test('two numbers are one sample each, and nothing gives nothing', () => {
  assert.deepEqual(convolve(2, 3).toArray(), [6]);
  assert.throws(() => correlate([1, 2], 2), coded('INVALID', /^b: expected an array/));
  for (const mode of ['full', 'same', 'valid'])
    assert.deepEqual(convolve([], [7], { mode }).shape, [0]);
});

test.each(['full', 'same', 'valid'])('the lags of mode %s say how late a is', (mode) => {
  for (const [n, m] of [
    [9, 4],
    [9, 5],
    [8, 4],
    [8, 5],
  ]) {
    const [a, b] = [new Float64Array(n).fill(1, 3, 4), new Float64Array(m).fill(1, 1, 2)];
    const lags = correlationLags(n, m, { mode });
    assert.equal(lags.get(argmax(correlate(a, b, { mode }))), 2);
    assert.equal(lags.length, correlate(a, b, { mode }).length);
  }
});

test('bad arguments are refused', () => {
  const refuses = (call, message) => assert.throws(call, coded('INVALID', message));
  refuses(() => convolve([1], [[1]]), /^b: expected as many axes/);
  refuses(() => convolve([[1, 2]], [[1], [2]], { mode: 'valid' }), /^b: .*'valid'/);
  refuses(() => correlate([1], [1], { mode: 'sam' }), /did you mean 'same'/);
  refuses(() => convolve([1], [1], 'same'), /^options/);
  const [row, column] = [randomArray([1, 70000]), randomArray([70000, 1])];
  assert.throws(() => convolve(row, column), coded('LIMIT'));
  refuses(() => new Convolver([]), /^impulseResponse/);
  refuses(() => new Convolver([[1], [2]]), /^impulseResponse: expected a flat array/);
  refuses(() => new Convolver([1], { blockLength: 0 }), /^blockLength/);
  refuses(() => new Convolver([1], { channels: 2 }).push([1, 2, 3]), /^input: .*whole frames/);
});

test('direct sums keep a NaN or an infinity in the kernel to the outputs that it touches', () => {
  const direct = (a, b, mode) => convolve(a, b, { method: 'direct', mode });
  const x = [1, 2, 3, 4, 5];
  assert.deepEqual(direct(x, [NaN, 1, 1]).toArray(), [NaN, NaN, NaN, NaN, NaN, 9, 5]);
  assert.deepEqual(direct(x, [1, 1, Infinity], 'same').toArray(), [3, ...Array(4).fill(Infinity)]);
  const square = (...values) => [values.slice(0, 2), values.slice(2)];
  assert.deepEqual(
    direct(square(1, 2, 3, 4), square(NaN, 1, 1, 1))
      .toArray()
      .flat(),
    [NaN, NaN, 2, NaN, NaN, 6, 3, 7, 4],
  );
  const { data } = direct(complex([1, 2, 3, 4]), complex([NaN, 0, 0, 1]));
  assert.deepEqual([...data], [NaN, NaN, NaN, NaN, -4, 3]);
});

test('either input being shared gives a shared result, even if it has to be converted', async () => {
  const shared = new Float32Array(new SharedArrayBuffer(12)).fill(1);
  for (const [a, b, expected] of [
    [shared, [1, 2], [1, 3, 3, 2]],
    [[1, 0, 0, 2], array(shared), [1, 1, 1, 2, 2, 2]],
  ]) {
    const result = await convolveAsync(a, b);
    assert.ok(result.data.buffer instanceof SharedArrayBuffer);
    assert.deepEqual(result.toArray(), expected);
  }
});

describe('with `axes`, the other axes are a batch', () => {
  const rows = randomArray([3, 20]);
  const each = (list, filter) => Array.from(list, (item, i) => filter(item, i).toArray());

  test.each(['full', 'same', 'valid'])('in mode %s', async (mode) => {
    const [taps, kernels] = [noise(4), randomArray([3, 31])];
    const along = (axis) => ({ mode, axes: [axis] });
    const expected = each(rows, (row) => convolve(row, taps, { mode }));
    assert.deepEqual(convolve(rows, taps, along(-1)).toArray(), expected);
    const columns = await convolveAsync(rows.transpose(), array(taps).reshape([4, 1]), along(0));
    assert.deepEqual([columns.strides, columns.transpose().toArray()], [[3, 1], expected]);
    assert.deepEqual(
      correlate(rows, kernels, along(1)).toArray(),
      each(rows, (row, i) => correlate(row, kernels.view(i), { mode })),
    );
    assert.deepEqual(
      correlate(rows.reshape([3, 1, 20]), kernels, along(2)).toArray(),
      each(rows, (row) => correlate(row, kernels, along(1))),
    );
  });

  test('and without it, a flat kernel on a batch is told of both cures', () => {
    const cures = /pass axes: \[-1], or reshape the smaller to \[1, 2]/;
    assert.throws(() => convolve(rows, [1, 2]), coded('INVALID', cures));
    assertClose(convolve(rows, [1, 2], { axes: [-1] }), convolve(rows, [[1, 2]]));
    assert.throws(
      () => convolve(rows, [[1], [2]], { axes: 1 }),
      coded('INVALID', /outside `axes`/),
    );
  });
});

test.each([[[1]], [[64]], [[97]], [[9, 14]]])('an array of %j correlates with itself', (shape) => {
  for (const width of [1, 2]) {
    const x = randomArray(shape, { width });
    for (const mode of ['full', 'same', 'valid']) {
      const expected = support.directConvolution(x, x, mode, true);
      assertClose(correlate(x, x, { mode, method: 'fft' }), expected, TOLERANCE.double);
    }
  }
});

test('so may one row of a batch, whose other rows do not', () => {
  const rows = randomArray([3, 50]);
  const [kernel, options] = [rows.view(1), { method: 'fft', axes: -1 }];
  const expected = Array.from(rows, (row) => correlate(row, kernel, options).toArray());
  assert.deepEqual(correlate(rows, kernel, options).toArray(), expected);
});
