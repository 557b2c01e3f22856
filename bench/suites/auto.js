// The plan that a race picks, beside each backend at its best.
//
// FFTW's planning is the cost here: minutes for the large rows. It is paid once and kept in
// out/wisdom.json, which the other suites share. A plain run takes the rows from small to large and
// stops at a deadline; one with --match or --write takes as long as its rows need.
const { writeFileSync } = require('node:fs');
const path = require('node:path');
const { exportWisdom } = require('omnifft');
const { sizeOf } = require('../../dist/array/shape');
const { enter } = require('../../dist/bench/entrant');
const { geometricMean, timeInTurns } = require('../../dist/bench/timing');
const { retire, vendors } = require('../measured');
const { outFolder } = require('../peer');
const { duration, ratio, timing } = require('../report');
const { label, workloads } = require('../workloads');

const DEADLINE_SECONDS = 100;
const CLOSE = 1.05;

/** Without the winners, so that every run races afresh and no other suite is steered by them. */
function saveVendorWisdom() {
  const wisdom = { ...JSON.parse(exportWisdom()), winners: [] };
  writeFileSync(path.join(outFolder, 'wisdom.json'), JSON.stringify(wisdom));
}

async function measure(workload) {
  const builtin = enter(workload, { backend: 'builtin' });
  const others = vendors.map((backend) => enter(workload, { backend, effort: 'measure' }, builtin));
  if (others.some(({ planningNs }) => planningNs > 1e7)) saveVendorWisdom();
  const auto = enter(workload, { backend: 'auto', effort: 'measure' }, builtin);
  const entrants = [auto, builtin, ...others];
  const [own, ...singles] = await timeInTurns(entrants, { batchMs: 4, batches: 11 });
  retire(entrants);
  const best = Math.min(...singles.map(({ median }) => median));
  // The winner's own plan is the same algorithm, so what separates the two ratios is noise.
  const twin = singles[entrants.findLastIndex(({ name }) => name === auto.name) - 1];
  return {
    winner: auto.name,
    raceNs: auto.planningNs,
    timings: [own, ...singles],
    slowdown: own.median / best,
    regret: twin.median / best,
  };
}

module.exports = async (report, { match, write }) => {
  if (vendors.length === 0) return report.text('Neither FFTW nor oneMKL is available.');
  const isBounded = !write && match.test('');
  const all = workloads(match)
    .map(({ workload }) => workload)
    .sort((a, b) => sizeOf(a.shape) - sizeOf(b.shape));
  const rows = [];
  for (const workload of all) {
    if (isBounded && process.uptime() > DEADLINE_SECONDS) break;
    report.progress(label(workload));
    rows.push({ workload, ...(await measure(workload)) });
  }
  if (rows.length === 0) return report.text('No row matches.');

  const summary = (name, values) => [
    name,
    `${values.filter((value) => value <= CLOSE).length} of ${values.length}`,
    ratio(geometricMean(values)),
    ratio(Math.max(...values)),
  ];
  report.table(
    ['Time against the best single backend', 'Rows within 5%', 'Geometric mean', 'Worst'],
    [
      summary(
        'The measured auto plan',
        rows.map(({ slowdown }) => slowdown),
      ),
      summary(
        'The backend that it chose',
        rows.map(({ regret }) => regret),
      ),
    ],
  );
  const names = ['builtin', ...vendors];
  const wins = names.map((name) => `${name} ${rows.filter((row) => row.winner === name).length}`);
  report.text(`Races won: ${wins.join(', ')}. Race times leave out FFTW's own measuring.`);
  if (rows.length < all.length) {
    report.text(`The ${all.length - rows.length} largest rows did not fit in the time: run again.`);
  }

  report.table(
    ['Transform', 'Precision', 'Winner', 'Race', 'auto', ...names, 'Against the best'],
    rows.map(({ workload, winner, raceNs, timings, slowdown }) => [
      label(workload),
      workload.precision,
      winner,
      duration(raceNs),
      ...timings.map(timing),
      ratio(slowdown),
    ]),
  );
};
