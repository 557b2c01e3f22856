// Two ranks on one machine against FFTW-MPI: speed, and memory per rank.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { timeInTurns } = require('../../dist/bench/timing');
const { outFolder, Peer } = require('../peer');
const { ratio, timing } = require('../report');

const SOURCES = path.join(__dirname, '../peers/mpi');
const FFTW = path.join(outFolder, 'fftw-mpi');
const ROWS = [128, 256].flatMap((n) => [
  { n, transposed: 1, label: `${n}³, spectrum cut on axis 1` },
  { n, transposed: 0, label: `${n}³, spectrum cut like the signal` },
]);

function whyNoFftw() {
  const flags = ['-std=c++20', '-O2', '-DOMPI_SKIP_MPICXX', '-lfftw3_mpi', '-lfftw3', '-o', FFTW];
  // Debian's FFTW-MPI is for Open MPI, which need not be the machine's default.
  const compiles = (compiler) =>
    spawnSync(compiler, [path.join(SOURCES, 'fftw.cc'), ...flags]).status === 0;
  return ['mpicxx.openmpi', 'mpicxx'].some(compiles)
    ? undefined
    : 'the FFTW-MPI peer needs libopenmpi-dev and libfftw3-mpi-dev';
}

async function prepare(peer, name, ...args) {
  const [id, error, memory] = await peer.ask(`plan ${args.join(' ')}`);
  assert.ok(error < 1e-13, `${name} is wrong by ${error}`);
  return { name, memory, time: (count) => peer.ask(`time ${id} ${count}`) };
}

module.exports = async (report, { match }) => {
  const { launcherOf, loopbackEnvironment, whyNoMpi } = await import('../../test/mpi/launch.mjs');
  const missing = whyNoMpi() ?? whyNoFftw();
  if (missing) return report.text(`Not measured: ${missing}.`);
  const env = { ...process.env, ...loopbackEnvironment() };
  const launch = (...command) =>
    new Peer(
      launcherOf('Open MPI'),
      ['--timeout', '600', '--oversubscribe', '-n', '2', ...command],
      env,
    );

  // FFTW keeps its wisdom from row to row; omnifft starts afresh, for the sake of its memory figure.
  const theirs = launch(FFTW);
  const rows = [];
  for (const { n, transposed, label } of ROWS.filter(({ label }) => match.test(label))) {
    report.progress(label);
    const ours = launch(process.execPath, `${SOURCES}/omnifft.js`);
    const contenders = [
      await prepare(ours, 'omnifft', n, transposed),
      await prepare(theirs, 'FFTW-MPI out of place', n, transposed, 0),
      await prepare(theirs, 'FFTW-MPI in place', n, transposed, 1),
    ];
    const times = await timeInTurns(contenders, { batchMs: 40, batches: 9 });
    ours.close();
    const speedup = Math.min(times[1].median, times[2].median) / times[0].median;
    const { arrays, resident } = contenders[0].memory;
    rows.push([label, ...times.map(timing), ratio(speedup), ratio(arrays), ratio(resident)]);
  }
  theirs.close();

  report.text(
    'Forward, complex double, 2 ranks over shared memory. omnifft uses its defaults, out of ' +
      'place; FFTW-MPI uses measured plans, and the speed-up is over the faster of its two. ' +
      'Where the spectrum is cut on axis 1, FFTW has `FFTW_MPI_TRANSPOSED_OUT`: each rank gets ' +
      'the same points as ours, with the first two axes swapped in memory. Memory is per rank, as ' +
      'a multiple of its share of the data: input, output and workspace, and then how much the ' +
      'process grew in planning and running both directions.',
  );
  const fftw = ['FFTW-MPI out of place', 'FFTW-MPI in place'];
  report.table(['Transform', 'omnifft', ...fftw, 'Speed-up', 'Arrays', 'Resident'], rows);
};
