// The FFT packages on npm, each in its own precision.
const { readFileSync } = require('node:fs');
const { checkLocally } = require('../../dist/bench/check');
const { enter } = require('../../dist/bench/entrant');
const { calling, timeInTurns } = require('../../dist/bench/timing');
const { importPeer, resolvePeer } = require('../peer');

let numpy;

/** Its default memory cannot hold a million points. */
async function importNumpy() {
  const np = await importPeer('numpy-ts');
  np.configureWasm({ maxMemory: 1500 * 2 ** 20 });
  return np;
}

// `prepare` returns a function that transforms `input`, and a way to read its result as pairs.
const PACKAGES = {
  'fft.js': {
    precision: 'double',
    async prepare({ kind, shape: [n] }, input) {
      const fft = new (await importPeer('fft.js')).default(n);
      const output = new Float64Array(2 * n);
      const run =
        kind === 'real'
          ? () => fft.realTransform(output, input)
          : () => fft.transform(output, input);
      return { run, read: () => output };
    },
  },
  'fourier-transform': {
    precision: 'double',
    async prepare({ shape: [n] }, input) {
      const { cfft } = await importPeer('fourier-transform');
      const [re, im] = [new Float64Array(n), new Float64Array(n)];
      // It works in place on planar data, so each run starts with a copy.
      const run = () => {
        for (let i = 0; i < n; i++) {
          re[i] = input[2 * i];
          im[i] = input[2 * i + 1];
        }
        cfft(re, im);
      };
      return { run, read: () => input.map((_, i) => (i % 2 ? im : re)[i >> 1]) };
    },
  },
  webfft: {
    precision: 'single',
    maxLength: 2 ** 17,
    async prepare({ shape: [n] }, input) {
      const fft = new (await importPeer('webfft')).default(n);
      let output;
      return { run: () => (output = fft.fft(input)), read: () => output };
    },
  },
  '@echogarden/pffft-wasm': {
    precision: 'single',
    async prepare({ kind, shape: [n] }, input) {
      const simd = '@echogarden/pffft-wasm/simd';
      const { default: instantiate } = await importPeer(simd);
      const wasm = await instantiate({
        wasmBinary: readFileSync(resolvePeer(simd).replace(/js$/, 'wasm')),
      });
      const FORWARD = 0;
      const setup = wasm._pffft_new_setup(n, Number(kind === 'complex'));
      const [from, to, work] = [0, 1, 2].map(() => wasm._pffft_aligned_malloc(8 * n));
      const [source, target] = [from, to].map(
        (at) => new Float32Array(wasm.HEAPF32.buffer, at, input.length),
      );
      const output = new Float32Array(input.length);
      // A caller's arrays are outside the module's memory, so the copies are part of the job.
      const run = () => {
        source.set(input);
        wasm._pffft_transform_ordered(setup, from, to, work, FORWARD);
        output.set(target);
      };
      // The Nyquist bin of a real transform is packed beside the first.
      const unpack = () => [output[0], 0, ...output.subarray(2), output[1], 0];
      return { run, read: kind === 'real' ? unpack : () => output };
    },
  },
  'numpy-ts': {
    precision: 'double',
    // At 44100 points it is off by 4e-8, a million times the rounding error.
    checkedAs: 'single',
    async prepare({ kind, shape }, input) {
      const np = await (numpy ??= importNumpy());
      const x = np.zeros(shape, kind === 'real' ? 'float64' : 'complex128');
      const name = `${kind === 'real' ? 'r' : ''}fft${shape.length > 1 ? shape.length : ''}`;
      let result;
      // It keeps its arrays in its module's memory, so here the input's copy is not counted.
      const run = () => {
        result?.dispose();
        result = np.fft[name](x);
      };
      return { load: () => x.data.set(input), run, read: () => result.data };
    },
  },
};

/** How many times as fast as a package a plan is. */
async function leadOver(name, { kind, shape }) {
  const { precision, checkedAs = precision, prepare } = PACKAGES[name];
  const workload = { kind, shape, precision };
  const own = enter(workload, { backend: 'builtin' });
  const { load, run, read } = await prepare(workload, own.input);
  const checked = { ...workload, precision: checkedAs };
  checkLocally(name, checked, own.input, () => (load?.(), run(), read()));
  load?.();
  const contenders = [own, calling(name, run)];
  // WebAssembly is optimised in the background, once it has run for a while.
  await timeInTurns(contenders, { batches: 3 });
  const [ours, theirs] = await timeInTurns(contenders, { batches: 15, batchMs: 5 });
  own.plan.dispose();
  return theirs.median / ours.median;
}

module.exports = { leadOver, PACKAGES };
