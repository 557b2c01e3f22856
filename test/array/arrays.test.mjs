import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { array, complex, dct, fft, fftshift, magnitude, NdArray, zeros } from 'omnifft';
import { describe, expect, test } from 'vitest';
import { engine } from '../../dist/engine/index.js';
import { assertClose, coded } from '../support/assertions.mjs';

const SIX = Float64Array.of(1, 2, 3, 4, 5, 6);
const ROWS = [
  [1, 2, 3],
  [4, 5, 6],
];

describe('array', () => {
  test('wraps a float array without a copy', () => {
    const x = array(SIX, { shape: [2, 3] });
    expect(x).toBeInstanceOf(NdArray);
    expect(x).toMatchObject({ dtype: 'float64', shape: [2, 3], strides: [3, 1] });
    expect(x.data).toBe(SIX);
    expect(x.toArray()).toEqual(ROWS);
  });

  test('reads flat values in the order or with the strides given', () => {
    expect(array(SIX, { shape: [2, 3], order: 'F' }).toArray()).toEqual([
      [1, 3, 5],
      [2, 4, 6],
    ]);
    expect(array(SIX, { shape: [2, 2], strides: [3, 2] }).toArray()).toEqual([
      [1, 3],
      [4, 6],
    ]);
  });

  test('keeps the values of nested arrays in either order', () => {
    expect(array(ROWS).data).toEqual(SIX);
    const columnMajor = array(ROWS, { order: 'F' });
    expect(columnMajor.toArray()).toEqual(ROWS);
    expect([...columnMajor.data]).toEqual([1, 4, 2, 5, 3, 6]);
  });

  test("gives a shaped array a new shape as NumPy's reshape does", () => {
    const columnMajor = array(SIX, { shape: [2, 3], order: 'F' });
    expect(array(columnMajor, { shape: 6, order: 'F' }).data).toBe(SIX);
    expect(array(columnMajor, { shape: 6 }).toArray()).toEqual([1, 3, 5, 2, 4, 6]);
    const [first] = array(ROWS, { shape: [3, 2], order: 'F' }).toArray();
    expect(first).toEqual([1, 5]);
    expect(complex(ROWS, ROWS, { shape: 6, order: 'F' }).get(1)).toEqual({ re: 4, im: 4 });
  });

  test.each([
    [Float32Array.of(1, 2), 'float32'],
    [[Float32Array.of(1, 2)], 'float32'],
    [[1, 2], 'float64'],
    [Int16Array.of(1, 2), 'float64'],
    [Uint8Array.of(1, 2), 'float64'],
    [BigInt64Array.of(1n, 2n), 'float64'],
    [runInNewContext('Float32Array.of(1, 2)'), 'float32'],
    [runInNewContext('[1, 2]'), 'float64'],
  ])('%o is %s', (values, dtype) => {
    expect(array(values).dtype).toBe(dtype);
    assertClose(fft(values), [3, 0, -1, 0]);
  });

  test('converts to the dtype asked for', () => {
    expect(array([0.1], { dtype: 'float32' }).data).toEqual(Float32Array.of(0.1));
  });

  test('takes scijs arrays, with an offset or a reversed axis', () => {
    const window = { data: SIX, shape: [2, 2], stride: [3, 1], offset: 1 };
    expect(array(window).toArray()).toEqual([
      [2, 3],
      [5, 6],
    ]);
    const flipped = { data: [...SIX], shape: [2, 3], stride: [-3, 1], offset: 3 };
    expect(array(flipped).toArray()).toEqual(ROWS.toReversed());
    assert.throws(() => array({ ...flipped, offset: 2 }), coded('INVALID', /outside its data/));
  });

  test('one row of a scijs array may be written to the next', () => {
    const data = Float64Array.of(1, 1, 9, 9);
    dct({ data, shape: [2], stride: [1], offset: 0 }, { out: data.subarray(2) });
    assertClose(data, [1, 1, 4, 0]);
  });

  test('takes an NdArray that lost its class on the way to a worker', () => {
    assertClose(fft(structuredClone(complex([1, 2, 3, 4]))), [4, 6, -2, -2]);
  });

  const circular = [];
  circular.push(circular);
  test.each([
    [() => array(Buffer.alloc(8)), 'INVALID', /not bytes.*new Float32Array\(buf\.buffer/],
    [() => array([[1, 2], [3]]), 'INVALID', /values\[1]: expected a row of length 2/],
    [() => array([1, '2']), 'INVALID', /values\[1]: expected a number, got '2'/],
    [() => array(Array(3)), 'INVALID', /values\[0]/],
    [() => array([{ re: 1, im: 0 }]), 'INVALID', /use complex\(re, im\)/],
    [() => array(null), 'INVALID', /got null/],
    [() => array(new DataView(SIX.buffer)), 'INVALID', /got DataView/],
    [() => array(complex([1, 2])), 'INVALID', /real values/],
    [() => array(SIX, { shape: [4] }), 'INVALID', /6 elements/],
    [() => array(SIX, { shape: [2, 3], strides: [4, 1] }), 'INVALID', /at least 7 numbers/],
    [() => array(SIX, { shap: [6] }), 'INVALID', /did you mean 'shape'/],
    [() => array(SIX, { shape: [2 ** 32 + 6] }), 'LIMIT', /2\^31/],
    [() => array(SIX, { shape: [65536, 65536] }), 'LIMIT', /2\^31/],
    [() => array(circular), 'LIMIT', /at most 8 axes/],
    [() => array(ROWS, { shape: [2, 3], strides: [1, 2] }), 'INVALID', /flat values/],
    [() => array({ ...array(SIX), shape: [4], offset: 2 }), 'INVALID', /values.offset/],
    [() => complex([1, 2], undefined, { shape: 2 }), 'INVALID', /^im: .*got undefined/],
    [() => complex([1, 2, 3]), 'INVALID', /pairs/],
    [() => complex([1, 2], [1]), 'INVALID', /im: expected shape \[2]/],
    [() => new NdArray(SIX, 'float64', [6]), 'INVALID', /make one with array\(\)/],
    [() => zeros(1.5), 'INVALID', /integer/],
    [() => zeros(2, { dtype: 'int32' }), 'INVALID', /dtype: expected one of/],
  ])('refuses %s', (make, code, message) => assert.throws(make, coded(code, message)));
});

describe('complex', () => {
  test('wraps interleaved values without a copy', () => {
    const z = complex(SIX, { shape: [3, 1] });
    expect(z.data).toBe(SIX);
    expect(z.dtype).toBe('complex128');
    expect(z.get(1, 0)).toEqual({ re: 3, im: 4 });
  });

  test('joins parts, in single precision only if both are', () => {
    const single = Float32Array.of(1, 2);
    expect(complex(single, single).dtype).toBe('complex64');
    expect(complex(single, [3, 4]).data).toEqual(Float64Array.of(1, 3, 2, 4));
    expect(complex(SIX, SIX, { shape: [2, 3], order: 'F' }).get(0, 1)).toEqual({ re: 3, im: 3 });
    expect(complex(ROWS, array(ROWS, { order: 'F' })).get(1, 0)).toEqual({ re: 4, im: 4 });
  });
});

test.each([false, true])('zeros start on a cache line (shared: %s)', (shared) => {
  for (const n of [1, 3, 1000]) {
    const { data, strides } = zeros([n, 2], { dtype: 'complex64', order: 'F', shared });
    expect(engine().prepareMemory(data)).toBe(0);
    expect(data).toEqual(new Float32Array(4 * n));
    expect(strides).toEqual([1, n]);
    expect(data.buffer instanceof SharedArrayBuffer).toBe(shared);
  }
});

test('get and set check their indices and values', () => {
  const z = zeros([2, 3], { dtype: 'complex128' });
  z.set(1, -1, { re: 1, im: 2 });
  z.set(0, 0, 5);
  expect([z.get(1, 2), z.get(0, 0)]).toEqual([
    { re: 1, im: 2 },
    { re: 5, im: 0 },
  ]);
  assert.throws(() => z.get(2, 0), coded('INVALID', /from -2 to 1, got 2/));
  assert.throws(() => z.get(0), coded('INVALID', /each of 2 axes/));
  assert.throws(() => zeros(2).set(0, { re: 1, im: 1 }), coded('INVALID', /expected a number/));
});

describe('an array that has lost its memory is not taken for an empty one', () => {
  const detach = (view) => (structuredClone(view.buffer, { transfer: [view.buffer] }), view);
  const shrunk = new Float64Array(new ArrayBuffer(64, { maxByteLength: 64 }), 0, 8);
  shrunk.buffer.resize(8);
  const transferred = coded('INVALID', /transferred/);

  test.each([detach(new Float64Array(4)), detach(new Int16Array(4)), shrunk])('%o', (lost) => {
    for (const use of [(x) => fft(x, { n: 4 }), fftshift, magnitude, (x) => array([x, x])]) {
      assert.throws(() => use(lost), transferred);
    }
  });

  test('an NdArray', () => {
    const x = array([1, 2]);
    detach(x.data);
    for (const use of [() => x.get(0), () => x.set(0, 1), () => x.toArray(), () => fft(x)]) {
      assert.throws(use, transferred);
    }
    expect(inspect(x)).toBe('NdArray float64 (2) (detached)');
  });
});

test('inspect shows the values, and abridges a long array', () => {
  expect(inspect(complex([1, -2, 0.5, 0]))).toBe('NdArray complex128 (2) [1-2i, 0.5+0i]');
  expect(inspect(array(ROWS))).toBe('NdArray float64 (2 x 3)\n[[1, 2, 3],\n [4, 5, 6]]');
  expect(inspect(zeros(1000))).toBe('NdArray float64 (1000) [0, 0, 0, …, 0, 0, 0]');
});
