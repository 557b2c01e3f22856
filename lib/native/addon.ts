// The raw entry points of native/binding. They check memory safety, and nothing for people.
import { nativeBudget } from '../limits';
import { loadAddon } from './load';
import { machineCores } from './machine';
import type { Capabilities, PlanSpec } from './recipe';

/** Names a native object. It lives until it is disposed or its owner is collected. */
export type Handle = number;
export const NO_HANDLE: Handle = -1;

export type Callback<T> = (error: Error | null, result: T) => void;
/** Names an async call, for `cancel`. */
export type Ticket = number;

/** One array for each Slot. */
export type Buffers = [
  input: ArrayBufferView | undefined,
  output: ArrayBufferView,
  workspace?: ArrayBufferView,
  inputIm?: ArrayBufferView,
  outputIm?: ArrayBufferView,
];

/** The same for an async call, where a count of bytes asks for a new output. */
export type AsyncBuffers = [
  input: ArrayBufferView | undefined,
  output: ArrayBufferView | number,
  workspace?: ArrayBufferView,
  inputIm?: ArrayBufferView,
  outputIm?: ArrayBufferView | number,
];

/** Plain data from which an operation is made. `kind` is its name in native/operations/table.cc. */
export type Spec = { kind: string } & Record<string, unknown>;

export type CallArrays<New = never> = [
  output: ArrayBufferView | New,
  first?: ArrayBufferView,
  second?: ArrayBufferView,
];

export interface Footprint {
  planBytes: number;
  workspaceBytes: number;
}

export interface NativePlan extends Footprint {
  handle: Handle;
  /** The backend's account of each transform step, forward ones first. */
  descriptions: string[];
}

export interface OpenedBackend {
  version: string;
  hasWisdom: boolean;
  capabilities: Capabilities;
}

export type Execute = (plan: Handle, ...buffers: Buffers) => void;
export type ExecuteAsync = (
  done: Callback<[output: ArrayBufferView, outputIm: ArrayBufferView]>,
  plan: Handle,
  ...buffers: AsyncBuffers
) => Ticket;

export interface Addon {
  buildInfo(): { isa: string; buildType: string };
  describeMachine(budgetBytes: number, cores: number): void;
  /** What this thread's objects hold, and what the whole process has claimed from the budget. */
  memoryInUse(): { objects: number; bytes: number; processBytes: number };
  /** What this thread's async calls hold until they end. */
  queuedBytes(): number;
  dispose(handle: Handle): void;
  /** False if the call has already started. */
  cancel(ticket: Ticket): boolean;
  /** Asks for huge pages, reports shared memory to V8, and returns the bytes to a cache line. */
  prepareMemory(fresh: ArrayBufferView): number;

  /** An isolated library prefers its own symbols to those that are already global. */
  preloadLibrary(path: string, isolated: boolean): void;
  openBackend(name: string, modulePath: string): OpenedBackend;
  exportWisdom(backend: string, precision: PlanSpec['precision']): string;
  importWisdom(backend: string, precision: PlanSpec['precision'], text: string): void;

  estimate(spec: PlanSpec): Footprint;
  createPlan(owner: object, spec: PlanSpec, external: boolean): NativePlan;
  createPlanAsync(
    done: Callback<NativePlan>,
    owner: object,
    spec: PlanSpec,
    external: boolean,
  ): Ticket;
  /** The nanoseconds that each plan takes for one call in each of its directions. */
  race(plans: Handle[], rounds: number): number[];
  raceAsync(done: Callback<number[]>, plans: Handle[], rounds: number): Ticket;
  forward: Execute;
  backward: Execute;
  forwardAsync: ExecuteAsync;
  backwardAsync: ExecuteAsync;

  listFunctions(): string[];
  /** The first size is the function's place in that list. */
  runFunction(sizes: Float64Array, ...arrays: CallArrays): void;
  createOperation(owner: object, spec: Spec): Handle;
  runOperation(operation: Handle, sizes: Float64Array, ...arrays: CallArrays): void;
  runOperationAsync(
    done: Callback<ArrayBufferView>,
    operation: Handle,
    sizes: Float64Array,
    ...arrays: CallArrays<number>
  ): Ticket;
}

let loaded: Addon | undefined;

/** Loads on first use, so that importing the package cannot fail. */
export function addon(): Addon {
  return (loaded ??= load());
}

function load(): Addon {
  const native = loadAddon() as Addon;
  native.describeMachine(nativeBudget(), machineCores());
  return native;
}
