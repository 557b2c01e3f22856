// The values that the elementwise kernels give. It needs no test runner, so it can be run on every
// instruction set and under an emulator:   node test/array/accuracy.mjs
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as omnifft from 'omnifft';
import { noise, randomStream } from '../support/random.mjs';

const { argmax, array, complex, conjugate, divide, magnitude, multiply, phase, polar } = omnifft;
const FORMATS = [
  { Type: Float64Array, ulp: 2 ** -52, least: -1074, most: 1023 },
  { Type: Float32Array, ulp: 2 ** -23, least: -149, most: 127 },
];
const COUNT = 4001;

function specialValues({ Type }) {
  const VALUES = [0, -0, 1, -3, Infinity, -Infinity, NaN];
  const letter = (x) => {
    const kind = x === 0 ? 'Z' : Number.isFinite(x) ? 'F' : 'I';
    return Number.isNaN(x) ? 'N' : x < 0 || Object.is(x, -0) ? kind.toLowerCase() : kind;
  };
  const cases = JSON.parse(readFileSync(new URL('numpy-cases.json', import.meta.url), 'utf8'));
  for (const [title, expected] of Object.entries(cases)) {
    const [name, kinds] = title.split(' ');
    const widths = [...kinds].map((kind) => (kind === 'c' ? 2 : 1));
    let digits = widths.reduce((a, b) => a + b);
    const count = VALUES.length ** digits;
    const column = (digit) =>
      Type.from({ length: count }, (_, i) => VALUES[Math.floor(i / 7 ** digit) % 7]);
    const operands = widths.map((width) =>
      width === 1 ? column(--digits) : complex(column(--digits), column(--digits)),
    );
    const letters = Array.from(omnifft[name](...operands).data, letter);
    const wrong = letters.findIndex((given, i) => given !== expected[i]);
    assert.equal(wrong, -1, `${title}: ${letters[wrong]} for ${expected[wrong]} at ${wrong}`);
  }
}

/** Within so many units in the last place of `size`. */
function assertNear({ Type, ulp, least }, ulps, actual, exact, size, label) {
  if (Object.is(actual, Type.of(exact)[0])) return;
  const bound = ulps * Math.max(ulp * size, 2 ** least);
  assert.ok(Math.abs(actual - exact) <= bound, `${label}: ${actual} for ${exact}`);
}

/** Pairs from all over the range, whose parts are alike in size or far apart. */
function wideValues({ Type, least, most }, seed) {
  const next = randomStream(seed);
  const exponent = () => least + ((next() + 1) / 2) * (most - least);
  const pairs = Array.from({ length: COUNT }, (_, i) => {
    const first = i % 5 === 0 ? [least + 8 * (next() + 1), most][i % 2] : exponent();
    return [first, i % 3 === 0 ? exponent() : first].map((power) => next() * 2 ** power);
  });
  return complex(Type.from(pairs.flat()));
}

function magnitudeAndPhase(format) {
  const z = wideValues(format, 1);
  const [lengths, angles] = [magnitude(z).data, phase(z).data];
  [...z].forEach(({ re, im }, i) => {
    const [length, angle] = [Math.hypot(re, im), Math.atan2(im, re)];
    assertNear(format, 2, lengths[i], length, length, `|${re}, ${im}|`);
    assertNear(format, 3, angles[i], angle, Math.abs(angle), `arg(${re}, ${im})`);
  });
}

function quotients(format) {
  const times = (x, power) => x * 2 ** (power >> 1) * 2 ** (power - (power >> 1));
  const normalise = ({ re, im }) => {
    const power = Math.floor(Math.log2(Math.max(Math.abs(re), Math.abs(im))));
    return [times(re, -power), times(im, -power), power];
  };
  const [a, b] = [wideValues(format, 2), wideValues(format, 3)];
  let checked = 0;
  [...divide(a, b)].forEach(({ re, im }, i) => {
    const [[p, q, up], [r, s, down]] = [normalise(a.get(i)), normalise(b.get(i))];
    const norm = r * r + s * s;
    const exact = [p * r + q * s, q * r - p * s].map((part) => times(part / norm, up - down));
    const size = Math.hypot(...exact);
    if (!(size < 2 ** format.most)) return;
    [re, im].forEach((part, k) => assertNear(format, 4, part, exact[k], size, `quotient ${i}`));
    checked++;
  });
  assert.ok(checked > COUNT / 2);
}

function products({ Type }) {
  const [a, b] = [1, 2].map((seed) => complex(Type.from(noise(2 * COUNT, { seed }))));
  assert.deepEqual(multiply(a, b), multiply(b, a));
  assert.ok([...multiply(a, conjugate(a))].every(({ im }) => im === 0));
}

/** Long results are written past the caches. */
function longArrays({ Type }) {
  const n = 2 ** 22 / Type.BYTES_PER_ELEMENT + 6;
  const [x, memory] = [new Type(n).fill(3).fill(-1, n - 2), new Type(n + 2)];
  for (const start of [0, 1]) {
    const out = complex(memory.fill(7).subarray(start, start + n));
    conjugate(complex(x), { out });
    const sum = memory.reduce((total, value, i) => total + ((i - start) % 2 ? -value : value), 0);
    assert.equal(sum, 3 * (n - 2) - 2);
  }
}

function polarForms(format) {
  const angles = format.Type.from(noise(COUNT), (x, i) => x * 2 ** ((i % 48) - 6));
  [...polar(3, angles)].forEach(({ re, im }, i) => {
    assertNear(format, 2, re, 3 * Math.cos(angles[i]), 3, `cos ${angles[i]}`);
    assertNear(format, 2, im, 3 * Math.sin(angles[i]), 3, `sin ${angles[i]}`);
  });
  const ends = polar(2, format.Type.of(0, -0, Infinity, NaN)).data;
  assert.deepEqual([...ends], [2, 0, 2, -0, NaN, NaN, NaN, NaN]);
}

function greatest({ Type }) {
  for (const n of [1, 2, 63, 64, 65, 1000, 5003]) {
    for (const at of new Set([0, n >> 1, n - 2, n - 1].filter((i) => i >= 0))) {
      const x = Type.from(noise(n));
      x[at] = x[n - 1] = 2;
      assert.equal(argmax(x), at);
      assert.equal(
        argmax(x.fill(-Infinity, 0, at).fill(Infinity, at + 1)),
        Math.min(at + 1, n - 1),
      );
      x[at] = x[n - 1] = NaN;
      assert.equal(argmax(x), at);
    }
    assert.equal(argmax(new Type(n).fill(-Infinity)), 0);
    assert.equal(argmax(Type.from({ length: n }, (_, i) => i)), n - 1);
  }
}

function integers({ Type }) {
  const values = [0.5, 1.5, -2.5, -0.6, 126.51, 300, 7e4, -7e4, 2 ** 31, 2 ** 63, 1e30, -Infinity];
  const rounded = [0, 2, -2, -1, 127, 300, 7e4, -7e4, 2 ** 31, 2 ** 63, 2 ** 70, -(2 ** 70)];
  for (const bits of [8, 16, 32, 64]) {
    for (const signed of [true, false]) {
      const Integers =
        globalThis[`${bits === 64 ? 'Big' : ''}${signed ? 'Int' : 'Uint'}${bits}Array`];
      const least = signed ? -(2n ** BigInt(bits - 1)) : 0n;
      const most = least + 2n ** BigInt(bits) - 1n;
      const clip = (n) => (n < least ? least : n > most ? most : n);
      const expected = [...rounded.map(BigInt).map(clip), 0n];
      const result = array(Type.from([...values, NaN])).toTypedArray(Integers);
      assert.deepEqual(Array.from(result, BigInt), expected, Integers.name);
      assert.deepEqual(array(result).toArray(), expected.map(Number), Integers.name);
    }
  }
}

const CHECKS = [
  specialValues,
  magnitudeAndPhase,
  quotients,
  products,
  longArrays,
  polarForms,
  greatest,
  integers,
];
for (const format of FORMATS) for (const check of CHECKS) check(format);
console.log(`${CHECKS.length * FORMATS.length} checks passed on ${omnifft.info().isa}`);
