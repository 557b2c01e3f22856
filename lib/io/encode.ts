import { type ArrayInput, toNdArray } from '../array/coerce';
import { isComplex, precisionOf, widthOf } from '../array/dtype';
import type { NdArray } from '../array/ndarray';
import { checkChoice, checkFields, checkPositive } from '../checks';
import { invalid } from '../errors';
import { concat } from './bytes';
import { ENCODERS, type FileFormat } from './encoders';
import { optionError } from './errors';
import { findNonFinite } from './read-samples';
import { framesPerBlock, MAX_CHANNELS } from './recording';
import { OUTPUT_FORMATS, type OutputFormatName } from './write-samples';

/** A `Signal` is one. */
export interface SignalInput {
  /** [channels, frames] or [frames]. */
  samples: ArrayInput;
  /** In hertz. WAV needs it, and CSV has a column of times if it is given. */
  sampleRate?: number | undefined;
  /** The header of a CSV file. */
  channelNames?: readonly string[];
}

export interface WriteOptions {
  format?: FileFormat;
  /** Integers stand for [-1, 1), and are rounded and clipped. Default: the samples' own floats. */
  sampleFormat?: OutputFormatName;
}

export const WRITE_FIELDS = ['format', 'sampleFormat'] as const;

/** The bytes of a WAV (the default), CSV or .npy file. */
export function encodeSignal(signal: SignalInput, options?: WriteOptions): Uint8Array {
  return concat(Array.from(encodePieces(signal, options), (piece) => piece.slice()));
}

/** Checks the arguments at once. Each piece is valid until the next is asked for. */
export function encodePieces(signal: SignalInput, options?: WriteOptions): Iterable<Uint8Array> {
  const given = checkFields('options', options, WRITE_FIELDS);
  const fileFormat = checkChoice('format', given.format, Object.keys(ENCODERS) as FileFormat[]);
  if (fileFormat === 'csv' && given.sampleFormat) {
    throw optionError('`sampleFormat` does not apply to CSV');
  }
  const samples = checkSamples(signal);
  const [frames, count = 1] = samples.shape.toReversed();
  const { sampleFormat = precisionOf(samples.dtype) === 'single' ? 'f32' : 'f64' } = given;
  const formats = Object.keys(OUTPUT_FORMATS) as OutputFormatName[];
  const needsRate = fileFormat === 'wav' || signal.sampleRate !== undefined;
  const channels = count * widthOf(samples.dtype);
  const encoder = ENCODERS[fileFormat]({
    sampleRate: needsRate ? checkPositive('sampleRate', signal.sampleRate) : NaN,
    channels,
    isComplex: isComplex(samples.dtype),
    names: fileFormat === 'csv' ? checkNames(signal.channelNames, count) : channelNames(count),
    format: OUTPUT_FORMATS[checkChoice('sampleFormat', sampleFormat, formats)],
  });

  function* pieces(): Iterable<Uint8Array> {
    yield encoder.header(frames);
    const [byFrame, step] = [samples.transpose(), framesPerBlock(channels)];
    for (let first = 0; first < frames; first += step) {
      const block = byFrame
        .view([first, Math.min(first + step, frames)])
        .toTypedArray(Float64Array);
      const bad = findNonFinite(block);
      if (bad >= 0) {
        const frame = first + Math.floor(bad / channels);
        throw invalid('samples', `a finite number at frame ${frame}`, block[bad]);
      }
      const huge =
        sampleFormat === 'f32' && block.find((value) => Math.abs(Math.fround(value)) === Infinity);
      if (huge)
        throw optionError(`${huge} is too large for 32-bit floats; use \`sampleFormat: 'f64'\``);
      yield encoder.encode(block);
    }
    if (encoder.trailer) yield encoder.trailer(frames);
  }
  return pieces();
}

function checkSamples(signal: SignalInput): NdArray {
  if (typeof signal !== 'object' || !signal || !('samples' in signal)) {
    throw invalid('signal', '{ samples, sampleRate }', signal);
  }
  const samples = toNdArray('samples', signal.samples);
  const channels = samples.shape.at(-2) ?? 1;
  if (samples.shape.length <= 2 && channels >= 1 && channels <= MAX_CHANNELS) return samples;
  const expected = `[frames], or [channels, frames] with 1 to ${MAX_CHANNELS} channels`;
  throw invalid('samples', expected, samples);
}

function channelNames(count: number): string[] {
  return Array.from({ length: count }, (_, i) => `channel ${i + 1}`);
}

function checkNames(names: unknown, count: number): readonly string[] {
  if (names === undefined) return channelNames(count);
  const fits = Array.isArray(names) && names.length === count;
  if (fits && names.every((name) => typeof name === 'string')) return names;
  throw invalid('channelNames', `a string for each of ${count} channels`, names);
}
