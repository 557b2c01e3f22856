// examples/weather on 200 x 100 cells, beside the heights that miniWeather reaches on that grid,
// and on several ranks.
const assert = require('node:assert/strict');
const { execSync } = require('node:child_process');
const { mkdtempSync, readFileSync, rmSync } = require('node:fs');
const { availableParallelism, tmpdir } = require('node:os');
const path = require('node:path');

const [WARM, COLD] = [1, 2];
const HEIGHTS = [
  ['thermal', WARM, { 250: 2837, 500: 4645, 700: 5710 }],
  ['density-current', COLD, { 100: 4420, 200: 2865 }],
];

function weather(flags) {
  const cwd = path.join(__dirname, '../..');
  const lines = execSync(`npm run --silent weather -- ${flags}`, { cwd, encoding: 'utf8' })
    .trim()
    .split('\n');
  return {
    rows: lines.slice(1, -1).map((line) => line.trim().split(/\s+/).map(Number)),
    total: lines.at(-1),
  };
}

/** Runs the compiled example under mpirun, and returns its seconds and its last θ', u and w. */
async function onRanks(ranks, [nx, nz], seconds, isWritten) {
  const { mpirun } = await import('../../test/mpi/launch.mjs');
  const folder = mkdtempSync(path.join(tmpdir(), 'omnifft-'));
  try {
    const flags = [
      '--nx',
      nx,
      '--nz',
      nz,
      '--time',
      seconds,
      ...(isWritten ? ['--out', folder] : []),
    ];
    // As a user would start it, which the tests cannot afford: a core for each rank, if there is one.
    const env = ranks <= availableParallelism() && {
      OMPI_MCA_hwloc_base_binding_policy: undefined,
      OMPI_MCA_mpi_yield_when_idle: undefined,
    };
    const job = await mpirun(ranks, ['build/weather/main.js', 'collision', ...flags], { env });
    assert.equal(job.status, 0, job.stderr);
    const last = isWritten && readFileSync(path.join(folder, 'output.nc')).subarray(-24 * nx * nz);
    return {
      seconds: Number(job.stdout.match(/steps in (\S+) s/)[1]),
      values: last && new Float64Array(3 * nx * nz).map((_, i) => last.readDoubleBE(8 * i)),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function reportRanks(report) {
  const missing = (await import('../../test/mpi/launch.mjs')).whyNoMpi();
  if (missing) return report.text(`Not measured on several ranks: ${missing}.`);
  const runs = [];
  for (const ranks of [1, 2, 3]) runs.push((await onRanks(ranks, [200, 100], 100, true)).values);
  const gap = (values) =>
    values.reduce((most, x, i) => Math.max(most, Math.abs(x - runs[0][i])), 0);
  const best = [Infinity, Infinity];
  for (const i of [0, 1, 0, 1]) {
    best[i] = Math.min(best[i], (await onRanks(i + 1, [800, 400], 100)).seconds);
  }
  report.text(
    `After 100 s of the collision, θ', u and w on 2 and 3 ranks differ from one rank's by at most ` +
      `${Math.max(...runs.map(gap)).toExponential(1)}. The same 100 s on 800 x 400 cells take ` +
      `${best[0]} s on one rank and ${best[1]} s on two, the better of two runs each: ` +
      `${(best[0] / best[1]).toFixed(2)}x.`,
  );
}

module.exports = async (report) => {
  const table = HEIGHTS.flatMap(([name, column, heights]) => {
    const { rows } = weather(`${name} --every 50 --time ${Object.keys(heights).at(-1)}`);
    return Object.entries(heights).map(([time, expected]) => {
      const row = rows.find(([t]) => t === Number(time));
      const difference = `${(100 * (row[column] / expected - 1)).toFixed(1)}%`;
      return [
        name,
        `${time} s`,
        `${row[column]} m`,
        `${expected} m`,
        difference,
        ...row.slice(3).map((e) => e.toExponential(1)),
      ];
    });
  });
  report.headline(
    ['Case', 'Time', 'Mean height', 'miniWeather', 'Difference', 'Divergence', 'Drift of ρθ'],
    table,
  );
  const times = [1, 2].map((threads) => weather(`thermal --time 1000 --threads ${threads}`).total);
  report.text(`1000 s of the thermal: ${times[0]} on one thread, and ${times[1]} on two.`);
  await reportRanks(report);
};
