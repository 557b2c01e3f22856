import assert from 'node:assert/strict';
import fc from 'fast-check';
import * as omnifft from 'omnifft';
import { expect, test } from 'vitest';
import { assertClose, coded } from '../support/assertions.mjs';
import { runNode } from '../support/process.mjs';
import { noise } from '../support/random.mjs';

const { add, argmax, array, complex, divide, imag, magnitude, multiply, phase, polar, real } =
  omnifft;
const { squaredMagnitude, subtract, zeros } = omnifft;

test.for(['', 'avx2', 'sse2'])(
  "values are accurate, and special ones NumPy's (cap: %s)",
  async (isa) => {
    const { status, stderr } = await runNode(['test/array/accuracy.mjs'], {
      env: { OMNIFFT_ISA: isa },
    });
    expect(status, stderr).toBe(0);
  },
);

test('parts, magnitude and phase', () => {
  const z = complex(Float32Array.of(3, 4, 0, -2, -1, 0, 9, 9), { shape: [2, 2], order: 'F' });
  expect(real(z).toArray()).toEqual([
    [3, -1],
    [0, 9],
  ]);
  expect(imag(z).toArray()).toEqual([
    [4, 0],
    [-2, 9],
  ]);
  expect(magnitude(z).dtype).toBe('float32');
  assertClose(magnitude(z), [5, 1, 2, 9 * Math.SQRT2]);
  assertClose(phase(z), [Math.atan(4 / 3), Math.PI, -Math.PI / 2, Math.PI / 4]);
  expect(imag([1, 2]).toArray()).toEqual([0, 0]);
  expect(magnitude([-1, 2]).toArray()).toEqual([1, 2]);
});

test('magnitude neither overflows nor vanishes', () => {
  const [huge, tiny] = magnitude(complex([3e200, 4e200, 3e-200, 4e-200])).data;
  assertClose([huge / 1e200, tiny / 1e-200], [5, 5]);
});

test('multiply takes real and complex factors in either order', () => {
  const z = complex([1, 2, 3, 4]);
  assertClose(multiply(z, z), [-3, 4, -7, 24]);
  assertClose(multiply(z, [2, 3]), [2, 4, 9, 12]);
  assertClose(multiply([2, 3], z), [2, 4, 9, 12]);
  assertClose(multiply([2, 3], [4, 5]), [8, 15]);
});

test('multiply broadcasts, and a number keeps the precision', () => {
  expect(multiply([[1], [2]], [1, 10]).toArray()).toEqual([
    [1, 10],
    [2, 20],
  ]);
  expect(multiply(Float32Array.of(1, 2), 3).data).toEqual(Float32Array.of(3, 6));
  expect(multiply(Float32Array.of(1), [3]).dtype).toBe('float64');
  assert.throws(() => multiply([1, 2], [1, 2, 3]), coded('INVALID', /fits \[2]/));
});

test('multiply may write over its factors, however they overlap', () => {
  const z = complex([1, 2, 3, 4]);
  expect(multiply(z, z, { out: z })).toBe(z);
  assertClose(z, [-3, 4, -7, 24]);

  const data = Float64Array.of(2, 3, 4, 5);
  multiply(data.subarray(0, 3), 10, { out: data.subarray(1) });
  expect([...data]).toEqual([2, 20, 30, 40]);
  const grid = array([
    [2, 3],
    [4, 5],
  ]);
  multiply(grid, grid.data.subarray(0, 2), { out: grid });
  expect(grid.toArray()).toEqual([
    [4, 9],
    [8, 15],
  ]);
});

test('either operand may be a number, or both', () => {
  expect(subtract(10, [1, 2]).toArray()).toEqual([9, 8]);
  expect(divide(2, complex(Float32Array.of(0, 1))).data).toEqual(Float32Array.of(0, -2));
  expect(add(complex([1, 2]), 1).toArray()).toEqual([{ re: 2, im: 2 }]);
  expect(add(1, 2).toArray()).toEqual([3]);
  expect(polar([2], 0).toArray()).toEqual([{ re: 2, im: 0 }]);
  expect(squaredMagnitude(complex([3, 4])).toArray()).toEqual([25]);
});

test("a number beyond single precision's range still scales such an array", () => {
  assertClose(multiply(Float32Array.of(1e-30), 1e50), [1e20]);
  assertClose(divide(Float32Array.of(1e-30), 1e-50), [1e20]);
});

test('a real factor or divisor scales each part by itself', () => {
  const z = complex([Infinity, 1]);
  for (const result of [multiply(z, 2), multiply([2], z), divide(z, 0.5)]) {
    expect([...result.data]).toEqual([Infinity, 2]);
  }
});

/** A view of this shape into a larger array, with its axes in any order and any steps. */
function scattered(shape, dtype, seed) {
  const choices = noise(2 * shape.length, { seed });
  const order = [...shape.keys()].sort((a, b) => choices[a] - choices[b]);
  const steps = shape.map((_, axis) => Math.max(Math.ceil(3 * choices[shape.length + axis]), 1));
  const whole = zeros(
    order.map((axis) => shape[axis] * steps[axis] + (seed % 2)),
    { dtype },
  );
  whole.data.set(noise(whole.data.length, { seed }));
  const view = whole
    .transpose(shape.map((_, axis) => order.indexOf(axis)))
    .view(...steps.map((step) => [seed % 2, undefined, step]));
  return { whole, view };
}

/** A flat array of the elements, repeated to a shape, read one by one. */
function flat(x, shape) {
  const values = [];
  const walk = (index) => {
    if (index.length < shape.length) {
      for (let i = 0; i < shape[index.length]; i++) walk([...index, i]);
      return;
    }
    const value = x.get(...index.slice(-x.shape.length).map((i, axis) => i % x.shape[axis]));
    values.push(...(typeof value === 'number' ? [value] : [value.re, value.im]));
  };
  walk([]);
  return (x.dtype.startsWith('complex') ? complex : array)(x.data.constructor.from(values));
}

test('any strides, broadcast and dtypes give the bits that flat arrays do', () => {
  const dtypes = fc.constantFrom('float64', 'float32', 'complex128', 'complex64');
  const shapes = fc.oneof(
    fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 4 }),
    fc.array(fc.integer({ min: 1, max: 75 }), { minLength: 2, maxLength: 2 }),
    fc.constantFrom([2101], [2, 1051], [700, 3]),
  );
  const names = ['add', 'subtract', 'multiply', 'divide', 'conjugate', 'magnitude', 'phase'];
  const check = (name, shape, [first, second], squashed, seed) => {
    const lesser = shape.map((n, axis) => (squashed & (1 << axis) ? 1 : n));
    const layouts = [
      [shape, first],
      [lesser.slice(Math.min(squashed >> 4, shape.length - 1)), second],
    ];
    const operands = (names.indexOf(name) < 4 ? layouts : layouts.slice(0, 1))
      .map(([lengths, dtype], i) => scattered(lengths, dtype, seed + i).view)
      .sort(() => (seed % 3) - 1);
    const expected = omnifft[name](...operands.map((x) => flat(x, shape)));
    assert.deepEqual(omnifft[name](...operands).data, expected.data);
    assert.deepEqual(operands[0].toTypedArray(), flat(operands[0], operands[0].shape).data);

    const { whole, view: out } = scattered(shape, expected.dtype, seed + 2);
    const before = whole.data.slice();
    assert.equal(omnifft[name](...operands, { out }), out);
    assert.deepEqual(flat(out, shape).data, expected.data);
    const changed = whole.data.filter((value, i) => value !== before[i]);
    assert.ok(changed.length <= expected.data.length, 'a gap was written');
  };
  const cases = [fc.constantFrom(...names), shapes, fc.tuple(dtypes, dtypes), fc.nat(31), fc.nat()];
  fc.assert(fc.property(...cases, check), { seed: 1, numRuns: 150 });
});

test('`out` may overlap an operand of another layout or dtype', () => {
  const square = array(noise(40 * 40), { shape: [40, 40] });
  const expected = add(square, square.transpose());
  expect(add(square, square.transpose(), { out: square }).data).toEqual(expected.data);
  const z = complex(noise(600));
  const lengths = magnitude(z).data;
  expect(magnitude(z, { out: z.data.subarray(100, 400) })).toEqual(lengths);
});

test('argmax counts in C order, whatever the memory order', () => {
  const x = array([
    [1, 9, 2],
    [3, 4, 5],
  ]);
  expect([argmax(x), argmax(x.transpose()), argmax(x.view(null, [2]))]).toEqual([1, 2, 1]);
});

test('empty arrays give empty results', () => {
  expect(add(zeros([0, 3]), [1, 2, 3]).shape).toEqual([0, 3]);
  expect(magnitude([]).shape).toEqual([0]);
});

test.each([
  [() => argmax(complex([1, 2])), /^x: expected real values.*magnitude\(x\)/],
  [() => argmax([]), /at least one value/],
  [() => polar(1, complex([1, 2])), /^phase: expected real values/],
  [() => add([1], '2'), /^b: /],
  [() => add([1], 1, { output: [] }), /unknown field 'output'/],
  [() => magnitude([1, 2], { out: new Float32Array(2) }), /^out: .*'float64'/],
  [() => add(complex([1, 2]), 1, { out: new Float64Array(2) }), /^out: .*'complex128'/],
  [() => real([1, 2], { out: array([0], { shape: 2, strides: [0] }) }), /keep its elements apart/],
])('refuses %s', (call, message) => assert.throws(call, coded('INVALID', message)));
