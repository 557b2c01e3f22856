// What the package costs to ship and to start, the prebuilt core beside the local build, and the
// one for Windows beside the one for Linux.
const { execFileSync, spawnSync } = require('node:child_process');
const { existsSync, statSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { geometricMean, quantile, timeInTurns } = require('../../dist/bench/timing');
const { hostTarget, TARGETS } = require('../../scripts/prebuild/targets');
const { outFolder, Peer } = require('../peer');
const { duration, megabytes, ratio } = require('../report');
const { GROUPS, label, PRECISIONS, workloads } = require('../workloads');

const root = path.join(__dirname, '../..');
const local = path.join(root, 'build/Release/omnifft.node');
const prebuilt = hostTarget().core;

const PACE = { batchMs: 4, batches: 9 };
const STARTS = 31;
const START = `
  const now = () => Number(process.hrtime.bigint());
  const start = now();
  const { fft } = require('omnifft');
  const loaded = now();
  const { data } = fft(new Float64Array(1024).fill(1));
  const done = now();
  if (data[0] !== 1024) throw new Error('wrong result');
  console.log(JSON.stringify([loaded - start, done - loaded, done - start]));`;

/** The builds take turns, so that a busy moment falls on both. */
function startTimes(builds) {
  const script = path.join(outFolder, 'start.js');
  writeFileSync(script, START);
  const start = ({ env }) =>
    execFileSync(process.execPath, [script], { env: { ...process.env, ...env } });
  const turns = Array.from({ length: STARTS }, () =>
    builds.map((build) => JSON.parse(start(build))),
  );
  const median = (build, part) =>
    quantile(
      turns.map((turn) => turn[build][part]),
      0.5,
    );
  return builds.map(({ name }, build) => [
    name,
    ...[0, 1, 2].map((part) => duration(median(build, part))),
  ]);
}

/** `enter` from a copy of the package of its own, which runs on the given core. */
function enterOn(core) {
  const dist = path.join(root, 'dist');
  for (const file in require.cache)
    if (file.startsWith(dist)) Reflect.deleteProperty(require.cache, file);
  process.env.OMNIFFT_ADDON = core;
  require('../../dist').info();
  return require('../../dist/bench/entrant').enter;
}

async function compareWithLocal(report, match) {
  const [enterLocal, enterPrebuilt] = [local, prebuilt].map(enterOn);
  await compare(report, match, 'the prebuilt core over the local build', async (workload) => {
    const first = enterLocal(workload, { backend: 'builtin' });
    const entrants = [first, enterPrebuilt(workload, { backend: 'builtin' }, first)];
    const timings = await timeInTurns(entrants, PACE);
    for (const { plan } of entrants) plan.dispose();
    return timings;
  });
}

/** Both on Node 20, each in a process of its own. */
async function compareWindows(report, match) {
  const windows = TARGETS.find(({ name }) => name === 'win32-x64').core;
  if (hostTarget().name !== 'linux-x64' || !existsSync(windows)) return;
  if (spawnSync('wine', ['--version']).error) return report.text('Wine is not installed.');
  const fetch = (name) =>
    execFileSync(process.execPath, [path.join(root, 'scripts/fetch-runtime.js'), name], {
      encoding: 'utf8',
    }).trim();
  const script = path.join(root, 'bench/peers/engine.js');
  const env = { ...process.env, OMNIFFT_ADDON: '', PREBUILDS_ONLY: '1' };
  // Wine can pass on a pipe, but not the socket that Node gives a child.
  const underWine = ['-c', 'cat | sh "$@" | cat', 'sh', path.join(root, 'test/package/wine.sh')];
  const peers = [
    new Peer(fetch('node-20'), [script], env),
    new Peer('sh', [...underWine, fetch('node-20-windows'), script], env),
  ];
  const title = 'the core for Windows, under Wine, over the one for Linux';
  await compare(report, match, title, async (workload) => {
    for (const peer of peers) await peer.ask(JSON.stringify(workload));
    const contenders = peers.map((peer) => ({ time: (count) => peer.ask(count) }));
    return timeInTurns(contenders, PACE);
  });
  for (const peer of peers) peer.close();
}

/** `time` resolves with two timings of a workload, and the table has the speed of the second. */
async function compare(report, match, title, time) {
  const rows = [];
  for (const { group, workload } of workloads(match)) {
    // Larger transforms wait for memory, whichever compiler built them.
    if (workload.shape.reduce((a, b) => a * b) > 2 ** 19) continue;
    report.progress(label(workload));
    const [a, b] = await time(workload);
    rows.push({ group, precision: workload.precision, speed: a.median / b.median });
  }
  const summary = (name, own) => [
    name,
    ...PRECISIONS.map((precision) => {
      const speeds = own.filter((row) => row.precision === precision).map(({ speed }) => speed);
      if (speeds.length === 0) return '';
      return `${ratio(geometricMean(speeds))} (${Math.min(...speeds).toFixed(2)})`;
    }),
  ];
  const groups = GROUPS.map((group) =>
    summary(
      group.name,
      rows.filter((row) => row.group === group),
    ),
  );
  report.text(`Speed of ${title}: geometric mean, and its worst row.`);
  report.table(['Group', ...PRECISIONS], [...groups, summary('all', rows)]);
}

module.exports = async (report, { match }) => {
  const builds = [
    { name: 'prebuilt', core: prebuilt, env: { PREBUILDS_ONLY: '1' } },
    { name: 'local', core: local },
  ].filter(({ core }) => existsSync(core));
  report.text(`Added to Node's start: the median of ${STARTS} processes.`);
  report.table(['Core', '`require`', 'First 1024-point FFT', 'Both'], startTimes(builds));
  if (builds.length < 2) return report.text('Run `npm run prebuild` to measure the prebuilt core.');

  const built = TARGETS.filter(({ core }) => existsSync(core));
  const size = (files) => megabytes(files.reduce((sum, file) => sum + statSync(file).size, 0));
  report.table(
    ['Prebuild', 'Core', 'With its modules'],
    built.map((target) => [target.name, size([target.core]), size(target.files())]),
  );
  await compareWithLocal(report, match);
  await compareWindows(report, match);
};
