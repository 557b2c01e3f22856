// Each case needs two ranks or more. The last rank errs, and all must throw and then carry on.
import assert from 'node:assert/strict';
import { limits } from 'omnifft';
import { createDistributedPlan } from 'omnifft/mpi';
import { coded } from '../../support/assertions.mjs';
import { assertAllThrow, verify } from './verify.mjs';

const shape = [12, 6, 4];
const pick = (world, odd, usual) => (world.rank === world.size - 1 ? odd : usual);
const fromLast = (world, text) => new RegExp(`^rank ${world.size - 1}: ${text}`);

function rows(world, shift = 0) {
  const first = (12 / world.size) * world.rank;
  return { start: [first + pick(world, shift, 0), 0, 0], end: [first + 12 / world.size, 6, 4] };
}

export default {
  async 'descriptors that differ, or that one rank gets wrong'(world) {
    for (const [odd, expected] of [
      [{ shape: [12, 6, 5] }, /^shape: .* rank 0 gave \[12, 6, 4] and rank \d gave \[12, 6, 5]/],
      [{ axes: [1, 2] }, /^axes: the ranks differ/],
      [{ axes: [] }, fromLast(world, 'axes: expected at least one')],
      [{ kind: 'real' }, /^kind: the ranks differ/],
      [{ precision: 'single' }, /^precision: the ranks differ/],
      [{ norm: 'ortho' }, /^norm: the ranks differ/],
      [{ signalBox: rows(world) }, /^signalBox: .* gave none and rank \d gave a box/],
      [{ shape: [12] }, fromLast(world, 'shape: expected 2 to 4 axes')],
      [{ decompositon: 'slab' }, fromLast(world, ".*did you mean 'decomposition'")],
      [{ signalBox: { start: [0, 0, 0], end: [13, 6, 4] } }, fromLast(world, 'signalBox.end')],
    ]) {
      const create = () => createDistributedPlan(world, { shape, ...pick(world, odd, {}) });
      await assertAllThrow(world, create, coded('INVALID', expected));
    }
    assert.throws(() => createDistributedPlan({ shape }), coded('INVALID', /^communicator/));
  },

  async 'boxes that overlap or leave a gap'(world) {
    const create = (boxes) => () => createDistributedPlan(world, { shape, ...boxes });
    const overlap = new RegExp(`^signalBox: .* ${world.size - 2} and ${world.size - 1} overlap`);
    await assertAllThrow(world, create({ signalBox: rows(world, -1) }), coded('INVALID', overlap));
    const gap = new RegExp(`^spectrumBox: .* gap at \\[${12 - 12 / world.size}, 0, 0]`);
    await assertAllThrow(world, create({ spectrumBox: rows(world, 1) }), coded('INVALID', gap));
  },

  async 'a plan that is too large, for all ranks or for one'(world) {
    const huge = () => createDistributedPlan(world, { shape: [4096, 4096, 4096] });
    await assertAllThrow(world, huge, coded('LIMIT', /more ranks/));
    const { planBytes } = limits;
    limits.configure({ planBytes: pick(world, 1, planBytes) });
    const create = () => createDistributedPlan(world, { shape });
    await assertAllThrow(world, create, coded('LIMIT', fromLast(world, 'the plan needs')));
    limits.configure({ planBytes });
  },

  async 'a bad array on one rank, which leaves every output as it was'(world) {
    const plan = createDistributedPlan(world, { shape });
    const [signal, spectrum] = [plan.createSignal().fill(1), plan.createSpectrum().fill(7)];
    const both = new Float64Array(signal.length + spectrum.length);
    for (const method of ['forward', 'forwardAsync']) {
      for (const [odd, expected] of [
        [[signal.subarray(1), spectrum], 'input: expected at least'],
        [[signal, spectrum.subarray(1)], 'output: expected at least'],
        [[Float32Array.from(signal), spectrum], 'input: expected a Float64Array'],
        [[undefined, spectrum], 'input: expected'],
        [[both, both.subarray(1)], 'output: expected memory apart'],
      ]) {
        const call = () => plan[method](...pick(world, odd, [signal, spectrum]));
        await assertAllThrow(world, call, coded('INVALID', fromLast(world, expected)));
      }
    }
    assert.ok(spectrum.every((value) => value === 7));
    await verify(world, plan);
  },

  async 'an output that is detached in flight'(world) {
    const plan = createDistributedPlan(world, { shape });
    const spectrum = plan.createSpectrum();
    const call = plan.forwardAsync(plan.createSignal(), spectrum);
    structuredClone(spectrum, { transfer: pick(world, [spectrum.buffer], []) });
    await assertAllThrow(world, () => call, coded('INVALID', fromLast(world, 'output: .*detach')));
  },

  async 'a queued call that one rank aborts'(world) {
    const plan = createDistributedPlan(world, { shape });
    const controller = new AbortController();
    const call = plan.forwardAsync(plan.createSignal(), undefined, { signal: controller.signal });
    if (pick(world, true, false)) controller.abort();
    await assertAllThrow(world, () => call, { name: 'AbortError', code: 'ABORT_ERR' });
  },

  async 'calls that differ'(world) {
    const [plan, other] = [0, 1].map(() => createDistributedPlan(world, { shape }));
    const [x, y] = [plan.createSignal(), plan.createSpectrum()];
    const { length: points } = plan.indices('signal');
    for (const [call, expected] of [
      [() => pick(world, plan, other).forward(x), /plan \d+'s forward.*plan \d+'s forward/],
      [() => (pick(world, true) ? plan.backward(y) : world.barrier()), /barrier.*backward/],
      [() => plan.gather('signal', x, { root: pick(world, 1, 0) }), /root: 0.*root: 1/],
      [() => plan.scatter('signal', x), /^rank 0: global: expected at least/],
      [() => plan.transpose('signal', pick(world, new Int8Array(points), x)), /Float64.*Int8/],
      [() => plan.transpose('signal', pick(world, x.subarray(points), x)), /values per point/],
      [() => plan.transpose('signal', pick(world, x.subarray(1), x)), fromLast(world, 'local')],
      [() => world.allReduce(pick(world, [1, 2], [1])), /Array\(1\).*Array\(2\)/],
      [() => world.allReduce(pick(world, '1', 1)), fromLast(world, 'value')],
      [() => world.split(pick(world, -1, 0)), fromLast(world, 'color')],
    ]) {
      await assertAllThrow(world, call, coded('INVALID', expected));
    }
    pick(world, plan, other).dispose();
    await assertAllThrow(world, () => plan.forward(x), coded('DISPOSED', fromLast(world, 'the')));
  },

  async 'a blocking call that one rank makes before its async calls have ended'(world) {
    const first = world.barrierAsync();
    if (pick(world, false, true)) await first;
    assert.throws(() => world.barrier(), coded('INVALID', /barrier cannot block/));
    await world.barrierAsync();
  },
};
