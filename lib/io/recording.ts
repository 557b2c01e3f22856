import type { Samples } from '../array/dtype';

/** Samples in a block: 512 KiB of doubles, so that memory does not grow with the file. */
export const BLOCK_SAMPLES = 1 << 16;

/** As many as a WAV can have. */
export const MAX_CHANNELS = 65_535;

/** How a binary file stores one sample. */
export interface SampleFormat {
  /** 'centred' is a radio's byte, whose zero lies at 127.5. */
  kind: 'signed' | 'unsigned' | 'float' | 'mu-law' | 'a-law' | 'centred';
  /** Fewer valid bits lie at the top of these, so they need no care. */
  bytes: number;
  bigEndian?: boolean;
  /** Integers stand for themselves, and not for [-1, 1). */
  unscaled?: boolean;
}

/** Some frames of a recording. They are decoded on demand, straight to where they are wanted. */
export interface Block {
  frames: number;
  /** Fills `out` with the finite samples of one channel, counted from 0. */
  read(channel: number, out: Samples): void;
  /** Fills `out` with all channels, interleaved. Only a block that is stored so has this. */
  readFrames?(out: Samples): void;
}

/** What every reader makes of its file. */
export interface Recording {
  /** How the file was understood, such as 'WAV, 16-bit PCM'. */
  description: string;
  container: 'wav' | 'npy' | 'text' | 'raw';
  /** In hertz, if the file gives it. */
  sampleRate?: number;
  /** If it does not: why, and what would give one. */
  rateAdvice?: string;
  /** Real ones: a complex channel counts as two. */
  channels: number;
  /** The channels come in pairs of a real and an imaginary part. */
  isComplex?: boolean;
  /** Unknown for a pipe, unless its header gives it. */
  frames?: number;
  format?: SampleFormat;
  /** Whether 1 is full scale. Otherwise samples are in the file's own unit. */
  fullScale: boolean;
  /** A WAV's speaker positions. */
  channelMask?: number;
  /** The names of text columns, one for each channel. */
  names?: string[];
  /** What the reader assumed or left out. The end of a file may add to them. */
  notes: string[];
  /** All samples, one channel after another, if the reader had to make them anyway. */
  whole?: Float64Array;
  /** A number among the blocks asks for more bytes, as in a `Reading`. */
  blocks: Iterable<Block | number>;
}

export function framesPerBlock(channels: number): number {
  return Math.ceil(BLOCK_SAMPLES / channels);
}

/** Cuts what is in memory into blocks. `blockAt` makes the one that starts at a frame. */
export function* cut(
  frames: number,
  channels: number,
  blockAt: (first: number, frames: number) => Block,
): Iterable<Block> {
  const step = framesPerBlock(channels);
  for (let first = 0; first < frames; first += step) {
    yield blockAt(first, Math.min(step, frames - first));
  }
}
