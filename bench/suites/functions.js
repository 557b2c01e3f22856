// The one-call functions, with the allocation of their result, beside scipy.fft and ducc0.
const omnifft = require('omnifft');
const { checkFor, checkLocally } = require('../../dist/bench/check');
const { calling, geometricMean, timeInTurns } = require('../../dist/bench/timing');
const { PythonPeer } = require('../peer');
const { ratio, timing } = require('../report');
const { powersOfTwo } = require('../workloads');

const lines = [...powersOfTwo(6, 20), 1000, 48000, 4099].map((n) => [n]);
const FUNCTIONS = {
  fft: { kind: 'complex', shapes: lines },
  rfft: { kind: 'real', shapes: lines },
  fft2: {
    kind: 'complex',
    shapes: [
      [32, 32],
      [128, 128],
      [256, 256],
      [512, 512],
      [1080, 1920],
    ],
  },
  dct: { kind: 'dct2', shapes: lines },
};
const PEERS = ['scipy', 'ducc0'];

async function measure(python, name, kind, shape) {
  const workload = { kind, shape, precision: 'double' };
  const shaped = omnifft.zeros(shape, { dtype: kind === 'complex' ? 'complex128' : 'float64' });
  const x = kind === 'complex' ? shaped : shaped.data;
  const transform = omnifft[name];
  checkLocally(name, workload, shaped.data, () => transform(x).data);
  const contenders = [calling(name, () => transform(x))];
  const { impulses, probes, verify } = checkFor(workload);
  for (const peer of PEERS) {
    contenders.push(await python.prepare(peer, { name, shape, kind, impulses, probes }));
    verify(peer, contenders.at(-1).reply);
  }
  // Long batches, so that each holds its share of garbage collection.
  const timings = await timeInTurns(contenders, { batchMs: 25, batches: 7 });
  await python.forget();
  return {
    name,
    shape,
    timings,
    leads: timings.slice(1).map(({ median }) => median / timings[0].median),
  };
}

module.exports = async (report, { match }) => {
  const python = new PythonPeer('functions.py');
  const rows = [];
  for (const [name, { kind, shapes }] of Object.entries(FUNCTIONS)) {
    for (const shape of shapes.filter((lengths) => match.test(`${name} ${lengths.join('x')}`))) {
      report.progress(`${name} ${shape}`);
      rows.push(await measure(python, name, kind, shape));
    }
  }
  const { reply: versions } = await python.prepare('versions');
  python.close();

  const against = PEERS.map((peer) => `Against ${peer}`);
  const summarise = (own, i) => {
    const leads = own.map((row) => row.leads[i]);
    return `${ratio(geometricMean(leads))} (${Math.min(...leads).toFixed(2)})`;
  };
  report.text(`Double precision; ${versions}. Geometric mean, and in brackets the worst row.`);
  report.table(
    ['Function', ...against],
    [...new Set(rows.map((row) => row.name))].map((name) => [
      name,
      ...PEERS.map((_, i) =>
        summarise(
          rows.filter((row) => row.name === name),
          i,
        ),
      ),
    ]),
  );
  report.table(
    ['Call', 'omnifft', ...PEERS, ...against],
    rows.map((row) => [
      `${row.name} ${row.shape.join('x')}`,
      ...row.timings.map(timing),
      ...row.leads.map(ratio),
    ]),
  );
};
