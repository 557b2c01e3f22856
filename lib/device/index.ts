// The way in to this folder. A bundle that uses none of these three functions has none of it.
import type { ArrayInput } from '../array/coerce';
import type { DType } from '../array/dtype';
import type { NdArray } from '../array/ndarray';
import {
  attachDevices,
  type DeviceArray,
  type DeviceStream,
  type StreamOptions,
} from '../plan/devices';
import * as arrays from './array';
import type { DeviceOptions } from './location';
import { DevicePlan } from './plan';
import * as streams from './stream';

export type { DeviceArray, DeviceOptions, DeviceStream, StreamOptions };

/** A stream says where it is, so it may stand for the other options. */
type Destination = (DeviceOptions & StreamOptions) | { stream: DeviceStream };

function attach(): void {
  attachDevices({
    isArray: (value) => value instanceof arrays.DeviceArray,
    createRunner: (blueprint, backend) => new DevicePlan(blueprint, backend),
  });
}

/** A C-order copy of `x` in the memory of a GPU. `x` may be reused at once. */
export function toDevice<D extends DType>(x: NdArray<D>, options: Destination): DeviceArray<D>;
export function toDevice(x: ArrayInput, options: Destination): DeviceArray<'float32' | 'float64'>;
export function toDevice(x: ArrayInput, options: Destination): DeviceArray {
  attach();
  return arrays.toDevice(x, options);
}

/** Zeros in the memory of a GPU. */
export function deviceZeros<D extends DType = 'float64'>(
  shape: number | readonly number[],
  options: Destination & { dtype?: D },
): DeviceArray<D> {
  attach();
  return arrays.deviceZeros(shape, options) as DeviceArray as DeviceArray<D>;
}

/** A queue of work on a GPU. Work on different streams may overlap. */
export function createStream(options: DeviceOptions): DeviceStream {
  attach();
  return streams.createStream(options);
}
