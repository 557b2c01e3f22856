// Routes and schedules, with no MPI.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { flatIndices, isEmpty, meets, volumeOf, wholeBox } from '../../dist/mpi/box.js';
import { checkTiling, gridLayout, sameLayout, wholeAxes } from '../../dist/mpi/layout.js';
import { GRAIN, planReshape, roundsOf } from '../../dist/mpi/reshape.js';
import { countSent, scheduleTransform } from '../../dist/mpi/schedule.js';
import { chooseRoute, spectrumShapeOf } from '../../dist/mpi/stages.js';
import { randomStream } from '../support/random.mjs';
import { randomLayout } from './layouts.mjs';

const sum = (values) => values.reduce((a, b) => a + b, 0);

function geometries(minRanks, maxRanks, maxLength) {
  return fc
    .record({
      ranks: fc.integer({ min: minRanks, max: maxRanks }),
      shape: fc.array(fc.integer({ min: 1, max: maxLength }), { minLength: 2, maxLength: 4 }),
      kind: fc.constantFrom('complex', 'real'),
      decomposition: fc.constantFrom('auto', 'slab', 'pencil'),
      own: fc.subarray(['signal', 'spectrum']),
      order: fc.oneof(fc.constant([]), fc.shuffledSubarray([0, 1, 2, 3])),
      seed: fc.nat(),
    })
    .map(({ own, order, seed, ...geometry }) => {
      const random = randomStream(seed);
      const all = [...geometry.shape.keys()];
      const some = order.filter((axis) => axis < all.length);
      geometry.axes = some.length > 0 ? some : all;
      const shapes = { signal: geometry.shape, spectrum: spectrumShapeOf(geometry) };
      for (const side of own) geometry[side] = randomLayout(shapes[side], geometry.ranks, random);
      return geometry;
    });
}

function checkRoute(geometry) {
  const { stages } = chooseRoute(geometry);
  const shapeOf = ({ width }) => (width === 1 ? geometry.shape : spectrumShapeOf(geometry));
  assert.deepEqual(stages.flatMap(({ axes }) => axes).sort(), geometry.axes.toSorted());
  stages.forEach(({ axes, signal, spectrum }, i) => {
    checkTiling('stage', signal.layout, shapeOf(signal));
    assert.ok(axes.every((axis) => wholeAxes(signal.layout, shapeOf(signal)).includes(axis)));
    if (signal.width === 1) assert.equal(spectrum.width === 2, axes.length > 0);
    if (i > 0) assert.ok(!sameLayout(stages[i - 1].spectrum.layout, signal.layout));
  });
  if (geometry.signal) assert.deepEqual(stages[0].signal.layout, geometry.signal);
  if (geometry.spectrum) assert.ok(sameLayout(stages.at(-1).spectrum.layout, geometry.spectrum));
  else assert.ok(stages.at(-1).axes.length > 0);
  return stages;
}

/** What one rank sends is what its peer expects, in the same round and group, and nothing is lost. */
function checkMessages(reshape, rank) {
  const rounds = roundsOf(reshape, rank);
  const volume = (list) =>
    sum(rounds.flatMap((round) => round[list]).map(({ box }) => volumeOf(box)));
  assert.equal(volume('sends'), volumeOf(reshape.from[rank]));
  assert.equal(volume('receives'), volumeOf(reshape.to[rank]));
  const peers = [...new Set(rounds.flatMap(({ sends }) => sends.map((send) => send.rank)))];
  assert.ok(peers.every((peer) => reshape.groups[peer] === reshape.groups[rank]));
  for (const peer of peers.slice(0, 3)) {
    const boxWith = (messages, other) => messages.find((message) => message.rank === other)?.box;
    assert.deepEqual(
      roundsOf(reshape, peer).map(({ receives }) => boxWith(receives, rank)),
      rounds.map(({ sends }) => boxWith(sends, peer)),
    );
  }
}

/**
 * Plays every rank's schedule on points that carry their own index and the axes done so far.
 * Returns the output of each rank.
 */
function simulate(schedules, inputs, outputLengths) {
  const memories = inputs.map((input) => ({ input, first: [], second: [], slice: [], output: [] }));
  const queues = schedules.map(({ passes }) => passes.flatMap(({ steps }) => steps));
  const write = (rank, area, at, point) => {
    const length = area === 'output' ? outputLengths[rank] : schedules[rank].lengths[area];
    assert.ok(2 * at < length, `${area} is too short`);
    memories[rank][area][at] = point;
  };
  const positions = ({ start, end }, box) => {
    const shift = (corner) => corner.map((index, axis) => index - start[axis]);
    return flatIndices({ start: shift(box.start), end: shift(box.end) }, shift(end));
  };
  const transform = (rank, { shape, axes, from, to }) => {
    for (const flat of flatIndices(wholeBox(shape), shape)) {
      const index = shape.map((n, axis) => Math.floor(flat / to.strides[axis]) % n);
      const at = from.offset / 2 + sum(index.map((i, axis) => i * from.strides[axis]));
      const [name, done] = memories[rank][from.area][at];
      write(rank, to.area, flat, [name, [...done, ...axes].sort()]);
    }
  };
  for (;;) {
    const exchanges = queues.map((queue, rank) => {
      while (queue[0]?.op === 'transform') transform(rank, queue.shift());
      return queue.shift();
    });
    if (exchanges.every((step) => !step)) return memories.map(({ output }) => output);
    exchanges.forEach(({ received }, rank) => {
      for (const { rank: peer, box } of received.messages) {
        const { sent } = exchanges[peer];
        assert.deepEqual(sent.messages.find((message) => message.rank === rank).box, box);
        const sources = positions(sent.frame, box);
        positions(received.frame, box).forEach((at, i) => {
          write(rank, received.area, at, memories[peer][sent.area][sources[i]]);
        });
      }
    });
  }
}

function scheduleOf(geometry, direction = 'forward', rank = 0) {
  const axes = [...geometry.shape.keys()];
  const { stages } = chooseRoute({ axes, kind: 'complex', decomposition: 'auto', ...geometry });
  return scheduleTransform(stages, direction, { rank, bytesPerNumber: 8, grain: GRAIN });
}

describe('a route', () => {
  test('does each axis once, where it is whole, and has no reshape that changes nothing', () => {
    fc.assert(
      fc.property(geometries(1, 24, 12), (g) => void checkRoute(g)),
      { numRuns: 300 },
    );
  });

  test('holds for thousands of ranks, whose messages match', () => {
    const property = fc.property(geometries(1000, 4096, 200), fc.nat(), (geometry, pick) => {
      const stages = checkRoute(geometry);
      stages.slice(1).forEach(({ signal }, i) => {
        const grain = { ...GRAIN, sliceBytes: 2 ** 16, messageBytes: 2 ** 12 };
        const reshape = planReshape(
          stages[i].spectrum.layout,
          signal.layout,
          stages[i].axes,
          16,
          grain,
        );
        checkMessages(reshape, pick % geometry.ranks);
        checkMessages(
          reshape,
          reshape.from.findIndex((box) => !isEmpty(box)),
        );
      });
    });
    fc.assert(property, { numRuns: 5 });
  });

  const cube = [16, 16, 16];
  const grid = (...counts) => gridLayout(cube, counts, 8);
  test.for([
    ['one rank', { ranks: 1 }, ['0,1,2']],
    ['slabs', { ranks: 8 }, ['1,2', '0']],
    ['more ranks than slabs', { ranks: 64 }, ['2', '1', '0']],
    ['a short first axis', { ranks: 8, shape: [2, 64, 64] }, ['0,2', '1']],
    ['4-D pencils', { ranks: 4, shape: [8, 8, 8, 8], decomposition: 'pencil' }, ['2,3', '0,1']],
    ['a spectrum like the signal', { ranks: 8, spectrum: grid(8, 1, 1) }, ['1,2', '0', '']],
    ['a spectrum that fits the last stage', { ranks: 8, spectrum: grid(1, 2, 4) }, ['1,2', '0']],
    ['a batch', { ranks: 8, axes: [0, 2] }, ['0,2']],
    ['a batch that is too short', { ranks: 8, shape: [2, 64, 64], axes: [1, 2] }, ['2', '1']],
    ['bricks', { ranks: 8, signal: grid(2, 2, 2), spectrum: grid(2, 2, 2) }, ['', '1,2', '0', '']],
    ['real rows that are cut', { ranks: 8, kind: 'real', signal: grid(1, 1, 8) }, ['', '1,2', '0']],
  ])('for %s', ([, geometry, axes]) => {
    const { passes } = scheduleOf({ shape: cube, ...geometry });
    expect(passes.map((pass) => pass.axes.join())).toEqual(axes);
  });
});

describe('a schedule', () => {
  test('brings every point to its place, transformed once along each axis', () => {
    const grain = { sliceBytes: 64, messageBytes: 1, runBytes: 1 };
    const directions = fc.constantFrom('forward', 'backward');
    const property = fc.property(geometries(1, 12, 6), directions, (given, direction) => {
      fc.pre(given.kind === 'complex');
      const { shape, ranks } = given;
      const { stages } = chooseRoute(given);
      const sides = [stages[0].signal.layout, stages.at(-1).spectrum.layout];
      const [from, to] = direction === 'forward' ? sides : sides.reverse();
      const points = (box, done) => Array.from(flatIndices(box, shape), (name) => [name, done]);
      const outputs = simulate(
        Array.from({ length: ranks }, (_, rank) =>
          scheduleTransform(stages, direction, { rank, bytesPerNumber: 8, grain }),
        ),
        from.map((box) => points(box, [])),
        to.map((box) => 2 * volumeOf(box)),
      );
      assert.deepEqual(
        outputs,
        to.map((box) => points(box, given.axes.toSorted())),
      );
    });
    fc.assert(property, { numRuns: 150 });
  });

  test('exchanges pencils within the rows, then the columns, of the grid', () => {
    const { passes } = scheduleOf({ shape: [60, 60, 60], ranks: 12, decomposition: 'pencil' });
    const [rows, columns] = passes.slice(0, 2).map(({ reshape }) => reshape);
    expect(rows.groups).toEqual([0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3]);
    expect(columns.groups).toEqual([0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1, 2]);
    expect(rows.to.filter((box) => meets(box, rows.from[0]))).toHaveLength(3);
  });

  test.for([
    [[128, 128, 128], 2, 'slab'],
    [[256, 256, 256], 2, 'slab'],
    [[256, 256, 256], 4, 'pencil'],
    [[4096, 4096], 4, 'slab'],
  ])(
    'for %j on %i ranks as %ss holds at most 3.5 times its data',
    ([shape, ranks, decomposition]) => {
      const slabs = gridLayout(
        shape,
        shape.map((_, axis) => (axis === 0 ? ranks : 1)),
        ranks,
      );
      for (const spectrum of [undefined, slabs]) {
        for (const direction of ['forward', 'backward']) {
          const { lengths } = scheduleOf({ shape, ranks, decomposition, spectrum }, direction);
          expect(2 + sum(Object.values(lengths)) / (2 * volumeOf(slabs[0]))).toBeLessThan(3.5);
        }
      }
    },
  );
});

test("the manual's table for 1024³ is what the schedules give", () => {
  const mebibytes = (numbers) => String(Number((numbers / 2 ** 17).toFixed(1)));
  const computed = [8, 64, 512, 1024, 2048, 4096].flatMap((ranks) =>
    (ranks <= 1024 ? ['slab', 'pencil'] : ['pencil']).map((decomposition) => {
      const geometry = { shape: [1024, 1024, 1024], ranks, decomposition };
      const { passes, lengths } = scheduleOf(geometry);
      const { messages, numbers } = countSent(passes, 0);
      const grid = passes[0].box.end.map((n) => 1024 / n).join(' x ');
      const rounds = passes.slice(0, -1).map(({ reshape }) => reshape.rounds);
      const [local, sent] = [2 * volumeOf(passes[0].box), numbers].map(mebibytes);
      const work = mebibytes(sum(Object.values(lengths)));
      const kibibytes = Math.round(numbers / messages / 128);
      return [
        ranks,
        decomposition,
        grid,
        local,
        sent,
        rounds.join(' + '),
        messages,
        kibibytes,
        work,
      ].join('|');
    }),
  );
  const page = readFileSync(new URL('../../docs/distributed.md', import.meta.url), 'utf8');
  const rows = page.match(/^\| +\d+ +\| (slab|pencil).*/gm) ?? [];
  expect(rows.map((row) => row.replace(/ *\| */g, '|').slice(1, -1))).toEqual(computed);
});
