// Reading the signals and the options that several functions share.
import { toNdArray } from '../array/coerce';
import { contiguous } from '../array/copy';
import {
  isComplex,
  type Precision,
  precisionOf,
  type Samples,
  samplesPrecision,
  widthOf,
} from '../array/dtype';
import type { NdArray } from '../array/ndarray';
import { type Shape, sizeOf } from '../array/shape';
import { checkChoice, checkInteger } from '../checks';
import { invalid } from '../errors';
import { checkThreads } from '../plan/resolve';

const MAX_CHANNELS = 65535;

export const PAD_MODES = ['reflect', 'constant', 'edge'] as const;
export type PadMode = (typeof PAD_MODES)[number];

export interface ThreadOptions {
  /** An upper bound, which never changes the result. Default: 1. */
  threads?: number | 'auto';
}

/** Each thread takes memory, so no more are counted than can run. */
export function readThreads({ threads }: ThreadOptions): number {
  const count = checkThreads(threads);
  return count <= 2 ? count : Math.min(count, checkThreads('auto'));
}

/** Signals along the last axis of an array. */
export interface Rows {
  x: NdArray;
  precision: Precision;
  width: 1 | 2;
  /** The other axes, and the number of signals in them. */
  batch: Shape;
  rows: number;
  length: number;
}

export function toRows(field: string, value: unknown): Rows {
  const x = toNdArray(field, value);
  const { dtype, shape } = x;
  const batch = shape.slice(0, -1);
  const length = shape[batch.length];
  const precision = precisionOf(dtype);
  return { x, precision, width: widthOf(dtype), batch, rows: sizeOf(batch), length };
}

/** A flat run of real samples that holds whole frames of interleaved channels. */
export function toFrames(field: string, value: unknown, channels: number): Samples {
  const data = samplesPrecision(value) ? (value as Samples) : flatten(field, value);
  if (data.length % channels === 0) return data;
  throw invalid(field, `whole frames of ${channels} interleaved channels`, value);
}

function flatten(field: string, value: unknown): Samples {
  const x = toNdArray(field, value);
  if (isComplex(x.dtype) || x.shape.length !== 1) {
    throw invalid(field, 'a flat array of real samples', x);
  }
  return contiguous(x, x.dtype).data.subarray(0, x.shape[0]);
}

export function precisionOfSamples(samples: Samples): Precision {
  return samples.BYTES_PER_ELEMENT === 4 ? 'single' : 'double';
}

export function checkChannels(value: unknown = 1): number {
  return checkInteger('channels', value, 1, MAX_CHANNELS);
}

export function checkPrecision(value: unknown): Precision | undefined {
  return value === undefined ? undefined : checkChoice('precision', value, ['double', 'single']);
}
