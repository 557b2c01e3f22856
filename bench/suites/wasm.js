// The engine as WebAssembly beside the packages that a page could use instead, with the copies counted.
process.env.OMNIFFT_HOST = 'wasm';
const { geometricMean } = require('../../dist/bench/timing');
const { leadOver, PACKAGES } = require('../peers/packages');
const { ratio } = require('../report');
const { label, powersOfTwo } = require('../workloads');

const lines = (lengths) => lengths.map((n) => [n]);
const GROUPS = [
  ['@echogarden/pffft-wasm', '256 to 2^20', lines(powersOfTwo(8, 20))],
  ['fft.js', '256 to 2^20', lines(powersOfTwo(8, 20))],
  ['numpy-ts', 'smooth, 400 to 10^6', lines([400, 1000, 1920, 6561, 44100, 48000, 1e6])],
  ['numpy-ts', 'primes, 257 to 10^6', lines([257, 1009, 4099, 13709, 65537, 1000003])],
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

module.exports = async (report, { match }) => {
  const rows = [];
  for (const [name, sizes, shapes] of GROUPS) {
    for (const kind of ['complex', 'real']) {
      if (!match.test(`${name} ${sizes} ${kind}`)) continue;
      const leads = [];
      for (const shape of shapes) {
        report.progress(`${name} ${label({ kind, shape })}`);
        leads.push(await leadOver(name, { kind, shape }));
      }
      console.error(name, kind, leads.map(ratio).join(' '));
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
  report.table(['Against', 'Transforms', 'Geometric mean', 'Worst row'], rows);
};
