// Bytes in, bytes out.
import type { Transform } from 'node:stream';
import type { ArrayInput } from '../../array/inputs';
import type { Samples } from '../../array/dtype';
import { checkFields } from '../../checks';
import { Convolver, type ConvolverOptions } from '../convolver';
import { RATE_FIELDS, type RateOptions } from '../resample/design';
import { Resampler } from '../resample/resampler';
import { Pcm, type SampleFormat } from './pcm';
import {
  readStreamInput,
  SampleTransform,
  STREAM_FIELDS,
  type StreamInput,
  type StreamOptions,
} from './sample-transform';

/** Samples in or out of one step: enough to hide the cost of a call, and within the L2 cache. */
const PIECE = 32768;

export interface FilterStreamOptions extends StreamOptions {
  /** Of the bytes that are read. Default: the same as `format`. */
  outputFormat?: SampleFormat;
}

const FIELDS = [...STREAM_FIELDS, 'outputFormat'] as const;

/** Its whole output is what `resample` gives for its whole input: the delay is removed. */
export function createResampleStream(options: RateOptions & FilterStreamOptions): Transform {
  const given = checkFields('options', options, [...new Set([...RATE_FIELDS, ...FIELDS])]);
  const { from, to, quality, latency } = given as RateOptions;
  const input = readStreamInput(given);
  const { channels, precision } = input;
  const resampler = new Resampler({ from, to, quality, latency, channels, precision });
  const pieceFrames = (PIECE / channels) * Math.min(from / to, 1);
  return filterStream(resampler, input, given, pieceFrames, resampler.delay * channels);
}

/** Its whole output is the full convolution of its whole input, tail included. */
export function createConvolveStream(
  impulseResponse: ArrayInput,
  options?: ConvolverOptions & FilterStreamOptions,
): Transform {
  const given = checkFields('options', options, ['blockLength', ...FIELDS]);
  const input = readStreamInput(given);
  const { channels, precision } = input;
  const { blockLength } = given;
  const convolver = new Convolver(impulseResponse, { blockLength, channels, precision });
  return filterStream(convolver, input, given, PIECE / channels, 0);
}

function filterStream(
  filter: Resampler | Convolver,
  input: StreamInput,
  { outputFormat = input.pcm.format }: FilterStreamOptions,
  pieceFrames: number,
  samplesToSkip: number,
): Transform {
  const pcm = new Pcm('outputFormat', outputFormat);
  const step = Math.ceil(PIECE / input.channels) * input.channels;
  function* encode(samples: Samples): Generator<Buffer> {
    const skipped = Math.min(samplesToSkip, samples.length);
    samplesToSkip -= skipped;
    for (let at = skipped; at < samples.length; at += step) {
      yield pcm.encode(samples.subarray(at, at + step));
    }
  }
  const processor = {
    pieceFrames,
    push: (samples: Samples) => encode(filter.push(samples)),
    flush: () => encode(filter.flush()),
    dispose: () => filter.dispose(),
  };
  return new SampleTransform(input, processor, false);
}
