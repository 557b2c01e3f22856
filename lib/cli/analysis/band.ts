// The bins of a transform that are to be shown, and their frequencies.
import { Failure } from '../failure';
import type { Input } from '../input';
import { formatNumber } from '../terminal';

export interface BandOptions {
  minFrequency?: number;
  maxFrequency?: number;
  centerFrequency?: number;
  logFrequency?: boolean;
}

/** Where hearing starts. Sound has only rumble below, which would fill half of a logarithmic axis. */
const LOWEST_AUDIBLE = 20;
const LOWEST_AUDIO_RATE = 8000;

/** Other signals show this many decades. */
const DECADES = 4;

export class Band {
  /** The lowest bin, which for I/Q may be negative, and how many there are. */
  readonly first: number;
  readonly count: number;
  /** Hertz from one bin to the next. */
  readonly spacing: number;
  readonly isComplex: boolean;
  /** The lowest bin of the whole transform. */
  readonly lowest: number;
  private readonly center: number;

  /** `length` is that of the transform. */
  constructor(
    private readonly input: Input,
    private readonly length: number,
    private readonly options: BandOptions,
  ) {
    const { minFrequency = -Infinity, maxFrequency = Infinity, centerFrequency = 0 } = options;
    this.isComplex = input.isComplex;
    this.center = centerFrequency;
    this.spacing = input.sampleRate / length;
    this.lowest = input.isComplex ? -Math.floor(length / 2) : 0;
    const highest = input.isComplex ? this.lowest + length - 1 : Math.floor(length / 2);
    this.first = Math.max(Math.ceil(this.binAt(minFrequency) - 1e-9), this.lowest);
    this.count = Math.min(Math.floor(this.binAt(maxFrequency) + 1e-9), highest) - this.first + 1;
    const show = (bin: number): string => `${formatNumber(this.frequencyOf(bin), this.spacing)} Hz`;
    if (this.count < 2 && this.first === 0 && !input.isComplex) {
      throw new Failure('usage', `--max-frequency: the first bin is already at ${show(1)}`);
    }
    if (this.count < 2) {
      const bins = `from ${show(this.lowest)} to ${show(highest)}, ${formatNumber(this.spacing)} Hz apart`;
      throw new Failure(
        'usage',
        `--min-frequency and --max-frequency leave under two bins: they run ${bins}`,
      );
    }
    if (options.logFrequency && input.isComplex && this.frequencyOf(this.first) <= 0) {
      throw new Failure(
        'usage',
        '--log-frequency cannot show 0 Hz or less; pass a --min-frequency above 0',
      );
    }
  }

  /** Before any time is spent on reading. */
  static check({ isComplex, name }: Input, { centerFrequency }: BandOptions): void {
    if (centerFrequency === undefined || isComplex) return;
    throw new Failure(
      'usage',
      `--center-frequency is for I/Q, but ${name} was read as a real signal`,
    );
  }

  get last(): number {
    return this.first + this.count - 1;
  }

  frequencyOf(bin: number): number {
    return this.center + (bin * this.input.sampleRate) / this.length;
  }

  binAt(frequency: number): number {
    return (frequency - this.center) / this.spacing;
  }

  /**
   * The ends of its axis, in hertz. Unless told where, a logarithmic one starts where there is
   * something to see, but not above `shown` or below bin `floor`.
   */
  extent(floor: number, shown = Infinity): [min: number, max: number] {
    const [min, max] = [this.frequencyOf(this.first), this.frequencyOf(this.last)];
    if (!this.options.logFrequency || min > 0) return [min, max];
    const { fullScale, sampleRate } = this.input;
    const isSound = fullScale && sampleRate >= LOWEST_AUDIO_RATE && max >= 10 * LOWEST_AUDIBLE;
    const useful = Math.min(isSound ? LOWEST_AUDIBLE : max / 10 ** DECADES, shown / 2);
    const start = this.options.minFrequency === undefined ? useful : 0;
    return [Math.min(Math.max(start, floor * this.spacing), max / 2), max];
  }
}
