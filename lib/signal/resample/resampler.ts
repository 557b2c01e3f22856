import { allocateResult, overlaps } from '../../array/allocate';
import { type Precision, type Samples, samplesPrecision } from '../../array/dtype';
import type { ArrayInput, PrecisionOf } from '../../array/inputs';
import { checkFields, checkInteger } from '../../checks';
import { invalid } from '../../errors';
import { checkMemoryCap } from '../../limits';
import { bytesPerReal } from '../../plan/work';
import { Filter } from '../filter';
import { checkChannels, checkPrecision, precisionOfSamples, toFrames } from '../inputs';
import { designBytes, RATE_FIELDS, type RateOptions, readDesign } from './design';

export interface ResamplerOptions extends RateOptions {
  /** Of the arrays that `push` and `flush` return. Default: that of the latest input. */
  precision?: Precision;
}

const RESAMPLER_FIELDS = [...RATE_FIELDS, 'precision'] as const;

/** The array of the `precision` option, or where that is surely not set, of the fallback. */
type Output<Options, Fallback extends Precision> = Samples<
  Options extends { precision: infer P extends Precision }
    ? P
    : 'precision' extends keyof Options
      ? Precision
      : Fallback
>;

/**
 * Converts a stream to another rate. However it is cut, its output is `delay` frames of silence and
 * then the very samples that `resample` gives. Sizes count frames: one sample of each channel.
 */
export class Resampler<Options extends ResamplerOptions = ResamplerOptions> {
  readonly channels: number;
  /** In output frames. */
  readonly delay: number;

  readonly #filter: Filter;
  readonly #up: bigint;
  readonly #down: bigint;
  readonly #precision: Precision | undefined;
  #latestPrecision: Precision = 'double';
  /** Frames taken * up - frames given * down: the whole clock, exact and bounded. */
  #credit = 0n;
  /** The frames of the delay that are still to give. */
  #silence: number;

  constructor(options: Options & Record<Exclude<keyof Options, keyof ResamplerOptions>, never>) {
    const given = checkFields<ResamplerOptions>('options', options, RESAMPLER_FIELDS);
    const design = readDesign(given);
    const channels = (this.channels = checkChannels(given.channels));
    this.#precision = checkPrecision(given.precision);
    this.delay = this.#silence = design.delay;
    this.#up = BigInt(design.up);
    this.#down = BigInt(design.down);
    const bytes = designBytes(design, channels);
    this.#filter = new Filter({ kind: 'resampler', ...design, channels }, bytes);
  }

  /** The frames that `push` would now return for so many. */
  outputSizeForInput(frames: number): number {
    const credit = this.#credit + checkFrames(frames) * this.#up;
    return Number((credit + this.#down - 1n) / this.#down);
  }

  /** The frames that `pull` would now consume to give so many. */
  inputSizeForOutput(frames: number): number {
    const lacking = (checkFrames(frames) - 1n) * this.#down - this.#credit;
    return frames === 0 || lacking < 0n ? 0 : Number(lacking / this.#up) + 1;
  }

  /** Takes all of `input`, and returns the output that is due. */
  push<X extends ArrayInput>(input: X): Output<Options, PrecisionOf<X>> {
    const samples = this.#read(input);
    const output = this.#allocate(this.outputSizeForInput(samples.length / this.channels));
    this.#convert(samples, output);
    return output as Output<Options, PrecisionOf<X>>;
  }

  /** Fills all of `output` from the start of `input`, and returns the frames that it consumed. */
  pull(input: ArrayInput, output: Samples): number {
    if (!samplesPrecision(output))
      throw invalid('output', 'a Float32Array or Float64Array', output);
    const samples = this.#read(input);
    const wanted = toFrames('output', output, this.channels).length / this.channels;
    const needed = this.inputSizeForOutput(wanted);
    if (samples.length < needed * this.channels) {
      const expected = `at least ${needed} frames for ${wanted} of output`;
      throw invalid('input', expected, samples.length / this.channels, 'ask inputSizeForOutput');
    }
    const used = samples.subarray(0, needed * this.channels);
    this.#convert(overlaps(used, output) ? used.slice() : used, output);
    return needed;
  }

  /** Ends the signal: returns the last `delay` frames and any that `pull` left, and resets. */
  flush(): Output<Options, Precision> {
    const output = this.#allocate(this.outputSizeForInput(0) + this.delay);
    this.#convert(output.subarray(0, 0), output);
    this.reset();
    return output as Output<Options, Precision>;
  }

  /** Forgets all input. */
  reset(): void {
    this.#filter.reset();
    this.#credit = 0n;
    this.#silence = this.delay;
  }

  /** Frees the native memory now. */
  dispose(): void {
    this.#filter.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #read(input: unknown): Samples {
    const samples = toFrames('input', input, this.channels);
    if (samples.length > 0) this.#latestPrecision = precisionOfSamples(samples);
    return samples;
  }

  #allocate(frames: number): Samples {
    const precision = this.#precision ?? this.#latestPrecision;
    checkMemoryCap('the output', frames * this.channels * bytesPerReal(precision));
    return allocateResult(precision, frames * this.channels);
  }

  #convert(input: Samples, output: Samples): void {
    const [taken, given] = [input.length / this.channels, output.length / this.channels];
    const silent = Math.min(this.#silence, given);
    this.#filter.process(input, silent > 0 ? output.subarray(silent * this.channels) : output);
    if (silent > 0) output.fill(0, 0, silent * this.channels);
    this.#silence -= silent;
    this.#credit += BigInt(taken) * this.#up - BigInt(given) * this.#down;
  }
}

function checkFrames(frames: unknown): bigint {
  return BigInt(checkInteger('frames', frames, 0, Number.MAX_SAFE_INTEGER));
}
