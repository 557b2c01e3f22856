// The raw entry points of native/hosts. They check memory safety, and nothing for people.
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

export type VendorName = 'fftw' | 'mkl' | 'cufft' | 'hipfft';

/** What both hosts do. */
export interface Engine {
  buildInfo(): { host: 'native' | 'wasm'; isa: string; buildType: string };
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

  openBackend(name: 'builtin', modulePath: ''): OpenedBackend;
  estimate(spec: PlanSpec): Footprint;
  createPlan(owner: object, spec: PlanSpec, external: boolean): NativePlan;
  createPlanAsync(
    done: Callback<NativePlan>,
    owner: object,
    spec: PlanSpec,
    external: boolean,
  ): Ticket;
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

/** What only the addon does: other backends, and so races and their wisdom. */
export interface Addon extends Engine {
  /** An isolated library prefers its own symbols to those that are already global. */
  preloadLibrary(path: string, isolated: boolean): void;
  openBackend(name: string, modulePath: string): OpenedBackend;
  exportWisdom(backend: string, precision: PlanSpec['precision']): string;
  importWisdom(backend: string, precision: PlanSpec['precision'], text: string): void;
  /** The nanoseconds that each plan takes for one call in each of its directions. */
  race(plans: Handle[], rounds: number): number[];
  raceAsync(done: Callback<number[]>, plans: Handle[], rounds: number): Ticket;
}

export interface Host {
  engine: Engine;
  /** Why it is not the addon, as a clause. */
  whyWasm?: string;
}

/** The part of Node's diagnostics channels that omnifft uses. */
export interface Channel {
  readonly hasSubscribers: boolean;
  publish(event: unknown): void;
}
