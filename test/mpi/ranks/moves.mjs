import assert from 'node:assert/strict';
import { createDistributedPlan, init } from 'omnifft/mpi';
import { coded } from '../../support/assertions.mjs';
import { noise, randomStream } from '../../support/random.mjs';
import { randomLayout } from '../layouts.mjs';
import { cut, spectrumShape, verify } from './verify.mjs';

const pointsOf = (shape) => shape.reduce((a, b) => a * b);

function plans(world, kind) {
  const signalBox = randomLayout([5, 4, 7], world.size, randomStream(3))[world.rank];
  return [
    { shape: [2, 9], precision: 'single' },
    { shape: [5, 4, 7], signalBox },
    { shape: [3, 4, 2, 6], decomposition: 'pencil' },
  ].map((descriptor) => createDistributedPlan(world, { ...descriptor, kind }));
}

async function checkMoves(world, plan, side, suffix) {
  const { shape: signalShape, kind, precision } = plan.descriptor;
  const shape = side === 'signal' ? signalShape : spectrumShape(plan.descriptor);
  const width = side === 'signal' && kind === 'real' ? 1 : 2;
  const global = noise(pointsOf(shape) * width, { precision });
  const local = cut(global, shape, plan.boxOf(side));
  for (const root of [undefined, world.size - 1]) {
    const onRoot = world.rank === (root ?? 0) ? global : undefined;
    assert.deepEqual(await plan[`scatter${suffix}`](side, onRoot, { root }), local);
    assert.deepEqual(await plan[`gather${suffix}`](side, local, { root }), onRoot);
  }
  assert.deepEqual(await plan[`allGather${suffix}`](side, local), global);
  const positions = Float64Array.from({ length: pointsOf(shape) }, (_, i) => i);
  assert.deepEqual(plan.indices(side), cut(positions, shape, plan.boxOf(side)));
}

export default {
  async 'scatter, gather, allGather and indices follow the boxes'(world) {
    for (const plan of [...plans(world, 'complex'), ...plans(world, 'real')]) {
      await checkMoves(world, plan, 'signal', '');
      await checkMoves(world, plan, 'spectrum', 'Async');
    }
    await checkMoves(world, createDistributedPlan(world, { shape: [301, 300] }), 'spectrum', '');
  },

  'boxOf tells every rank the box of every other'(world) {
    const plan = plans(world, 'real')[2];
    for (let rank = 0; rank < world.size; rank++) {
      const own = [...plan.spectrumBox.start, ...plan.spectrumBox.end];
      const told = world.allReduce(own.map((n) => (rank === world.rank ? n : 0)));
      const { start, end } = plan.boxOf('spectrum', rank);
      assert.deepEqual([...start, ...end], [...told]);
    }
    assert.throws(() => plan.boxOf('signal', world.size), coded('INVALID', /^rank/));
    assert.throws(() => plan.indices(), coded('INVALID', /^side/));
  },

  async 'transpose moves any typed array, with any number of values per point'(world) {
    for (const plan of plans(world, 'complex')) {
      const { shape } = plan.descriptor;
      for (const [Type, width, value] of [
        [Uint8Array, 3, (i) => i % 251],
        [Int32Array, 1, (i) => -i],
        [BigUint64Array, 5, (i) => 2n ** 63n + BigInt(i)],
      ]) {
        const global = Type.from({ length: pointsOf(shape) * width }, (_, i) => value(i));
        const signal = cut(global, shape, plan.signalBox);
        const spectrum = cut(global, shape, plan.spectrumBox);
        assert.deepEqual(plan.transpose('signal', signal), spectrum);
        assert.deepEqual(await plan.transposeAsync('spectrum', spectrum), signal);
      }
    }
  },

  'a real plan transposes the points of either side, and back'(world) {
    for (const plan of plans(world, 'real')) {
      for (const [points, other] of [
        ['signal', 'spectrum'],
        ['spectrum', 'signal'],
      ]) {
        const shape = points === 'signal' ? plan.descriptor.shape : spectrumShape(plan.descriptor);
        const global = Int16Array.from({ length: 2 * pointsOf(shape) }, (_, i) => i);
        const local = cut(global, shape, plan.boxOf(points));
        const moved = plan.transpose(points, local);
        assert.deepEqual(moved, cut(global, shape, plan.boxOf(other, world.rank, { points })));
        assert.equal(world.allReduce(moved.length), global.length);
        assert.deepEqual(plan.transpose(other, moved, { points }), local);
      }
    }
  },

  async 'allReduce combines numbers and arrays'(world) {
    const { rank, size } = world;
    assert.equal(init(), world);
    assert.equal(world.allReduce(rank + 1), (size * (size + 1)) / 2);
    assert.equal(world.allReduce(2, 'product'), 2 ** size);
    assert.deepEqual(world.allReduce([rank, -rank - 1], 'min'), Float64Array.of(0, -size));
    assert.deepEqual(world.allReduce([]), new Float64Array(0));
    const most = await world.allReduceAsync(Int8Array.of(rank), 'max');
    assert.deepEqual(most, Float64Array.of(size - 1));
  },

  async 'the parts of a split run plans of their own'(world) {
    const color = world.rank % 2;
    const part = world.split(color, -world.rank);
    assert.equal(part.size, Math.ceil((world.size - color) / 2));
    assert.equal(part.rank, part.size - 1 - Math.floor(world.rank / 2));
    const plan = createDistributedPlan(part, { shape: [5 + color, 6, 4] });
    await verify(part, plan);
    part.dispose();
    part.dispose();
    assert.throws(() => plan.forward(plan.createSignal()), coded('DISPOSED', /communicator/));
    world.split(color).barrier(); // left open, for the exit to close
  },

  async 'the event loop runs while an async call waits for a peer'(world) {
    if (world.rank === 0 && world.size > 1) await new Promise((wake) => setTimeout(wake, 100));
    let turned = false;
    setImmediate(() => (turned = true));
    await world.barrierAsync();
    if (world.rank > 0) assert.ok(turned);
  },
};
