// The built-in engine beside measured FFTW and oneMKL, all through plans.
const { geometricMean, timeInTurns } = require('../../dist/bench/timing');
const { enterAll, retire, vendors } = require('../measured');
const { ratio, timing } = require('../report');
const { GROUPS, label, PRECISIONS, workloads } = require('../workloads');

async function measure(workload) {
  const entrants = enterAll(workload);
  const timings = await timeInTurns(entrants, { batchMs: 8, batches: 9 });
  retire(entrants);
  const leads = timings.slice(1).map(({ median }) => median / timings[0].median);
  return { timings, leads: [...leads, Math.min(...leads)] };
}

module.exports = async (report, { match }) => {
  if (vendors.length === 0) return report.text('Neither FFTW nor oneMKL is available.');
  const rows = [];
  for (const { group, workload } of workloads(match)) {
    report.progress(label(workload));
    rows.push({ group, workload, ...(await measure(workload)) });
  }

  const against = [...vendors, 'the faster'];
  const summary = GROUPS.flatMap((group) =>
    PRECISIONS.flatMap((precision) => {
      const own = rows.filter((row) => row.group === group && row.workload.precision === precision);
      if (own.length === 0) return [];
      const cells = against.map((_, i) => {
        const leads = own.map((row) => row.leads[i]);
        return `${ratio(geometricMean(leads))} (${Math.min(...leads).toFixed(2)})`;
      });
      return [[group.name, precision, ...cells]];
    }),
  );
  report.text('Speed of the built-in engine: geometric mean, and in brackets its worst row.');
  report.table(['Group', 'Precision', ...against.map((name) => `Against ${name}`)], summary);

  report.table(
    ['Transform', 'Precision', 'builtin', ...vendors, ...vendors.map((name) => `Against ${name}`)],
    rows.map(({ workload, timings, leads }) => [
      label(workload),
      workload.precision,
      ...timings.map(timing),
      ...leads.slice(0, -1).map(ratio),
    ]),
  );
};
