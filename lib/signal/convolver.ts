import { allocateResult } from '../array/allocate';
import type { Precision, Samples } from '../array/dtype';
import type { ArrayInput, PrecisionOf } from '../array/inputs';
import { checkFields, checkInteger } from '../checks';
import { invalid } from '../errors';
import { MAX_POINTS } from '../limits';
import { bytesPerReal } from '../plan/work';
import { Filter } from './filter';
import { checkChannels, checkPrecision, precisionOfSamples, toFrames } from './inputs';

const DEFAULT_BLOCK_LENGTH = 32768;

export interface ConvolverOptions<P extends Precision = Precision> {
  /** The longest partition. Shorter ones spread the work evenly over pushes, but add to it. */
  blockLength?: number;
  /** Interleaved, and all filtered alike. Default: 1. */
  channels?: number;
  /** Of the sums and the results. Default: that of the impulse response. */
  precision?: P;
}

const CONVOLVER_FIELDS = ['blockLength', 'channels', 'precision'] as const;

/** Convolves a stream with a fixed impulse response of any length, with no delay. */
export class Convolver<
  Taps extends ArrayInput = ArrayInput,
  P extends Precision = PrecisionOf<Taps>,
> {
  readonly channels: number;
  readonly precision: P;
  readonly #filter: Filter;
  readonly #taps: number;
  #started = false;

  constructor(impulseResponse: Taps, options?: ConvolverOptions<P>) {
    const given = checkFields('options', options, CONVOLVER_FIELDS);
    const { blockLength = DEFAULT_BLOCK_LENGTH } = given;
    checkInteger('blockLength', blockLength, 1, MAX_POINTS);
    const taps = toFrames('impulseResponse', impulseResponse, 1);
    if (taps.length === 0) throw invalid('impulseResponse', 'at least one sample', impulseResponse);
    const channels = (this.channels = checkChannels(given.channels));
    const precision = checkPrecision(given.precision) ?? precisionOfSamples(taps);
    this.precision = precision as P;
    this.#taps = taps.length;
    this.#filter = new Filter(
      { kind: 'convolver', precision, taps: new Float64Array(taps), blockLength, channels },
      5 * (taps.length + 512) * (channels + 2) * bytesPerReal(precision),
    );
  }

  /** Returns as many samples as it is given. */
  push(input: ArrayInput): Samples<P> {
    const samples = toFrames('input', input, this.channels);
    const output = allocateResult(this.precision, samples.length);
    this.#filter.process(samples, output);
    this.#started ||= samples.length > 0;
    return output;
  }

  /** Returns the tail, one frame shorter than the impulse response, and resets. */
  flush(): Samples<P> {
    const frames = this.#started ? this.#taps - 1 : 0;
    const tail = allocateResult(this.precision, frames * this.channels);
    this.#filter.process(tail.subarray(0, 0), tail);
    this.reset();
    return tail;
  }

  /** Forgets all input. */
  reset(): void {
    this.#filter.reset();
    this.#started = false;
  }

  /** Frees the native memory now. */
  dispose(): void {
    this.#filter.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}
