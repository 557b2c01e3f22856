// The rows that the engine is judged on, by group.

const powersOfTwo = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, i) => 2 ** (first + i));
const lines = (kind, lengths) => lengths.map((n) => ({ kind, shape: [n] }));
const bothKinds = (shapes) =>
  ['complex', 'real'].flatMap((kind) => shapes.map((shape) => ({ kind, shape })));
const eitherAxis = (kind, count, n) => [
  { kind, shape: [count, n], axes: [1] },
  { kind, shape: [n, count], axes: [0] },
];

const GROUPS = [
  { name: 'complex, powers of two', rows: lines('complex', powersOfTwo(6, 22)) },
  { name: 'real, powers of two', rows: lines('real', powersOfTwo(8, 22)) },
  {
    name: 'smooth',
    rows: bothKinds([400, 480, 1000, 1920, 6561, 44100, 48000, 1e6].map((n) => [n])),
  },
  { name: 'primes', rows: lines('complex', [97, 1009, 4099, 13709, 65537, 1000003]) },
  {
    name: 'batches',
    rows: [
      ...eitherAxis('complex', 4096, 16),
      ...eitherAxis('real', 1000, 400),
      ...eitherAxis('real', 1000, 1024),
    ],
  },
  {
    name: 'N-D',
    rows: bothKinds([
      [256, 256],
      [1080, 1920],
      [2048, 2048],
      [64, 64, 64],
      [100, 100, 100],
      [256, 256, 256],
    ]),
  },
  {
    name: 'DCT-II',
    rows: [
      { kind: 'dct2', shape: [1024, 8, 8], axes: [1, 2] },
      { kind: 'dct2', shape: [1024] },
      { kind: 'dct2', shape: [512, 512] },
    ],
  },
];

const PRECISIONS = ['double', 'single'];

function label({ kind, shape, axes }) {
  const power = Math.log2(shape[0]);
  const size = shape.length === 1 && power > 12 && power % 1 === 0 ? `2^${power}` : shape.join('x');
  return `${kind} ${size}${axes ? ` along ${axes}` : ''}`;
}

/** Every row in both precisions, as { group, workload }, if "group: label precision" matches. */
function workloads(match = /./) {
  return GROUPS.flatMap((group) =>
    group.rows.flatMap((row) =>
      PRECISIONS.map((precision) => ({ group, workload: { ...row, precision } })),
    ),
  ).filter(({ group, workload }) =>
    match.test(`${group.name}: ${label(workload)} ${workload.precision}`),
  );
}

module.exports = { GROUPS, label, powersOfTwo, PRECISIONS, workloads };
