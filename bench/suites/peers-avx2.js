// The powers of two of `peers`, with both sides held to AVX2, as on most laptops.
process.env.OMNIFFT_ISA = 'avx2';
const peers = require('./peers');

module.exports = (report, options) => peers(report, { ...options, brief: true });
