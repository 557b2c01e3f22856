// What a user's few lines cost beside SciPy, NumPy and librosa, in a process that has used them all.
const assert = require('node:assert/strict');
const { performance } = require('node:perf_hooks');
const { setImmediate: nextTurn } = require('node:timers/promises');
const omnifft = require('omnifft');
const promises = require('omnifft/promises');
const signal = require('omnifft/signal');
const { calling, geometricMean, quantile, timeInTurns } = require('../../dist/bench/timing');
const { PythonPeer } = require('../peer');
const { duration, ratio } = require('../report');
const { race, values } = require('../samples');

const { irfft, irfft2, magnitude, multiply, rfft, rfft2 } = omnifft;
const COMPLEX = { float64: 'complex128', float32: 'complex64' };

const withResponse = (x) => [
  x,
  { shape: x.shape.with(-1, (x.shape.at(-1) >> 1) + 1), dtype: COMPLEX[x.dtype] },
];
const lines = [256, 1000, 1024, 4096, 48000, 65536, 262144].map((n) => ({
  shape: [n],
  dtype: 'float64',
}));
const images = [
  [512, 512],
  [720, 1280],
  [1080, 1920],
  [2160, 3840],
].map((shape) => ({ shape, dtype: 'float32' }));
const clips = [
  [5, 400, 160],
  [30, 400, 160],
  [30, 512, 128],
  [120, 2048, 512],
].map(([seconds, ...settings]) => ({
  inputs: [{ shape: [16000 * seconds], dtype: 'float32' }],
  settings,
}));
const JOBS = [
  ['spectrum', (x) => magnitude(rfft(x)), lines.map((x) => ({ inputs: [x] }))],
  [
    'filter',
    (x, h) => irfft(multiply(rfft(x), h)),
    lines.map((x) => ({ inputs: withResponse(x) })),
  ],
  ['image spectrum', (x) => magnitude(rfft2(x)), images.map((x) => ({ inputs: [x] }))],
  [
    'image filter',
    (x, h) => irfft2(multiply(rfft2(x), h)),
    images.map((x) => ({ inputs: withResponse(x) })),
  ],
  ['stft levels', (x, frameLength, hop) => magnitude(signal.stft(x, { frameLength, hop })), clips],
  ['spectrogram', (x, frameLength, hop) => signal.spectrogram(x, { frameLength, hop }), clips],
];

/** Each with its operands: r for real, c for complex and n for a number. */
const FUNCTIONS = [
  ...['add', 'subtract', 'multiply', 'divide'].flatMap((name) => [`${name} rr`, `${name} cc`]),
  'multiply cr',
  'multiply rn',
  ...['real', 'imag', 'conjugate', 'magnitude', 'squaredMagnitude', 'phase'].map(
    (name) => `${name} c`,
  ),
  'polar rr',
  'argmax r',
].map((title) => title.split(' '));
const POINTS = [513, 32769, 1e6];

const layoutsOf = (kinds, n, dtype) =>
  [...kinds].map((kind) => ({
    shape: kind === 'n' ? [] : [n],
    dtype: kind === 'c' ? COMPLEX[dtype] : dtype,
  }));

/** V8 is quickest at call sites that have seen one kind of argument, which few programs' have. */
function useEverything() {
  for (let round = 0; round < 300; round++) {
    for (const dtype of Object.keys(COMPLEX)) {
      for (const [name, kinds] of FUNCTIONS) {
        const operands = layoutsOf(kinds, 8, dtype).map(values);
        omnifft[name](...operands, { out: omnifft[name](...operands) });
      }
      const x = values({ shape: [4, 16], dtype });
      for (const name of Object.keys(promises)) {
        const options = [undefined, { norm: 'ortho' }, { threads: 1, norm: 'none' }][round % 3];
        if (name.endsWith('fht')) omnifft[name](x, 0.1, 0.5);
        else omnifft[name](x, options);
      }
      for (const input of [x, x.toTypedArray(Int16Array), [1, 2]])
        rfft(input, { n: 8 + (round % 2) });
      signal.istft(signal.stft(x, { frameLength: 8 }), { frameLength: 8 });
      signal.welch(signal.convolve(x, x), { sampleRate: 1 });
      signal.spectrogram(signal.resample(x, { from: 1, to: 2 }), { frameLength: 8, power: 1 });
    }
  }
}

async function wholeJobs(report, python, match) {
  const rows = [];
  for (const [name, job, cases] of JOBS) {
    for (const { inputs, settings = [] } of cases) {
      const size = [inputs[0].shape.join('x'), inputs[0].dtype, settings.join('/')]
        .join(' ')
        .trim();
      if (!match.test(`job ${name} ${size}`)) continue;
      report.progress(`${name} ${size}`);
      const args = [...inputs.map(values), ...settings];
      const peer = await python.prepare('job', { name, inputs, settings });
      // Long batches, so that each holds its share of garbage collection.
      rows.push({
        name,
        size,
        ...(await race(name, () => job(...args), peer, { batchMs: 60, batches: 7 })),
      });
      await python.forget();
    }
  }
  if (rows.length === 0) return;
  const leads = rows.map(({ lead }) => lead);
  report.text('Whole jobs, with results allocated on both sides.');
  report.table(
    ['Job', 'Size', 'omnifft', 'Python', 'Speed'],
    rows.map((row) => [
      row.name,
      row.size,
      duration(row.own),
      duration(row.theirs),
      ratio(row.lead),
    ]),
  );
  const summary = (name, own) => [name, ratio(geometricMean(own)), ratio(Math.min(...own))];
  report.headline(
    ['Job', 'Against Python', 'Worst size'],
    [
      ...[...new Set(rows.map(({ name }) => name))].map((name) =>
        summary(
          name,
          rows.filter((row) => row.name === name).map(({ lead }) => lead),
        ),
      ),
      summary('All', leads),
    ],
  );
}

async function elementwise(report, python, match) {
  const columns = Object.keys(COMPLEX).flatMap((dtype) => POINTS.map((n) => [n, dtype]));
  const rows = [];
  for (const [name, kinds] of FUNCTIONS.filter((title) =>
    match.test(`function ${title.join(' ')}`),
  )) {
    const row = [`\`${name}\` ${kinds}`];
    for (const [n, dtype] of columns) {
      report.progress(`${name} ${kinds} ${n} ${dtype}`);
      const inputs = layoutsOf(kinds, n, dtype);
      const [a, b] = inputs.map(values);
      const call = omnifft[name];
      const out = b ? call(a, b) : call(a);
      const run = b ? () => call(a, b, { out }) : () => call(a, { out });
      const peer = await python.prepare('function', {
        name,
        inputs,
        result: { shape: out.shape, dtype: out.dtype },
      });
      row.push(ratio((await race(name, run, peer, { batchMs: 5, batches: 15 })).lead));
      await python.forget();
    }
    rows.push(row);
  }
  if (rows.length === 0) return;
  report.text(
    'Elementwise functions over NumPy, with `out` on both sides; r is a real operand, c a complex one and n a number.',
  );
  report.table(['Function', ...columns.map((column) => column.join(' '))], rows);
}

async function waysIn(report) {
  const rows = [];
  for (const n of [1024, 65536]) {
    const x = values({ shape: [n], dtype: 'float64' });
    const pcm = Int16Array.from(x, (value) => 1000 * value);
    const plan = omnifft.createPlan({ shape: n, kind: 'real', direction: 'forward' });
    const out = rfft(x);
    const calls = [
      () => plan.forward(x, out.data),
      () => rfft(x, { out }),
      () => rfft(pcm, { out }),
      () => rfft(x),
      () => rfft(pcm),
      () => signal.correlate(x, x),
    ];
    const timings = await timeInTurns(
      calls.map((call) => calling('', call)),
      { batchMs: 10, batches: 31 },
    );
    const [planned, kept, keptPcm, fresh, freshPcm, correlation] = timings.map(
      ({ median }) => median,
    );
    rows.push([
      n,
      ...[planned, kept, fresh].map(duration),
      `${ratio(keptPcm / kept)}, ${ratio(freshPcm / fresh)}`,
      `${(correlation / planned).toFixed(1)} plan calls`,
    ]);
  }
  report.text('The ways into a real transform of doubles.');
  report.table(
    [
      'n',
      'Plan',
      '`rfft(x, { out })`',
      '`rfft(x)`',
      'Time of an Int16Array, in those two',
      '`correlate(x, x)`',
    ],
    rows,
  );
}

async function eventLoop(report) {
  const x = values({ shape: [2 ** 22], dtype: 'float64' });
  const warm = x.slice();
  assert.deepEqual((await promises.rfft(x)).get(1), rfft(x).get(1));
  const busy = async (run) => {
    const before = performance.eventLoopUtilization();
    await run();
    await nextTurn(); // for the collection that a large array brings on
    return 1e6 * performance.eventLoopUtilization(before).active;
  };
  const calls = {
    '`await rfft(x)`': () => promises.rfft(x),
    '`x.slice()`': () => x.slice(),
    '`y.set(x)`, on warm memory': () => warm.set(x),
  };
  const rows = [];
  for (const [name, run] of Object.entries(calls)) {
    const times = [];
    for (let i = 0; i < 41; i++) times.push(await busy(run));
    const mean = times.reduce((a, b) => a + b) / times.length;
    rows.push([name, ...[quantile(times, 0.5), mean, Math.max(...times)].map(duration)]);
  }
  report.text('How long a call keeps the event loop busy, for an ordinary array of 2^22 doubles.');
  report.table(['Call', 'Median', 'Mean', 'Longest'], rows);
}

module.exports = async (report, { match }) => {
  useEverything();
  const python = new PythonPeer('jobs.py');
  report.text(`Against ${(await python.prepare('versions')).reply}.`);
  await wholeJobs(report, python, match);
  await elementwise(report, python, match);
  python.close();
  if (match.test('ways in')) await waysIn(report);
  if (match.test('event loop')) await eventLoop(report);
};
