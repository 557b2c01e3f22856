// A spectrogram in bounded memory, whatever the length of the signal.
import { endianness } from 'node:os';
import type { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { NdArray } from '../../index';
import { createStftStream, getWindow, type WindowName } from '../../signal';
import type { Axis } from '../plot/scale';
import type { Band } from './band';
import { frequencyAxis } from './labels';
import { binGain } from './spectrum';

export interface Framing {
  frameLength: number;
  hop: number;
  window: WindowName;
}

/** Longer signals all get the same default frame. */
export const LENGTH_THAT_SETTLES_FRAME = 2 ** 18;

/** A power of two near 4 √n, which resolves time and frequency about alike in a wide picture. */
export function defaultFrameLength(samples: number): number {
  const n = Math.min(samples, LENGTH_THAT_SETTLES_FRAME);
  return 2 ** Math.min(Math.round(Math.log2(4 * Math.sqrt(n))), Math.floor(Math.log2(n)));
}

/** What a spectrogram has along its frequency axis: the bins of a transform, or mel bands. */
export interface Bins {
  /** The middle of each, in hertz. */
  frequencies: number[];
  axis: Axis;
  /** Where in them a point of that axis lies, given as a part of its length. */
  at(part: number): number;
  /** Those under this place hold the signal's offset. */
  offsetEnd: number;
  /** Takes samples as 'f64le', and gives frames. */
  stream: Transform;
  /** The squared amplitudes of a frame, in an array that may be reused. */
  measure(frame: NdArray): Float64Array;
}

export function fourierBins(band: Band, framing: Framing, log = false): Bins {
  const { first, count, isComplex } = band;
  const gain = binGain(getWindow(framing.window, framing.frameLength).data, isComplex);
  const scales = Float64Array.from({ length: count }, (_, i) => gain(first + i) ** 2);
  const powers = new Float64Array(count);
  const measureReal = ({ data }: NdArray): Float64Array => {
    for (let i = 0, at = 2 * first; i < count; i++, at += 2) {
      powers[i] = (data[at] * data[at] + data[at + 1] * data[at + 1]) * scales[i];
    }
    return powers;
  };
  // I and Q go as two real channels. The spectrum is I + jQ, with both conjugated below 0 Hz.
  const measureComplex = ({ data }: NdArray): Float64Array => {
    for (let i = 0; i < count; i++) {
      const [at, sign] = [2 * Math.abs(first + i), first + i < 0 ? -1 : 1];
      const re = data[at] - sign * data[data.length / 2 + at + 1];
      const im = sign * data[at + 1] + data[data.length / 2 + at];
      powers[i] = (re * re + im * im) * scales[i];
    }
    return powers;
  };
  const [from, to] = band.extent(2);
  return {
    frequencies: Array.from({ length: count }, (_, i) => band.frequencyOf(first + i)),
    axis: frequencyAxis(from, to, log),
    at: (part) => band.binAt(log ? from * (to / from) ** part : from + (to - from) * part) - first,
    offsetEnd: isComplex ? -Infinity : 1.5 - first,
    stream: createStftStream({ ...framing, format: 'f64le', channels: isComplex ? 2 : 1 }),
    measure: isComplex ? measureComplex : measureReal,
  };
}

export async function forEachFrame(
  blocks: AsyncIterable<Float64Array>,
  { stream, measure }: Bins,
  use: (powers: Float64Array, frame: number) => Promise<void> | undefined,
): Promise<void> {
  await pipeline(
    async function* () {
      for await (const { buffer, byteOffset, byteLength } of blocks) {
        const bytes = Buffer.from(buffer, byteOffset, byteLength);
        yield endianness() === 'LE' ? bytes : bytes.swap64();
      }
    },
    stream,
    async (spectra: AsyncIterable<NdArray>) => {
      let frame = 0;
      for await (const spectrum of spectra) await use(measure(spectrum), frame++);
    },
  );
}

/**
 * Frames reduced to the pixels of a picture. A pixel takes the greatest of the values that it
 * covers, so that neither a thin line nor a click is averaged away.
 */
export class Overview {
  /** Each holds `span` frames. Once there are too many, they are merged in pairs. */
  private columns: Float64Array[] = [];
  private span = 1;
  private frames = 0;
  private readonly firstBins: Int32Array;
  private readonly lastBins: Int32Array;

  /** `edges` are the borders of the rows, from the bottom up, in bins. */
  constructor(
    edges: readonly number[],
    private readonly width: number,
  ) {
    const ranges = edges.slice(1).map((top, row) => covered(edges[row], top));
    this.firstBins = Int32Array.from(ranges, ([first]) => first);
    this.lastBins = Int32Array.from(ranges, ([, last]) => last);
  }

  add(powers: Float64Array): void {
    const { firstBins, lastBins } = this;
    if (this.frames++ % this.span === 0) {
      if (this.columns.length === 4 * this.width) this.halve();
      this.columns.push(new Float64Array(firstBins.length));
    }
    const column = this.columns[this.columns.length - 1];
    for (let row = 0; row < column.length; row++) {
      let most = column[row];
      for (let bin = firstBins[row]; bin <= lastBins[row]; bin++)
        most = Math.max(most, powers[bin]);
      column[row] = most;
    }
  }

  /** The columns of a picture that is `hops` long. Frame k is centred k hops from its left. */
  picture(hops: number): Float64Array[] {
    const place = (x: number): number => ((x / this.width) * hops + 0.5) / this.span - 0.5;
    return Array.from({ length: this.width }, (_, x) => {
      const [first, last] = covered(place(x), place(x + 1));
      return greatest(this.columns.slice(Math.min(first, this.columns.length - 1), last + 1));
    });
  }

  private halve(): void {
    const pair = (_: unknown, i: number): Float64Array =>
      greatest(this.columns.slice(2 * i, 2 * i + 2));
    this.columns = Array.from({ length: this.columns.length / 2 }, pair);
    this.span *= 2;
  }
}

/** The first and last integer between two places, or else the nearest one. */
function covered(from: number, to: number): [first: number, last: number] {
  const [first, last] = [Math.max(Math.ceil(from), 0), Math.floor(to + 1e-9)];
  const nearest = Math.max(Math.round((from + to) / 2), 0);
  return first <= last ? [first, last] : [nearest, nearest];
}

function greatest(columns: Float64Array[]): Float64Array {
  return columns.reduce((a, b) => a.map((value, row) => Math.max(value, b[row])));
}
