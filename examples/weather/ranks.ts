// The ranks of an MPI job, which each hold some levels. A run with no mpirun needs no MPI.
import type { Samples } from 'omnifft';
import { type Communicator, init, isLaunched, splitBox } from 'omnifft/mpi';
import { type Grid, HALO, type Range } from './state';

const IS_JOB = isLaunched();

export function world(): Communicator | undefined {
  return IS_JOB ? init() : undefined;
}

export function isRoot(): boolean {
  return !world()?.rank;
}

/** This rank's part of the indices below `count`. */
export function shareOf(count: number): Range {
  const { rank = 0, size = 1 } = world() ?? {};
  const { start, end } = splitBox({ start: [0], end: [count] }, [size])[rank];
  return [start[0], end[0]];
}

export function overRanks(op: 'sum' | 'max', value: number): number {
  return world()?.allReduce(value, op) ?? value;
}

/** Fills `depth` levels of each field's halo from the ranks below and above. */
export function swapLevels({ levels }: Grid, fields: Samples[], row: number, depth: number): void {
  const ranks = world();
  if (!ranks) return;
  const below = ranks.rank > 0 ? ranks.rank - 1 : undefined;
  const above = ranks.rank < ranks.size - 1 ? ranks.rank + 1 : undefined;
  const count = levels[1] - levels[0];
  const rows = (field: Samples, first: number): Samples =>
    field.subarray((HALO + first) * row, (HALO + first + depth) * row);
  ranks.sendReceive(
    fields.flatMap((field) => [
      { send: rows(field, 0), to: below, receive: rows(field, count), from: above },
      { send: rows(field, count - depth), to: above, receive: rows(field, -depth), from: below },
    ]),
  );
}
