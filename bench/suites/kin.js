// What planar storage costs beside interleaved, and cosine transforms of types I and IV beside II.
const assert = require('node:assert');
const { createPlan } = require('omnifft');
const { enter } = require('../../dist/bench/entrant');
const { calling, geometricMean, timeInTurns } = require('../../dist/bench/timing');
const { fillWithNoise } = require('../../dist/bench/workload');
const { ratio } = require('../report');
const { label, PRECISIONS } = require('../workloads');

const OPTIONS = { backend: 'builtin', direction: 'forward' };
const LAYOUTS = [
  ...[256, 1000, 1024, 4096, 16384, 48000, 2 ** 16, 2 ** 20].map((n) => ({ shape: [n] })),
  { shape: [1000, 64], axes: [1] },
  { shape: [256, 256] },
];

function assertClose(actual, expected, { precision }) {
  const tolerance = precision === 'single' ? 1e-2 : 1e-9;
  assert(Math.abs(actual - expected) < tolerance, `${actual} is not ${expected}`);
}

function planar(workload, plain) {
  const plan = createPlan({ ...workload, ...OPTIONS, storage: 'planar' });
  const [input, output] = [plan.createSignal(), plan.createSpectrum()];
  const partAt = ({ re, im }, i) => (i % 2 === 0 ? re : im);
  plain.input.forEach((value, i) => (partAt(input, i)[i >> 1] = value));
  plan.forward(input, output);
  plain.plan
    .forward(plain.input, plain.output)
    .forEach((value, i) => assertClose(partAt(output, i)[i >> 1], value, workload));
  return { plan, input, output };
}

/** Both types are their own inverse, but for a factor. */
function cosine(kind, workload) {
  const plan = createPlan({ ...workload, ...OPTIONS, kind, norm: 'ortho' });
  const [input, output] = [fillWithNoise(plan.createSignal()), plan.createSpectrum()];
  const twice = plan.forward(plan.forward(input, output), plan.createSignal());
  input.forEach((value, i) => assertClose(twice[i], value, workload));
  plan.dispose();
  return { plan: createPlan({ ...workload, ...OPTIONS, kind }), input, output };
}

/** Type I of n points has a period of 2 (n - 1), so its fast lengths are one longer. */
function oneLonger({ shape, axes = [...shape.keys()], ...rest }) {
  return { ...rest, axes, shape: shape.map((n, axis) => (axes.includes(axis) ? n + 1 : n)) };
}

const PAIRS = [
  ['Planar over interleaved', 'complex', planar],
  ['DCT-IV over DCT-II', 'dct2', (workload) => cosine('dct4', workload)],
  ['DCT-I of n + 1 over DCT-II', 'dct2', (workload) => cosine('dct1', oneLonger(workload))],
];

async function costOver(workload, prepare) {
  const plain = enter(workload, OPTIONS);
  const { plan, input, output } = prepare(workload, plain);
  const own = calling('kin', () => plan.forward(input, output));
  const [ours, theirs] = await timeInTurns([own, plain], { batchMs: 5, batches: 15 });
  for (const each of [plan, plain.plan]) each.dispose();
  return ours.median / theirs.median;
}

module.exports = async (report, { match }) => {
  const rows = [];
  for (const [name, kind, prepare] of PAIRS.filter(([name]) => match.test(name))) {
    for (const precision of PRECISIONS) {
      const costs = [];
      for (const layout of LAYOUTS) {
        costs.push(await costOver({ ...layout, kind, precision }, prepare));
      }
      rows.push([name, precision, ...[geometricMean(costs), ...costs].map(ratio)]);
    }
  }
  const sizes = LAYOUTS.map((layout) => label({ ...layout, kind: '' }).trim());
  report.table(['Time', 'Precision', 'Geometric mean', ...sizes], rows);
};
