// The raw module, with the values that lib/mpi would never give it. Each rank works alone.
import assert from 'node:assert/strict';
import { mpi } from '../../../dist/mpi/native.js';
import { coded } from '../../support/assertions.mjs';
import { randomStream } from '../../support/random.mjs';

const NONE = new Uint8Array(0);
const WORLD = 0;

/** Two rows of three points, from a 4 x 5 array. */
const table = (peer = 0) => Float64Array.of(1, 1, 4, 5, peer, 0, 0, 2, 2, 1, 1, 2, 3);
const shared = (bytes) => new Uint8Array(new SharedArrayBuffer(bytes));
const exchangeArguments = (handle) => [
  ...[undefined, handle, 8],
  ...[new Float64Array(20).fill(1), table(), NONE],
  ...[new Float64Array(20), table(), NONE],
];

export default {
  'the native exchange refuses blocks that leave their arrays'(world) {
    const { handle } = mpi().split(undefined, WORLD, world.rank, 0);
    const valid = exchangeArguments(handle);
    const refuses = (position, value, code = 'INVALID') =>
      assert.throws(() => mpi().exchange(...valid.with(position, value)), coded(code));

    for (const position of [3, 6]) {
      for (const array of [new Float64Array(19), NONE, null, {}, 'text']) refuses(position, array);
      for (let cell = 0; cell < 13; cell++) {
        for (const value of [-1, 0.5, NaN, 21, 2 ** 32, 2 ** 64, Infinity]) {
          refuses(position + 1, table().with(cell, value));
        }
      }
      refuses(position + 1, table().subarray(1));
      refuses(position + 1, Float64Array.of(...table(), ...table().subarray(4)));
    }
    for (const pointBytes of [0, 9, -8, 2 ** 31, '8']) refuses(2, pointBytes);
    refuses(7, table().with(12, 2)); // not what it sends itself
    refuses(6, valid[3]);
    refuses(0, () => {}); // async, on memory that could be detached
    refuses(1, 10_000, 'DISPOSED');
    assert.ok(valid[6].every((value) => value === 0));

    mpi().exchange(...valid);
    assert.equal(valid[6].join(''), '00000000000011100111');
    mpi().release(handle);
    refuses(1, handle, 'DISPOSED');
  },

  'the native exchange checks its staging areas'(world) {
    if (world.size === 1) return;
    const sending = (staging) =>
      exchangeArguments(WORLD)
        .with(4, table((world.rank + 1) % world.size))
        .with(5, staging);
    assert.throws(() => mpi().exchange(...sending(NONE)), coded('INVALID', /gaps/));
    assert.throws(() => mpi().exchange(...sending(shared(47))), coded('INVALID', /short/));
  },

  'random tables never write outside the target'(world) {
    const { handle } = mpi().split(undefined, WORLD, world.rank, 0);
    const random = randomStream(5);
    const below = (n) => Math.floor(((random() + 1) / 2) * n);
    const memory = new Float64Array(60);
    let accepted = 0;
    for (let run = 0; run < 300; run++) {
      const mutant = table().with(below(13), below(6)).with(below(13), below(6));
      const args = exchangeArguments(handle).with(6, memory.subarray(20, 40));
      try {
        mpi().exchange(...args.with(4, mutant).with(7, mutant));
        accepted++;
      } catch (error) {
        assert.equal(error.code, 'ERR_FFT_INVALID');
      }
    }
    assert.ok(accepted > 0);
    assert.ok([...memory.subarray(0, 20), ...memory.subarray(40)].every((value) => value === 0));
    mpi().release(handle);
  },

  async 'the native module takes one call at a time'() {
    assert.throws(() => mpi().start(0), coded('UNSUPPORTED', /already/));
    await new Promise((done) => {
      mpi().allGather(done, WORLD, 'text');
      assert.throws(() => mpi().allGather(undefined, WORLD, ''), coded('INVALID', /in flight/));
      assert.throws(() => mpi().finalize(), coded('INVALID', /in flight/));
    });
  },
};
