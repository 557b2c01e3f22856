import assert from 'node:assert/strict';
import { coded } from '../../support/assertions.mjs';
import { assertAllThrow } from './verify.mjs';

const around = ({ rank, size }) => [(rank + size - 1) % size, (rank + 1) % size];

export default {
  async 'halos pass both ways around a ring, whatever their type'(world) {
    const [left, right] = around(world);
    for (const method of ['sendReceive', 'sendReceiveAsync']) {
      for (const [Type, length] of [
        [Uint8Array, 3],
        [Float64Array, 300_001],
        [Int32Array, 0],
      ]) {
        // A halo, two parts of its own, and a halo.
        const field = new Type(4 * length);
        const part = (i) => field.subarray(i * length, (i + 1) * length);
        const values = (rank, i) => new Type(length).map((_, at) => at + 10 * rank + i);
        for (const i of [1, 2]) part(i).set(values(world.rank, i));
        await world[method]([
          { send: part(1), to: left, receive: part(3), from: right },
          { send: part(2), to: right, receive: part(0), from: left },
        ]);
        assert.deepEqual([part(0), part(3)], [values(left, 2), values(right, 1)]);
      }
    }
  },

  'a rank at a wall sends or receives nothing'(world) {
    const { rank, size } = world;
    const receive = BigInt64Array.of(-1n);
    const [from, to] = [rank > 0 ? rank - 1 : undefined, rank < size - 1 ? rank + 1 : undefined];
    world.sendReceive([{ send: BigInt64Array.of(BigInt(rank)), to, receive, from }]);
    assert.equal(receive[0], BigInt(rank - 1));
    world.sendReceive([]);
  },

  async 'transfers that do not match are refused on every rank, and write nothing'(world) {
    const [from, to] = around(world);
    const receive = new Float64Array(4);
    const usual = { send: new Float64Array(4).fill(1), to, receive, from };
    for (const [odd, message] of [
      [{ send: new Float64Array(5) }, /Float64Array\(5\) from .* not expected, .*\(4\) .* never/],
      [{ send: new BigInt64Array(4) }, /BigInt64Array\(4\) .* not expected/],
      [{ to: undefined }, /^transfers\[0]: .* is never sent/],
      [{ from: undefined }, /^transfers\[0]: .* is not expected/],
      [{ to: world.size }, /transfers\[0].to: expected/],
      [{ send: [1, 2, 3, 4] }, /transfers\[0].send: expected a typed array/],
      [{ send: receive }, /transfers\[0].receive: expected memory apart/],
      [{ recieve: receive }, /did you mean 'receive'/],
    ]) {
      const transfer = { ...usual, ...(world.rank === 0 && odd) };
      await assertAllThrow(world, () => world.sendReceive([transfer]), coded('INVALID', message));
    }
    await assertAllThrow(world, () => world.sendReceive(usual), coded('INVALID', /^transfers/));
    assert.deepEqual(receive, new Float64Array(4));

    const call = world.sendReceiveAsync([usual]);
    structuredClone(receive, { transfer: world.rank === 0 ? [receive.buffer] : [] });
    await assertAllThrow(world, () => call, coded('INVALID', /receive: .*detached/));
  },
};
