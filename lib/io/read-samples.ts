// Binary samples to numbers, for WAV, .npy and raw files alike.
import { allocateResult } from '../array/allocate';
import { type Precision, realDType, type Samples, samplesPrecision } from '../array/dtype';
import { multiply, NdArray } from '../index';
import { expandALaw, expandMuLaw } from '../signal/g711';
import { viewOf } from './bytes';
import { formatError } from './errors';
import { type Block, framesPerBlock, type SampleFormat } from './recording';
import type { Source } from './source';

/** Fills `out` from the samples at byte `at`, `at + step` and so on. */
type Decoder = (view: DataView, at: number, step: number, out: Samples) => void;

function expandHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

const EXPANDERS = {
  'mu-law': (code: number) => expandMuLaw(code) / 32768,
  'a-law': (code: number) => expandALaw(code) / 32768,
  centred: (code: number) => code / 127.5 - 1,
};

/** The common formats each have a loop of their own, for speed. */
export function decoderOf({ kind, bytes, bigEndian, unscaled }: SampleFormat): Decoder {
  const little = !bigEndian;
  if (kind === 'float') {
    return (view, at, step, out) => {
      for (let i = 0; i < out.length; i++, at += step) {
        if (bytes === 4) out[i] = view.getFloat32(at, little);
        else if (bytes === 8) out[i] = view.getFloat64(at, little);
        else out[i] = expandHalf(view.getUint16(at, little));
      }
    };
  }
  if (kind !== 'signed' && kind !== 'unsigned') {
    const values = Float64Array.from({ length: 256 }, (_, code) => EXPANDERS[kind](code));
    return (view, at, step, out) => {
      for (let i = 0; i < out.length; i++, at += step) out[i] = values[view.getUint8(at)];
    };
  }
  const areShorts = kind === 'signed' && bytes === 2 && little === IS_LITTLE_ENDIAN && !unscaled;
  const decodeShorts = shortsDecoder();
  const [top, toLower] = little ? [bytes - 1, -1] : [0, 1];
  const [middle, scale] = unscaled ? [0, 1] : [128, 2 ** (1 - 8 * bytes)];
  return (view, first, step, out) => {
    const start = view.byteOffset + first;
    if (areShorts && start % 2 === 0) {
      const shorts = new Int16Array(view.buffer, start, (view.byteLength - first) >>> 1);
      return decodeShorts(shorts, step >> 1, out);
    }
    for (let i = 0, at = first + top; i < out.length; i++, at += step) {
      let value = kind === 'signed' ? view.getInt8(at) : view.getUint8(at) - middle;
      for (let byte = 1; byte < bytes; byte++) {
        value = value * 256 + view.getUint8(at + byte * toLower);
      }
      out[i] = value * scale;
    }
  };
}

/** In mono and stereo, a bulk copy and a vector product are half as fast again as a loop. */
function shortsDecoder(): (shorts: Int16Array, step: number, out: Samples) => void {
  let scratch: Samples | undefined;
  return (shorts, step, out) => {
    const span = (out.length - 1) * step + 1;
    if (step > 2 || span < 1) {
      for (let i = 0; i < out.length; i++) out[i] = shorts[i * step] / 32768;
    } else if (step === 1) {
      out.set(shorts.subarray(0, span));
      multiply(out, 1 / 32768, { out });
    } else {
      const precision = samplesPrecision(out) as Precision;
      if (!scratch || scratch.length < span || samplesPrecision(scratch) !== precision) {
        scratch = allocateResult(precision, span);
      }
      scratch.set(shorts.subarray(0, span));
      multiply(NdArray.over(scratch, realDType(precision), [out.length], [step]), 1 / 32768, {
        out,
      });
    }
  };
}

/** Samples as they lie in a part of a file. */
export interface Stored {
  bytes: Uint8Array;
  /** Where in the file that part starts. */
  offset: number;
  /** How many frames come before it. */
  firstFrame: number;
  frames: number;
  /** In samples: where a channel starts in `bytes`, and how far apart its samples are. */
  startOf(channel: number): number;
  stride: number;
}

/** Gives a function that makes blocks, which refuse a sample that is not finite. */
export function blockMaker(format: SampleFormat, channels: number): (stored: Stored) => Block {
  const decode = decoderOf(format);
  const findBad = (out: Samples): number => (format.kind === 'float' ? findNonFinite(out) : -1);
  return ({ bytes, offset, firstFrame, frames, startOf, stride }) => {
    const [view, step] = [viewOf(bytes), stride * format.bytes];
    const refuse = (channel: number, frame: number): never => {
      const [at, exact] = [startOf(channel) * format.bytes + frame * step, new Float64Array(1)];
      decode(view, at, step, exact);
      const place = `sample ${firstFrame + frame + 1}${channels > 1 ? ` of channel ${channel + 1}` : ''}`;
      const cure = Number.isFinite(exact[0]) ? ", which needs `precision: 'double'`" : '';
      throw formatError(`${place} (byte ${offset + at}) is ${exact[0]}${cure}`);
    };
    const read = (channel: number, out: Samples): void => {
      decode(view, startOf(channel) * format.bytes, step, out);
      const bad = findBad(out);
      if (bad >= 0) refuse(channel, bad);
    };
    const readFrames = (out: Samples): void => {
      decode(view, startOf(0) * format.bytes, format.bytes, out);
      const bad = findBad(out);
      if (bad >= 0) refuse(bad % channels, Math.floor(bad / channels));
    };
    return { frames, read, readFrames: stride === channels ? readFrames : undefined };
  };
}

/** Its index, or -1. */
export function findNonFinite(samples: Samples): number {
  for (let i = 0; i < samples.length; i++) if (!Number.isFinite(samples[i])) return i;
  return -1;
}

/** Takes `length` bytes of interleaved samples, or as many as the source has, in whole frames. */
export function* readInterleaved(
  source: Source,
  format: SampleFormat,
  channels: number,
  length: number,
): Generator<Block | number, void, void> {
  const toBlock = blockMaker(format, channels);
  const frameBytes = channels * format.bytes;
  const [blockBytes, end] = [framesPerBlock(channels) * frameBytes, source.offset + length];
  for (let firstFrame = 0; ;) {
    const { offset } = source;
    const bytes = yield* source.read(Math.min(blockBytes, end - offset));
    const frames = Math.floor(bytes.length / frameBytes);
    if (frames === 0) return;
    yield toBlock({ bytes, offset, firstFrame, frames, startOf: (c) => c, stride: channels });
    firstFrame += frames;
  }
}
