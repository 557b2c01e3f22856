// The raw entry points of native/mpi. They check memory safety, and nothing for people.
import type { Callback } from '../engine';
import { findLauncher } from './launcher';
import { loadModule } from './load';

/** An MPI communicator. */
export interface Group {
  handle: number;
  rank: number;
  size: number;
}

export const REDUCTIONS = ['sum', 'product', 'min', 'max'] as const;
export type Reduction = (typeof REDUCTIONS)[number];

/** The axes of every array in a table. Those of fewer have leading axes of length 1. */
export const TABLE_AXES = 4;

/**
 * One side of an exchange. The table is the array's shape, then for each block its peer, start and
 * extent. If the staging area is empty, the blocks of other ranks must be contiguous.
 */
export type Blocks = [array: ArrayBufferView, table: Float64Array, staging: ArrayBufferView];

export type MessagePart = 'to' | 'from' | number | ArrayBufferView;

/** Blocks and returns its result if `done` is undefined. Only one may be in flight. */
export type Collective<Args extends unknown[], Result> = (
  done: Callback<Result> | undefined,
  handle: number,
  ...args: Args
) => Result;

export interface MpiModule {
  /** The job ends if a rank on another host is silent for this long. 0 means never. */
  start(timeoutMs: number): Group;
  version(): string;
  allReduce: Collective<[values: Float64Array, op: Reduction], Float64Array>;
  allGather: Collective<[text: string], string[]>;
  split: Collective<[color: number, key: number], Group>;
  exchange: Collective<
    [pointBytes: number, ...sent: Blocks, ...received: Blocks],
    [pack: number, exchange: number, unpack: number]
  >;
  /** For each message: 'to' or 'from', the peer, and the array. */
  sendReceive: Collective<MessagePart[], undefined>;
  release(handle: number): void;
  /** Joins a 'max' reduction on each communicator. Returns the position of one that differs. */
  findDissent(handles: Float64Array, ballot: Float64Array): number | undefined;
  finalize(): void;
  abort(status: number): never;
  abortAtExit(status: number): void;
}

let loaded: MpiModule | undefined;

export function mpi(): MpiModule {
  return (loaded ??= loadModule(findLauncher()) as MpiModule);
}
