// The engine as WebAssembly beside the packages that a page could use instead, with the copies counted.
process.env.OMNIFFT_HOST = 'wasm';
const path = require('node:path');
// Both sides are optimised before they run. V8 otherwise decides by itself when a function is hot.
require('node:v8').setFlagsFromString('--no-liftoff');
const { geometricMean } = require('../../dist/bench/timing');
const { leadOver, PACKAGES } = require('../peers/packages');
const { ratio, round } = require('../report');
const { label, powersOfTwo } = require('../workloads');

const lines = (lengths) => lengths.map((n) => [n]);
const GROUPS = [
  ['@echogarden/pffft-wasm', '256 to 2^20', lines(powersOfTwo(8, 20))],
  ['fft.js', '256 to 2^20', lines(powersOfTwo(8, 20))],
  ['numpy-ts', 'smooth, 400 to 10^6', lines([400, 1000, 1920, 6561, 44100, 48000, 1e6])],
  // Its results for primes from 65537 up are wrong.
  ['numpy-ts', 'primes, 257 to 32749', lines([257, 1009, 4099, 13709, 32749])],
  [
    'numpy-ts',
    '2-D, to 1080 x 1920',
    [
      [32, 32],
      [100, 100],
      [256, 256],
      [480, 640],
      [1080, 1920],
    ],
  ],
];

async function reportPage(report) {
  const { measurePage } = await import('../../test/browser/measure.mjs');
  const { chromium, ...bundlers } = await measurePage(path.join(__dirname, '../..'));
  report.headline(
    ['A page that imports `rfft`', 'Gzipped', `First result, in Chromium ${parseInt(chromium)}`],
    Object.entries(bundlers).map(([bundler, { gzippedBytes, firstResultMs }]) => [
      `Built by ${bundler}`,
      `${round(gzippedBytes / 1e3)} kB`,
      `${round(firstResultMs)} ms`,
    ]),
  );
}

module.exports = async (report, { match }) => {
  const [rows, everyRow] = [[], []];
  for (const [name, sizes, shapes] of GROUPS) {
    for (const kind of ['complex', 'real']) {
      if (!match.test(`${name} ${sizes} ${kind}`)) continue;
      const leads = [];
      for (const shape of shapes) {
        report.progress(`${name} ${label({ kind, shape })}`);
        leads.push(await leadOver(name, { kind, shape }));
      }
      everyRow.push(...shapes.map((shape, i) => [name, label({ kind, shape }), ratio(leads[i])]));
      const least = Math.min(...leads);
      const where = label({ kind, shape: shapes[leads.indexOf(least)] }).split(' ')[1];
      const peer = `${name} (${PACKAGES[name].precision})`;
      rows.push([
        peer,
        `${kind}, ${sizes}`,
        ratio(geometricMean(leads)),
        `${ratio(least)} at ${where}`,
      ]);
    }
  }
  report.table(['Against', 'Transform', 'Speed'], everyRow);
  report.headline(['Against', 'Transforms', 'Geometric mean', 'Worst row'], rows);
  if (match.test('page')) await reportPage(report);
};
