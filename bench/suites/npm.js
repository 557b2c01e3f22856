// The addon beside the FFT packages on npm, on complex powers of two.
const { geometricMean } = require('../../dist/bench/timing');
const { leadOver, PACKAGES } = require('../peers/packages');
const { ratio } = require('../report');
const { powersOfTwo } = require('../workloads');

const NAMES = ['fft.js', 'fourier-transform', 'webfft', '@echogarden/pffft-wasm'];

module.exports = async (report) => {
  const lengths = powersOfTwo(8, 20);
  const columns = [];
  for (const name of NAMES) {
    const leads = [];
    for (const n of lengths.filter((length) => length <= (PACKAGES[name].maxLength ?? Infinity))) {
      report.progress(`${name} ${n}`);
      leads.push(await leadOver(name, { kind: 'complex', shape: [n] }));
    }
    columns.push(leads);
  }
  report.table(
    ['n', ...NAMES.map((name) => `${name} (${PACKAGES[name].precision})`)],
    [
      ...lengths.map((n, i) => [n, ...columns.map((leads) => (leads[i] ? ratio(leads[i]) : ''))]),
      ['Geometric mean', ...columns.map((leads) => ratio(geometricMean(leads)))],
    ],
  );
};
