import assert from 'node:assert/strict';
import { getWindow } from 'omnifft/signal';
import { test } from 'vitest';
import { assertClose, coded } from '../support/assertions.mjs';

// The first halves of scipy.signal.get_window(name, 6), periodic and symmetric.
const SCIPY = [
  ['hann', [0.0, 0.25, 0.75, 1.0], [0.0, 0.3454915028125, 0.9045084971875]],
  ['hamming', [0.08, 0.31, 0.77, 1.0], [0.08, 0.3978521825875, 0.9121478174125]],
  ['blackman', [-0.0, 0.13, 0.63, 1.0], [-0.0, 0.2007701432625, 0.8492298567375]],
  ['blackmanharris', [6e-5, 0.055645, 0.520575, 1.0], [6e-5, 0.1030114893457, 0.7938335106543]],
  [
    'flattop',
    [-0.000421051, -0.051263156, 0.19821053, 1.000000003],
    [-0.000421051, -0.06771425207621, 0.6068721525762],
  ],
  ['boxcar', [1.0, 1.0, 1.0, 1.0], [1.0, 1.0, 1.0]],
  [
    ['kaiser', 8.6],
    [0.001332513997902, 0.1304019465417, 0.6304119273359, 1.0],
    [0.001332513997902, 0.2010548695453, 0.849416189091],
  ],
  [
    ['tukey', 0.6],
    [0.0, 0.5868240888335, 1.0, 1.0],
    [0.0, 0.75, 1.0],
  ],
];

test.each(SCIPY)('%s matches SciPy', (name, periodic, symmetric) => {
  assertClose(getWindow(name, 6), [...periodic, periodic[2], periodic[1]], 1e-12);
  assertClose(
    getWindow(name, 6, { symmetric: true }),
    [...symmetric, ...symmetric.toReversed()],
    1e-12,
  );
  assert.deepEqual(getWindow(name, 1).toArray(), [1]);
  assert.deepEqual(getWindow(name, 0).shape, [0]);
});

test('the ends of the parameter ranges are other windows', () => {
  assertClose(getWindow(['tukey', 1], 9), getWindow('hann', 9));
  assertClose(getWindow(['tukey', 0], 9), getWindow('boxcar', 9));
  assertClose(getWindow(['kaiser', 0], 9), getWindow('boxcar', 9));
  assert.ok(getWindow(['kaiser', 700], 9).data.every(Number.isFinite));
});

test('bad arguments are refused', () => {
  assert.throws(() => getWindow('hanm', 8), coded('INVALID', /did you mean 'hann'/));
  assert.throws(() => getWindow('hanning', 8), coded('INVALID', /did you mean 'hann'/));
  assert.throws(() => getWindow('kaiser', 8), coded('INVALID', /\['kaiser', beta\]/));
  for (const name of [
    undefined,
    'toString',
    [],
    ['tukey', NaN],
    ['gaussian'],
    'kbd',
    ['kbd', 1],
    ['taylor', 1e9],
    ['kaiser', NaN],
    ['hann', 1],
  ]) {
    assert.throws(() => getWindow(name, 8), coded('INVALID', /^name/));
  }
  assert.throws(() => getWindow('hann', 1.5), coded('INVALID', /^n:/));
  assert.throws(() => getWindow('hann', 8, { periodic: true }), coded('INVALID', /symmetric/));
});
