// From a recording's channels to the array that was asked for: picked, paired as I/Q, or mixed.
import { allocateResult } from '../array/allocate';
import { complexDType, type DType, precisionOf, realDType, type Samples } from '../array/dtype';
import { NdArray } from '../array/ndarray';
import { formatError, optionError } from './errors';
import { Mixer } from './mixer';
import type { ReadOptions } from './options';
import { findNonFinite } from './read-samples';
import type { Block, Recording } from './recording';

export class Selection {
  readonly dtype: DType;
  /** One for each channel of the result. */
  readonly names: string[];
  /** How many channels the recording has, a complex one counting once. */
  readonly available: number;
  /** Reals in a sample. */
  private readonly width: 1 | 2;
  /** The channels that are read, from 0. */
  private readonly picked: number[];
  private readonly mixer?: Mixer;
  private scratch = new Float64Array(0);

  constructor(
    private readonly recording: Recording,
    private readonly options: ReadOptions,
  ) {
    const { channel, iq, mono, precision = 'double' } = options;
    if (iq && !recording.isComplex && recording.channels !== 2) {
      throw optionError(`\`iq\` needs two channels or columns, but it has ${recording.channels}`);
    }
    const width = (this.width = iq || recording.isComplex ? 2 : 1);
    this.available = recording.channels / width;
    if (channel && channel > this.available) {
      throw optionError(`\`channel: ${channel}\`: it has only ${this.available}`);
    }
    this.dtype = (width === 2 ? complexDType : realDType)(precision);
    this.picked = channel ? [channel - 1] : Array.from({ length: this.available }, (_, i) => i);
    if (mono && this.picked.length > 1) this.mixer = new Mixer(recording.channels, width);
    const nameOf = (i: number): string =>
      recording.names?.slice(i * width, (i + 1) * width).join(' + j ') ?? `channel ${i + 1}`;
    this.names = this.mixer ? ['mix'] : this.picked.map(nameOf);
  }

  /** An array for so many frames, which `fill` must fill completely. */
  allocate(frames: number): NdArray {
    const length = this.names.length * frames * this.width;
    return this.over(allocateResult(precisionOf(this.dtype), length), frames);
  }

  /** The whole signal without a copy, if the recording holds it in the very form asked for. */
  ready(): NdArray | undefined {
    const { whole, channels } = this.recording;
    const fits = whole && this.dtype === 'float64' && this.names.length === channels;
    return fits ? this.over(whole, whole.length / channels) : undefined;
  }

  /** A block as a new array. With `anyOrder`, channels may stay interleaved as they are stored. */
  decode(block: Block, anyOrder: boolean): NdArray {
    const target = this.allocate(block.frames);
    const { length } = this.names;
    if (anyOrder && block.readFrames && length === this.available && !this.options.mono) {
      block.readFrames(target.data);
      return NdArray.over(target.data, this.dtype, target.shape, [1, length]);
    }
    this.fill(block, target);
    return target;
  }

  /** Decodes a block into `target`, from frame `first` on. */
  fill(block: Block, target: NdArray, first = 0): void {
    const { width, mixer, picked } = this;
    const rowLength = target.data.length / this.names.length;
    for (let row = 0; row < this.names.length; row++) {
      const start = row * rowLength + first * width;
      const out = target.data.subarray(start, start + block.frames * width);
      if (width === 1 && !mixer) {
        block.read(picked[row], out);
        continue;
      }
      if (this.scratch.length !== block.frames) this.scratch = new Float64Array(block.frames);
      const { scratch } = this;
      for (let part = 0; part < width; part++) {
        if (mixer) mixer.mix(block, part, scratch);
        else block.read(picked[row] * width + part, scratch);
        if (width === 1) out.set(scratch);
        else for (let i = 0; i < scratch.length; i++) out[2 * i + part] = scratch[i];
      }
      if (out instanceof Float32Array && findNonFinite(out) >= 0) {
        throw formatError("it has values that need `precision: 'double'`");
      }
    }
  }

  /** Adds what only the whole signal shows to the recording's notes. */
  finish(): void {
    const note = this.mixer?.cancellation();
    if (note) this.recording.notes.push(note);
  }

  private over(data: Samples, frames: number): NdArray {
    const shape = this.options.mono ? [frames] : [this.names.length, frames];
    return NdArray.over(data, this.dtype, shape);
  }
}
