// Raw sample formats, under the names that ffmpeg gives them.
import { endianness } from 'node:os';
import { allocateResult } from '../../array/allocate';
import { type Precision, type Samples, samplesPrecision } from '../../array/dtype';
import { checkChoice } from '../../checks';
import { compressALaw, compressMuLaw, expandALaw, expandMuLaw } from '../g711';

interface Encoding {
  bytes: number;
  /** The value that stands for 1, if they are integers. */
  fullScale?: number;
  get(view: DataView, at: number, little: boolean): number;
  set(view: DataView, at: number, value: number, little: boolean): void;
}

const f32: Encoding = {
  bytes: 4,
  get: (view, at, little) => view.getFloat32(at, little),
  set: (view, at, value, little) => view.setFloat32(at, value, little),
};
const f64: Encoding = {
  bytes: 8,
  get: (view, at, little) => view.getFloat64(at, little),
  set: (view, at, value, little) => view.setFloat64(at, value, little),
};
const s16: Encoding = {
  bytes: 2,
  fullScale: 2 ** 15,
  get: (view, at, little) => view.getInt16(at, little),
  set: (view, at, value, little) => view.setInt16(at, value, little),
};
const s24: Encoding = {
  bytes: 3,
  fullScale: 2 ** 23,
  get: (view, at, little) =>
    (view.getInt8(little ? at + 2 : at) << 16) | view.getUint16(little ? at : at + 1, little),
  set(view, at, value, little) {
    view.setInt8(little ? at + 2 : at, value >> 16);
    view.setUint16(little ? at : at + 1, value, little);
  },
};
const s32: Encoding = {
  bytes: 4,
  fullScale: 2 ** 31,
  get: (view, at, little) => view.getInt32(at, little),
  set: (view, at, value, little) => view.setInt32(at, value, little),
};
const s8: Encoding = {
  bytes: 1,
  fullScale: 128,
  get: (view, at) => view.getInt8(at),
  set: (view, at, value) => view.setInt8(at, value),
};
const u8: Encoding = {
  bytes: 1,
  fullScale: 128,
  get: (view, at) => view.getUint8(at) - 128,
  set: (view, at, value) => view.setUint8(at, value + 128),
};
const mulaw: Encoding = {
  bytes: 1,
  fullScale: 2 ** 15,
  get: (view, at) => expandMuLaw(view.getUint8(at)),
  set: (view, at, value) => view.setUint8(at, compressMuLaw(value)),
};
const alaw: Encoding = {
  bytes: 1,
  fullScale: 2 ** 15,
  get: (view, at) => expandALaw(view.getUint8(at)),
  set: (view, at, value) => view.setUint8(at, compressALaw(value)),
};

const ENCODINGS = {
  ...{ f32le: f32, f32be: f32, f64le: f64, f64be: f64 },
  ...{ s16le: s16, s16be: s16, s24le: s24, s24be: s24, s32le: s32, s32be: s32, s8, u8 },
  ...{ mulaw, alaw },
};
export type SampleFormat = keyof typeof ENCODINGS;
const FORMATS = Object.keys(ENCODINGS) as SampleFormat[];

/** Integers stand for [-1, 1). Writing them rounds to nearest and clips. */
export class Pcm {
  readonly format: SampleFormat;
  readonly bytes: number;
  /** The least that holds every value. */
  readonly precision: Precision;
  readonly #encoding: Encoding;
  readonly #little: boolean;
  /** True if the bytes are those of a typed array of that precision. */
  readonly #plain: boolean;

  constructor(field: string, format: unknown) {
    this.format = checkChoice(field, format, FORMATS);
    const encoding = (this.#encoding = ENCODINGS[this.format]);
    this.bytes = encoding.bytes;
    this.precision = encoding === f64 || encoding === s32 ? 'double' : 'single';
    this.#little = !this.format.endsWith('be');
    this.#plain = !encoding.fullScale && this.#little === (endianness() === 'LE');
  }

  decode(bytes: Uint8Array, precision: Precision): Samples {
    const samples = allocateResult(precision, bytes.length / this.bytes);
    if (this.#plain && precision === this.precision) {
      new Uint8Array(samples.buffer).set(bytes);
      return samples;
    }
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const { get, bytes: size, fullScale = 1 } = this.#encoding;
    const [scale, little] = [1 / fullScale, this.#little];
    for (let i = 0; i < samples.length; i++) samples[i] = get(view, i * size, little) * scale;
    return samples;
  }

  /** The result may share memory with `samples`. */
  encode(samples: Samples): Buffer {
    if (this.#plain && samplesPrecision(samples) === this.precision) {
      return Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
    }
    const bytes = Buffer.allocUnsafeSlow(samples.length * this.bytes);
    const view = new DataView(bytes.buffer);
    const { set, bytes: size, fullScale } = this.#encoding;
    const little = this.#little;
    for (let i = 0; i < samples.length; i++) {
      set(view, i * size, fullScale ? quantise(samples[i], fullScale) : samples[i], little);
    }
    return bytes;
  }
}

/** NaN becomes silence. */
function quantise(sample: number, fullScale: number): number {
  const level = Math.floor(sample * fullScale + 0.5);
  return (level >= fullScale ? fullScale - 1 : level < -fullScale ? -fullScale : level) | 0;
}
