// The built-in engine, from JavaScript, beside the strongest native libraries in C++ loops.
const { info } = require('omnifft');
const { enter } = require('../../dist/bench/entrant');
const { geometricMean, timeInTurns } = require('../../dist/bench/timing');
const { mflops } = require('../../dist/bench/workload');
const { axesOverSizes, SPEED_LABEL } = require('../../dist/cli/bench-report');
const { openPeers } = require('../peers/native');
const { ratio, timing } = require('../report');
const { label, powersOfTwo, PRECISIONS } = require('../workloads');

const PEERS = ['FFTW', 'IPP', 'RustFFT'];
const COLUMNS = ['complex', 'real'].flatMap((kind) =>
  PRECISIONS.map((precision) => ({ kind, precision })),
);

const lines = (lengths) => lengths.map((n) => ({ shape: [n] }));
const GROUPS = {
  'Powers of two, 1024 to 2^22': lines(powersOfTwo(10, 22)),
  'Batches of 1000 lines, 16 to 512': powersOfTwo(4, 9).map((n) => ({
    shape: [1000, n],
    axes: [1],
  })),
  'Smooth lengths, 1000 to 10^6': lines([1000, 1920, 6561, 44100, 48000, 1e6]),
  'Primes, 1009 to 10^6': lines([1009, 4099, 13709, 65537, 1000003]),
  '2-D and 3-D': [
    ...[256, 2048].map((n) => [n, n]),
    [1080, 1920],
    ...[64, 100].map((n) => [n, n, n]),
  ].map((shape) => ({ shape })),
  'Multiples of primes 17 to 31': lines([
    17 * 64,
    19 * 100,
    23 * 48,
    29 * 32,
    31 * 256,
    17 * 19 * 8,
  ]),
  'One short line, 64 to 512': lines(powersOfTwo(6, 9)),
};

async function measure(workload, enterPeers) {
  const own = enter(workload, { backend: 'builtin' });
  // Frees the peers' last plans. With no Plan alive, V8 would also drop the code it has optimised.
  globalThis.gc();
  const entrants = [{ ...own, name: 'omnifft' }, ...enterPeers(workload, own)];
  const timings = await timeInTurns(entrants, { batchMs: 5, batches: 11 });
  own.plan.dispose();
  const fastest = Math.min(...timings.slice(1).map(({ median }) => median));
  const times = Object.fromEntries(entrants.map(({ name }, i) => [name, timings[i]]));
  return { times, lead: fastest / timings[0].median };
}

function chartOf(rows, precision) {
  const x = rows.map(({ workload }) => workload.shape[0]);
  const series = ['omnifft', ...PEERS].map((name) => {
    const y = rows.map(({ workload, times }) => mflops(workload, times[name].median) / 1e3);
    return { name, x, y };
  });
  const speeds = series.flatMap(({ y }) => y);
  return {
    title: `Complex powers of two, ${precision} precision`,
    subtitle: `One thread, ${info().isa}; mflops = 5 n log2 n / µs`,
    ...axesOverSizes(x, SPEED_LABEL, speeds),
    series,
  };
}

function summarise(rows) {
  const leads = rows.map(({ lead }) => lead);
  return rows.length > 0 ? `${ratio(geometricMean(leads))} (${Math.min(...leads).toFixed(2)})` : '';
}

/** A `brief` run has the first group alone, and no charts. */
module.exports = async (report, { match, brief = false }) => {
  const groups = Object.keys(GROUPS).slice(0, brief ? 1 : undefined);
  const { isa } = info();
  if (process.platform !== 'linux' || !isa.startsWith('avx')) {
    return report.text('These peers need Linux, and AVX2 or AVX-512.');
  }
  const { versions, enterPeers } = openPeers(isa);
  const rows = [];
  for (const group of groups) {
    for (const column of COLUMNS) {
      for (const workload of GROUPS[group].map((shape) => ({ ...shape, ...column }))) {
        if (!match.test(`${group}: ${label(workload)} ${workload.precision}`)) continue;
        report.progress(label(workload));
        rows.push({ group, column, workload, ...(await measure(workload, enterPeers)) });
      }
    }
  }
  const cell = (group, column) =>
    rows.filter((row) => row.group === group && row.column === column);

  report.text(`Against ${versions}.`);
  report.table(
    ['Transform', 'Precision', 'omnifft', ...PEERS, 'Against the fastest'],
    rows.map(({ workload, times, lead }) => [
      ...[label(workload), workload.precision],
      ...['omnifft', ...PEERS].map((name) => (times[name] ? timing(times[name]) : '')),
      ratio(lead),
    ]),
  );
  report.headline(
    ['Lengths', ...COLUMNS.map(({ kind, precision }) => `${kind} ${precision}`)],
    groups.map((group) => [group, ...COLUMNS.map((column) => summarise(cell(group, column)))]),
  );
  if (brief) return;
  for (const column of COLUMNS.filter(({ kind }) => kind === 'complex')) {
    const own = cell(groups[0], column);
    if (own.length > 1) report.chart(`speed-${column.precision}`, chartOf(own, column.precision));
  }
};
