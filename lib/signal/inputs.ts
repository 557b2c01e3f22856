// Reading the signals and the options that several functions share.
import { toNdArray } from '../array/coerce';
import { contiguous } from '../array/copy';
import { isComplex, type Precision, type Samples, samplesPrecision } from '../array/dtype';
import { checkChoice, checkInteger } from '../checks';
import { invalid } from '../errors';
import type { ThreadOptions } from '../plan/work';

const MAX_CHANNELS = 65535;

export const PAD_MODES = ['reflect', 'constant', 'edge'] as const;
export type PadMode = (typeof PAD_MODES)[number];

export interface AxisOptions extends ThreadOptions {
  /** The one that time runs along. Default: the last. */
  axis?: number;
}

export const AXIS_FIELDS = ['axis', 'threads'] as const;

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
