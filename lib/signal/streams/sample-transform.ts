import { Transform, type TransformCallback, type TransformOptions } from 'node:stream';
import type { Precision, Samples } from '../../array/dtype';
import { checkInteger } from '../../checks';
import { fftError } from '../../errors';
import { type AsyncOptions, checkSignal } from '../../engine/async';
import { checkChannels, checkPrecision } from '../inputs';
import { Pcm, type SampleFormat } from './pcm';

export interface StreamOptions extends AsyncOptions {
  /** Of the bytes that are written. Default: 'f32le', or 'f64le' if `precision` is 'double'. */
  format?: SampleFormat;
  /** Interleaved. Default: 1. */
  channels?: number;
  /** Of the samples inside. Default: the least that holds the format's values. */
  precision?: Precision;
  /** Of the readable side: in bytes, or in spectra. */
  highWaterMark?: number;
}

export const STREAM_FIELDS = [
  'format',
  'channels',
  'precision',
  'highWaterMark',
  'signal',
] as const;

export interface StreamInput {
  pcm: Pcm;
  channels: number;
  precision: Precision;
  options: TransformOptions;
}

export function readStreamInput(given: StreamOptions): StreamInput {
  const precision = checkPrecision(given.precision);
  const { format = precision === 'double' ? 'f64le' : 'f32le', highWaterMark, signal } = given;
  const pcm = new Pcm('format', format);
  if (highWaterMark !== undefined) checkInteger('highWaterMark', highWaterMark, 0);
  checkSignal(signal);
  return {
    pcm,
    channels: checkChannels(given.channels),
    precision: precision ?? pcm.precision,
    options: { readableHighWaterMark: highWaterMark, signal },
  };
}

/** What a stream does with its samples. The iterables are read only as fast as the stream is. */
export interface Processor {
  /** The most frames to give `push` at once: it bounds the memory that a huge write can take. */
  pieceFrames: number;
  push(samples: Samples): Iterable<unknown>;
  flush(): Iterable<unknown>;
  dispose?(): void;
}

/** Turns bytes, cut anywhere, into whole frames of samples for a processor. */
export class SampleTransform extends Transform {
  readonly #input: StreamInput;
  readonly #processor: Processor;
  readonly #frameBytes: number;
  /** The start of a frame whose end is still to come. */
  #partial: Buffer = Buffer.alloc(0);
  /** The work that stopped when the readable side was full. */
  #paused: (() => void) | undefined;

  constructor(input: StreamInput, processor: Processor, readableObjectMode: boolean) {
    super({ ...input.options, readableObjectMode });
    this.#input = input;
    this.#processor = processor;
    this.#frameBytes = input.pcm.bytes * input.channels;
  }

  override _transform(chunk: Buffer, _: BufferEncoding, done: TransformCallback): void {
    this.#send(this.#process(chunk), done);
  }

  override _flush(done: TransformCallback): void {
    this.#send(this.#finish(), done);
  }

  override _read(size: number): void {
    const resume = this.#paused;
    this.#paused = undefined;
    resume?.();
    if (!this.#paused) super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#processor.dispose?.();
    done(error);
  }

  *#process(chunk: Buffer): Generator<unknown> {
    const { pcm, precision } = this.#input;
    const bytes = this.#partial.length > 0 ? Buffer.concat([this.#partial, chunk]) : chunk;
    const whole = bytes.length - (bytes.length % this.#frameBytes);
    const step = Math.ceil(this.#processor.pieceFrames) * this.#frameBytes;
    this.#partial = Buffer.from(bytes.subarray(whole));
    for (let at = 0; at < whole; at += step) {
      const piece = bytes.subarray(at, Math.min(at + step, whole));
      yield* this.#processor.push(pcm.decode(piece, precision));
    }
  }

  *#finish(): Generator<unknown> {
    if (this.#partial.length > 0) {
      const { pcm, channels } = this.#input;
      throw fftError(
        'ERR_FFT_INVALID',
        `input: it ends ${this.#partial.length} bytes into a frame of ${this.#frameBytes}; ` +
          `it was cut short, or is not format '${pcm.format}' with channels: ${channels}`,
      );
    }
    yield* this.#processor.flush();
  }

  #send(outputs: Iterator<unknown>, done: TransformCallback): void {
    while (!this.destroyed) {
      let next: IteratorResult<unknown>;
      try {
        next = outputs.next();
      } catch (error) {
        return done(error as Error);
      }
      if (next.done) return done();
      if (!this.push(next.value)) {
        this.#paused = () => this.#send(outputs, done);
        return;
      }
    }
    done();
  }
}
