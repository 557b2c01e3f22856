import assert from 'node:assert/strict';
import { GRAIN } from '../../../dist/mpi/reshape.js';
import { randomStream } from '../../support/random.mjs';
import { randomLayout } from '../layouts.mjs';
import { check, KINDS, spectrumShape } from './verify.mjs';

const SHAPES = [
  [12, 10],
  [2, 7],
  [1, 1],
  [7, 5, 9],
  [2, 3, 1],
  [5, 4, 3, 6],
];

export default {
  async 'slabs and pencils of 2 to 4 axes match one process'(world) {
    for (const [i, shape] of SHAPES.entries()) {
      // Jobs of odd and of even size take the precisions in turn.
      const precision = (i + world.size) % 2 === 0 ? 'double' : 'single';
      for (const decomposition of shape.length === 2 ? ['auto'] : ['slab', 'pencil']) {
        for (const kind of KINDS) await check(world, { shape, kind, decomposition, precision });
      }
    }
  },

  async "the caller's own boxes match one process"(world) {
    const random = randomStream(world.size);
    for (let run = 0; run < 12; run++) {
      const [shape, kind] = [SHAPES[run % 6], KINDS[Math.floor(run / 6)]];
      const decomposition = random() < 0 ? 'slab' : 'pencil';
      const own = (within) => randomLayout(within, world.size, random)[world.rank];
      const signalBox = (run + world.size) % 4 !== 0 ? own(shape) : undefined;
      const spectrumBox =
        (run + world.size) % 4 !== 1 ? own(spectrumShape({ shape, kind })) : undefined;
      const plan = await check(world, { shape, kind, decomposition, signalBox, spectrumBox });
      if (signalBox) assert.deepEqual(plan.signalBox, signalBox);
      if (spectrumBox) assert.deepEqual(plan.spectrumBox, spectrumBox);
    }
  },

  async 'batch axes are left alone, and cut first'(world) {
    const random = randomStream(world.size);
    for (const kind of KINDS) {
      const rows = await check(world, { shape: [12, 10], axes: [1], kind });
      assert.doesNotMatch(rows.explain(), /exchange/);
      for (const [shape, axes] of [
        [[12, 10], [0]],
        [
          [7, 5, 9],
          [-1, 0],
        ],
        [
          [2, 4, 3, 6],
          [1, 3, 2],
        ],
      ]) {
        const own = (within) => randomLayout(within, world.size, random)[world.rank];
        const descriptor = { shape, axes, kind, norm: 'ortho' };
        const boxes = { signalBox: own(shape), spectrumBox: own(spectrumShape(descriptor)) };
        await check(world, { ...descriptor, ...(random() < 0.5 && boxes) });
      }
    }
  },

  async 'exchanges in many rounds match one process'(world) {
    const usual = { ...GRAIN };
    Object.assign(GRAIN, { sliceBytes: 700, messageBytes: 1, runBytes: 1 });
    const random = randomStream(world.size);
    for (const kind of KINDS) {
      const shape = [11, 9, 10];
      const signalBox = randomLayout(shape, world.size, random)[world.rank];
      for (const descriptor of [
        { shape: [29, 41] },
        { shape, decomposition: 'pencil' },
        { shape, signalBox },
      ]) {
        const plan = await check(world, { ...descriptor, kind });
        if (world.size > 1 && !descriptor.signalBox) assert.match(plan.explain(), /in \d+ rounds/);
      }
    }
    Object.assign(GRAIN, usual);
  },
};
