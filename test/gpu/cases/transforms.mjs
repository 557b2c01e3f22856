// The conformance suite's checks, with every array on the device.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { array, complex, createPlan, rfft2 } from 'omnifft';
import { descriptors } from '../../conformance/arbitraries.mjs';
import pitfalls from '../../conformance/cases/pitfalls.mjs';
import { verify } from '../../conformance/verify.mjs';
import { assertClose, coded } from '../../support/assertions.mjs';
import { noise } from '../../support/random.mjs';

const RUNS = Number(process.env.OMNIFFT_TEST_RUNS ?? 150);

/** The operands come back whole, so `verify` sees a spoilt input or gap. */
function verifyOnDevice(gpu, descriptor, seed = 1) {
  const run = (plan, direction, operands) => {
    const arrays = operands.map((operand) => gpu.upload(operand));
    if (descriptor.workspace === 'external') plan.setWorkspace(gpu.workspace(plan));
    assert.equal(plan[direction](...arrays), arrays.at(-1));
    operands.forEach((operand, i) => arrays[i].copyTo(operand));
    gpu.dispose();
    return operands.at(-1);
  };
  return verify({ ...descriptor, backend: gpu.backend }, { seed, run });
}

function holdsForRandom(gpu, kind, numRuns) {
  const supported = descriptors([kind]).filter(
    (d) => d.storage === 'interleaved' && ['half', 'ccs'].includes(d.packFormat),
  );
  const property = fc.asyncProperty(supported, fc.nat(), (d, seed) => verifyOnDevice(gpu, d, seed));
  const seed = Number(process.env.OMNIFFT_TEST_SEED ?? 2026);
  return fc.assert(property, { seed, numRuns, includeErrorInReport: true });
}

export default {
  'random complex descriptors': (gpu) => holdsForRandom(gpu, 'complex', RUNS),
  'random real descriptors': (gpu) => holdsForRandom(gpu, 'real', 2 * RUNS),

  ...Object.fromEntries(
    Object.keys(pitfalls()).map((name) => [
      name,
      (gpu) => pitfalls(gpu.backend, (descriptor) => verifyOnDevice(gpu, descriptor))[name](),
    ]),
  ),

  async 'columns, middle axes, padded rows, odd distances and sliding windows'(gpu) {
    const layouts = [
      { shape: [24, 20], axes: [0] },
      { shape: [3, 21, 5], axes: [1] },
      { shape: [4, 6, 20], axes: [1, 2], placement: 'in-place' },
      { shape: [6, 20], strides: { signal: [48, 2], spectrum: [63, 3] } },
      { shape: [5, 20], axes: [1], strides: { signal: [23, 1], spectrum: [21, 1] } },
      { shape: [7, 20], axes: [1], direction: 'forward', strides: { signal: [5, 1] } },
      { shape: [7, 20], axes: [1], direction: 'forward', strides: { signal: [0, 1] } },
    ];
    for (const layout of layouts) {
      for (const kind of ['complex', 'real']) {
        for (const norm of ['none', 'ortho']) await verifyOnDevice(gpu, { ...layout, kind, norm });
      }
    }
  },

  async 'c2r ignores Im(DC) and Im(Nyquist) at the lengths where cuFFT does not'(gpu) {
    for (const shape of [8192, 16384]) {
      await verifyOnDevice(gpu, { shape, kind: 'real', direction: 'backward' });
    }
  },

  'arrays that have a shape must agree with the plan'(gpu) {
    const plan = gpu.plan({ shape: [4, 6], kind: 'real' });
    const x = array(noise(24), { shape: [4, 6] });
    const [signal, spectrum] = [gpu.upload(x), gpu.zeros([4, 4], { dtype: 'complex128' })];
    assertClose(plan.forward(signal, spectrum).toHost(), rfft2(x, { backend: 'builtin' }));
    const refuses = (input, output, message) =>
      assert.throws(() => plan.forward(input, output), coded('INVALID', message));
    refuses(gpu.zeros([6, 4]), spectrum, /^input: .*shape \[4, 6\]/);
    refuses(gpu.zeros(24, { dtype: 'float32' }), spectrum, /^input: expected dtype 'float64'/);
    refuses(signal, gpu.zeros([4, 4]), /^output: expected dtype 'complex128'/);
    refuses(gpu.zeros(23), spectrum, /^input: expected at least 24 numbers/);
    refuses(signal, gpu.zeros(31), /^output: expected at least 32 numbers/);
    refuses(signal, undefined, /^output: expected a device array/);
    refuses(signal, plan.createSpectrum(), /^output: expected a device array/);
    refuses(x, spectrum, /^input: expected a device array/);
    const both = gpu.zeros(32);
    refuses(both, both, /^output: overlaps input/);
  },

  async 'what the vendor cannot do is refused, and still works on host arrays'(gpu) {
    for (const [field, descriptor] of [
      ['kind', { kind: 'dct2' }],
      ['storage', { storage: 'planar' }],
      ...['perm', 'pack', 'full'].map((packFormat) => ['packFormat', { kind: 'real', packFormat }]),
    ]) {
      const plan = gpu.plan({ shape: 8, ...descriptor });
      const [input, output] = [gpu.zeros(16), gpu.zeros(16)];
      const refusal = coded('UNSUPPORTED', new RegExp(`^${field}: .* device arrays`));
      assert.throws(() => plan.forward(input, output), refusal);
      await assert.rejects(plan.forwardAsync(input), refusal);
      assert.match(plan.explain(), new RegExp(`^${field}: .* not supported on device`, 'm'));
      await verify({ shape: 8, ...descriptor, backend: gpu.backend });
    }
  },

  'a CPU plan takes no device array and no stream'(gpu) {
    const plan = gpu.own(createPlan({ shape: 4, backend: 'builtin' }));
    const refusal = coded('UNSUPPORTED', /'builtin' runs on the CPU/);
    assert.throws(() => plan.forward(gpu.zeros(8), gpu.zeros(8)), refusal);
    const options = { stream: gpu.stream() };
    assert.throws(() => plan.forward(plan.createSignal(), plan.createSpectrum(), options), refusal);
  },

  async 'async calls allocate a missing output, and keep the order in which they were made'(gpu) {
    const { plan, signal, input, output, expected } = gpu.problem(100);
    const calls = [plan.forwardAsync(input), plan.forwardAsync(input, output)];
    const restored = plan.backwardAsync(output, input.copyFrom(complex(new Float64Array(200))));
    const [made, given] = await Promise.all(calls);
    assert.equal(given, output);
    assert.deepEqual([gpu.own(made).dtype, made.shape], ['complex128', [100]]);
    assertClose(made.toHost(), expected);
    assertClose(await (await restored).toHostAsync(), signal);
  },

  async 'a signal that has fired stops a call before it is queued'(gpu) {
    const { plan, input, output } = gpu.problem(20);
    const signal = AbortSignal.abort();
    await assert.rejects(plan.forwardAsync(input, output, { signal }), { name: 'AbortError' });
    await assert.rejects(plan.forwardAsync(input, { signal }), { name: 'AbortError' });
    await assert.rejects(output.toHostAsync({ signal }), { name: 'AbortError' });
    assert.deepEqual(output.toHost().data, new Float64Array(40));
  },
};
