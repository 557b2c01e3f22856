import type { Transform } from 'node:stream';
import { allocateResult } from '../../array/allocate';
import { type Precision, type Samples, widthOf } from '../../array/dtype';
import { NdArray } from '../../array/ndarray';
import { toRows } from '../../array/rows';
import { checkFields } from '../../checks';
import { checkMemoryCap } from '../../limits';
import { bytesPerReal, run } from '../../plan/work';
import { transformBytes } from '../../transforms/fast-length';
import {
  countFrames,
  type Framing,
  FRAMING_FIELDS,
  type FramingOptions,
  readFraming,
} from '../framing';
import { checkPower, stftWork } from '../stft';
import {
  type Processor,
  readStreamInput,
  SampleTransform,
  STREAM_FIELDS,
  type StreamOptions,
} from './sample-transform';

/** Reals in or out of one native call. */
const PIECE = 65536;

export interface StftStreamOptions extends FramingOptions, StreamOptions {
  /** Gives the frames of `spectrogram`, with this power, in place of spectra. */
  power?: 1 | 2;
}

/**
 * Bytes in, and one complex NdArray out for each frame that `stft` would give for the whole signal:
 * of shape [bins], or [channels, bins] if there are several.
 */
export function createStftStream(options: StftStreamOptions): Transform {
  const given = checkFields('options', options, [...FRAMING_FIELDS, 'power', ...STREAM_FIELDS]);
  const power = given.power === undefined ? 0 : checkPower(given.power);
  return frameStream(given, readFraming(given), (samples, framing, frames) =>
    run(stftWork(toRows('input', samples), framing, frames, power)),
  );
}

export function frameStream(options: StreamOptions, framing: Framing, analyse: Analyse): Transform {
  const input = readStreamInput(options);
  return new SampleTransform(
    input,
    new Framer(framing, input.channels, input.precision, analyse),
    true,
  );
}

/** Gives [frames, values], from `framing.start` on. */
type Analyse = (samples: Samples, framing: Framing, frames: number) => NdArray;

/** Holds the samples that frames still need. Positions count from the start of the signal. */
class Framer implements Processor {
  readonly pieceFrames: number;
  readonly #framing: Framing;
  readonly #precision: Precision;
  readonly #analyse: Analyse;
  /** Samples #first to #end of each channel. */
  readonly #held: Samples[];
  #first = 0;
  #end = 0;
  #framesDone = 0;

  constructor(framing: Framing, channels: number, precision: Precision, analyse: Analyse) {
    this.#analyse = analyse;
    this.pieceFrames = Math.ceil(PIECE / channels);
    this.#framing = framing;
    this.#precision = precision;
    const capacity = framing.fftLength + 1 + this.pieceFrames;
    const bytes = channels * capacity * bytesPerReal(precision);
    checkMemoryCap('the stream', bytes + transformBytes(framing.fftLength));
    this.#held = Array.from({ length: channels }, () => allocateResult(precision, capacity));
  }

  *push(samples: Samples): Generator<NdArray> {
    this.#append(samples);
    const { fftLength, hop, pad } = this.#framing;
    // The first frame also waits for the sample that its mirror image starts with.
    if (this.#end <= pad) return;
    yield* this.#framesUpTo(1 + Math.floor((this.#end + pad - fftLength) / hop));
  }

  *flush(): Generator<NdArray> {
    if (this.#end > 0) yield* this.#framesUpTo(countFrames('input', this.#framing, this.#end));
  }

  #append(samples: Samples): void {
    const channels = this.#held.length;
    const count = samples.length / channels;
    if (this.#end - this.#first + count > this.#held[0].length) {
      // No frame to come, nor its mirror image, reaches further back.
      const first = this.#end - this.#framing.fftLength - 1;
      for (const row of this.#held) row.copyWithin(0, first - this.#first, this.#end - this.#first);
      this.#first = first;
    }
    const at = this.#end - this.#first;
    this.#held.forEach((row, channel) => {
      if (channels === 1) row.set(samples, at);
      else for (let i = 0; i < count; i++) row[at + i] = samples[i * channels + channel];
    });
    this.#end += count;
  }

  *#framesUpTo(last: number): Generator<NdArray> {
    const most = Math.ceil(this.pieceFrames / this.#framing.fftLength);
    while (this.#framesDone < last) {
      const count = Math.min(most, last - this.#framesDone);
      const spectra = this.#held.map((row) => this.#transform(row, count));
      this.#framesDone += count;
      for (let frame = 0; frame < count; frame++) yield this.#gather(spectra, frame);
    }
  }

  #transform(data: Samples, frames: number): NdArray {
    const framing = this.#framing;
    const start = framing.start + this.#framesDone * framing.hop - this.#first;
    return this.#analyse(data.subarray(0, this.#end - this.#first), { ...framing, start }, frames);
  }

  /** One frame of every channel, in memory of its own: it may be kept, or sent to a worker. */
  #gather(spectra: NdArray[], frame: number): NdArray {
    const { dtype, shape } = spectra[0];
    const reals = widthOf(dtype) * shape[1];
    const result = allocateResult(this.#precision, spectra.length * reals);
    spectra.forEach(({ data }, channel) => {
      result.set(data.subarray(frame * reals, (frame + 1) * reals), channel * reals);
    });
    return NdArray.over(
      result,
      dtype,
      spectra.length > 1 ? [spectra.length, shape[1]] : [shape[1]],
    );
  }
}
