// The fuzz of fuzz.mjs, for the raw entry points of the MPI module. Ranks that disagree wait for
// each other by design, so this is a world of one. A launcher chooses which MPI it is.
//   [mpirun -n 1] node test/native/fuzz-mpi.mjs [--seed N] [--runs N] [--trace]
import assert from 'node:assert/strict';
import { parseArgs } from 'node:util';
import { mpi } from '../../dist/mpi/native.js';
import { Harness } from './fuzz/harness.mjs';
import { clone, detach, mutate, placesIn, STRANGERS } from './fuzz/mutate.mjs';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    runs: { type: 'string', default: '1000' },
    trace: { type: 'boolean', default: false },
  },
});
const runs = Number(values.runs);

const harness = new Harness(Number(values.seed), values.trace);
const { abort, abortAtExit, finalize, ...entries } = mpi();
Object.assign(harness, {
  addon: mpi(),
  tally: Object.fromEntries(Object.keys(mpi()).map((name) => [name, { returned: 0, refused: 0 }])),
  resetLimits() {},
});

const shared = (length) => new Float64Array(new SharedArrayBuffer(8 * length));
/** Two rows of three points, from a 4 x 5 array. */
const side = () => [shared(20), Float64Array.of(1, 1, 4, 5, 0, 0, 0, 2, 2, 1, 1, 2, 3), shared(6)];

/** Arguments that each entry point accepts, after the callback of those that take one. */
const COLLECTIVES = {
  allReduce: (handle) => [handle, Float64Array.of(1, 2, 3), 'max'],
  allGather: (handle) => [handle, 'some text'],
  split: (handle) => [handle, 1, -1],
  exchange: (handle) => [handle, 8, ...side(), ...side()],
  sendReceive: (handle) => [handle, 'from', 0, shared(9), 'to', 0, shared(9)],
};
const OTHERS = {
  start: () => [0],
  version: () => [],
  release: (handle) => [handle],
  findDissent: (handle) => [Float64Array.of(handle, 0), Float64Array.of(1, -1, 0)],
};
assert.deepEqual(Object.keys({ ...COLLECTIVES, ...OTHERS }).sort(), Object.keys(entries).sort());

const strangers = () => Array.from({ length: harness.below(10) }, () => harness.pick(STRANGERS)());

function spoil(valid) {
  if (harness.oneIn(8)) return strangers();
  const args = clone(valid);
  // The numbers within a table are where its memory safety lies.
  const table = harness.pick(args);
  if (table instanceof Float64Array && harness.oneIn(2)) {
    table[harness.below(table.length)] = harness.pick([-1, 0, 0.5, 1, 2, 5, 2 ** 32, NaN]);
  } else if (!harness.oneIn(8)) mutate(harness, placesIn(args));
  return Array.from(args.keys(), (i) => Object.getOwnPropertyDescriptor(args, i).value);
}

async function attempt(name, handle) {
  if (name in OTHERS) return harness.call(name, ...spoil(OTHERS[name](handle)));
  const args = spoil(COLLECTIVES[name](handle));
  if (harness.oneIn(2)) return harness.call(name, undefined, ...args);
  return harness.callAsync(name, args, () => {
    args.filter(ArrayBuffer.isView).forEach(detach);
    assert.match(harness.call('release', handle).error.message, /in flight/);
  });
}

async function fuzz(rounds, makeHandle) {
  for (let round = 0; round < rounds; round++) {
    for (const name of Object.keys(entries)) {
      if (name === 'start' && !makeHandle) continue;
      const handle = makeHandle?.() ?? 0;
      const { value } = await attempt(name, handle);
      for (const made of [handle, value?.handle]) if (made) harness.call('release', made);
    }
  }
}

console.log(`seed ${harness.seed}, ${mpi().version()}`);
await fuzz(20); // before MPI has started
mpi().start(0);
// A spoilt `release` may take any communicator, so each comes from the first that is left.
let parent = 0;
for (let spare = 0; spare < 64; spare++) mpi().split(undefined, parent, 0, 0);
await fuzz(runs, () => {
  for (; parent <= 64; parent++) {
    const { value } = harness.call('split', undefined, parent, 0, 0);
    if (value) return value.handle;
  }
  assert.fail('no communicator is left');
});
for (const name of Object.keys(COLLECTIVES)) {
  assert.ok(harness.tally[name].returned > 0 && harness.tally[name].refused > 0, name);
}

// These end the process if they accept a status, so they get all but that.
for (const value of STRANGERS.map((make) => make())) {
  if (value === 0 || value === 1) continue;
  for (const end of [abort, abortAtExit]) assert.throws(() => end(value), { code: /^ERR_FFT_/ });
}
finalize(...strangers());
await fuzz(20, () => 0); // and after it has ended
console.table(harness.tally);
