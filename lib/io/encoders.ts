// The three kinds of file that can be written, each as a header, blocks and a trailer.
import { csvLine } from './csv';
import { optionError } from './errors';
import { npyHeader } from './npy/header';
import { wavHeader, type WavLayout } from './wav/write';
import { SampleEncoder } from './write-samples';

export interface Layout extends WavLayout {
  /** The channels come in pairs of I and Q. */
  isComplex: boolean;
  /** One for each channel or pair. */
  names: readonly string[];
}

export interface Encoder {
  /** Without `frames`, the length is unknown. With `reserve`, a later header is just as long. */
  header(frames?: number, reserve?: boolean): Uint8Array;
  /** Takes whole frames, interleaved. The result is valid until the next call. */
  encode(block: Float64Array): Uint8Array;
  /** What ends a file whose header gives its length. */
  trailer?(frames: number): Uint8Array;
  /** Counts what an integer format has clipped. */
  samples?: SampleEncoder;
}

export const ENCODERS = { wav: wavEncoder, csv: csvEncoder, npy: npyEncoder };

export type FileFormat = keyof typeof ENCODERS;

/** By its extension; WAV if it has none. */
export function fileFormatOf(extension: string): FileFormat {
  const name = extension.slice(1).toLowerCase() || 'wav';
  if (Object.hasOwn(ENCODERS, name)) return name as FileFormat;
  throw optionError(`cannot write .${name}; use .wav, .csv or .npy, or \`format\``);
}

function wavEncoder(layout: Layout): Encoder {
  const { sampleRate, channels, format } = layout;
  if (!Number.isInteger(sampleRate) || sampleRate >= 2 ** 32) {
    const problem = `a WAV cannot have a rate of ${sampleRate} Hz`;
    throw optionError(`${problem}; write a .csv or .npy file instead`);
  }
  if (channels * format.bytes >= 2 ** 16) {
    throw optionError(`a WAV cannot hold ${channels} channels; write a .npy file instead`);
  }
  const samples = new SampleEncoder(format);
  return {
    samples,
    header: (frames, reserve) => wavHeader(layout, frames, reserve),
    encode: (block) => samples.encode(block),
    trailer: (frames) => new Uint8Array((frames * channels * format.bytes) % 2),
  };
}

function npyEncoder({ format, isComplex, names }: Layout): Encoder {
  if (isComplex && format.kind !== 'float') {
    throw optionError("NumPy has no complex integers; use `sampleFormat: 'f32'`");
  }
  if (format.bytes === 3) throw optionError("NumPy has no 24-bit type; use `sampleFormat: 's32'`");
  const samples = new SampleEncoder(format);
  const shapeOf = (frames: number): number[] =>
    names.length === 1 ? [frames] : [frames, names.length];
  return {
    samples,
    header: (frames = 0) => npyHeader({ format, isComplex, shape: shapeOf(frames) }),
    encode: (block) => samples.encode(block),
  };
}

/** Times come first, unless the rate is NaN. */
function csvEncoder({ channels, sampleRate, isComplex, names }: Layout): Encoder {
  const utf8 = new TextEncoder();
  const isTimed = !Number.isNaN(sampleRate);
  const columns = isComplex ? names.flatMap((name) => [`${name} I`, `${name} Q`]) : names;
  let frame = 0;
  return {
    header: () => utf8.encode(csvLine(isTimed ? ['time (s)', ...columns] : columns)),
    encode(block) {
      let text = '';
      for (let at = 0; at < block.length; at += channels) {
        const time = isTimed ? `${frame++ / sampleRate},` : '';
        text += `${time}${block.subarray(at, at + channels).join()}\n`;
      }
      return utf8.encode(text);
    },
  };
}
