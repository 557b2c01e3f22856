// All that a plan knows of GPUs. lib/device implements it, and attaches itself on first use.
import type { ArrayInput } from '../array/coerce';
import type { DType, Samples } from '../array/dtype';
import type { NdArray } from '../array/ndarray';
import type { AsyncOptions } from '../engine/async';
import { fftError, invalid } from '../errors';
import type { Blueprint } from './blueprint';
import type { BackendName, ResolvedDescriptor } from './descriptor';
import type { Call } from './operands';

export type GpuBackend = 'cufft' | 'hipfft';

export interface StreamOptions {
  /** Where to queue the work. Default: the device's own stream. */
  stream?: DeviceStream;
}

interface OnDevice {
  readonly backend: GpuBackend;
  /** The GPU's index. */
  readonly device: number;
  /** Lets go of it now. Work that has been queued still finishes. */
  dispose(): void;
  [Symbol.dispose](): void;
  readonly [Symbol.toStringTag]: string;
}

/** A queue of work on a GPU. Make one with `createStream`. */
export interface DeviceStream extends OnDevice {
  /** Blocks until the work queued so far has ended, and throws if it failed. */
  synchronize(): void;
  /** Waits off the event loop. */
  synchronizeAsync(): Promise<void>;
}

/** A C-order array in the memory of a GPU. Make one with `toDevice` or `deviceZeros`. */
export interface DeviceArray<D extends DType = DType> extends OnDevice {
  readonly dtype: D;
  readonly shape: readonly number[];
  readonly byteLength: number;
  /** Blocks until the work on this array has ended, and returns a copy. */
  toHost(options?: StreamOptions): NdArray<D>;
  /** The values as of this call, waited for off the event loop. */
  toHostAsync(options?: StreamOptions & AsyncOptions): Promise<NdArray<D>>;
  /** Takes an array of this shape, or all the numbers in a flat one. It may be reused at once. */
  copyFrom(source: ArrayInput | DeviceArray, options?: StreamOptions): this;
  /** Fills an array of this shape and dtype, or a flat one. For a host array it blocks. */
  copyTo<T extends NdArray | Samples | DeviceArray>(target: T, options?: StreamOptions): T;
}

/** The side of a plan that works on device arrays. */
export interface DeviceRunner {
  run(call: Call): void;
  runAsync(call: Call, signal: AbortSignal | undefined): Promise<unknown>;
  checkStream(stream: unknown): void;
  attachWorkspace(workspace: DeviceArray, bytes: number): () => ArrayBufferView;
  dispose(): void;
}

interface Devices {
  isArray(value: unknown): boolean;
  createRunner(blueprint: Blueprint, backend: GpuBackend): DeviceRunner;
}

let devices: Devices | undefined;

export function attachDevices(implementation: Devices): void {
  devices = implementation;
}

export function isDeviceArray(value: unknown): value is DeviceArray {
  return devices?.isArray(value) ?? false;
}

/** Throws, naming `field`, unless the backend has devices. `given` is that argument. */
export function createRunner(blueprint: Blueprint, field: string, given: unknown): DeviceRunner {
  const backend = checkGpuBackend(field, blueprint.backend.name);
  // No device object has been made, and only a stream gets here without being known to be one.
  if (!devices) throw notAStream(given);
  return devices.createRunner(blueprint, backend);
}

export function notAStream(given: unknown): Error {
  return invalid('stream', 'a stream', given, 'make one with createStream({ backend })');
}

/** `field` is what asked for a GPU. */
export function checkGpuBackend(field: string, backend: BackendName): GpuBackend {
  if (backend === 'cufft' || backend === 'hipfft') return backend;
  const message = `${field}: '${backend}' runs on the CPU, and has no device arrays or streams`;
  throw fftError('ERR_FFT_UNSUPPORTED', `${message}; use backend 'cufft' or 'hipfft'`);
}

/** Why a descriptor needs shared steps that run only on the host, if it does. */
export function deviceObstacle(d: ResolvedDescriptor): string | undefined {
  const refuse = (field: 'kind' | 'storage' | 'packFormat', supported: string): string =>
    `${field}: '${d[field]}' is not supported on device arrays; use ${supported}, or host arrays`;
  if (d.kind !== 'complex' && d.kind !== 'real') return refuse('kind', "'complex' or 'real'");
  if (d.storage === 'planar') return refuse('storage', "'interleaved'");
  if (d.packFormat === 'half' || d.packFormat === 'ccs') return undefined;
  return refuse('packFormat', "'half' or 'ccs'");
}
