// The mean of several channels, and a watch on whether they cancel in it.
import { add, multiply } from '../index';
import type { Block } from './recording';

/** Of the power that unrelated channels would leave. Two then correlate by less than -0.5. */
const CANCELLED = 0.5;

/** The power of a signal apart from its mean. */
class Variance {
  /** Measured from the first sample, an offset does not round the rest away. */
  private origin?: number;
  private count = 0;
  private sum = 0;
  private squares = 0;

  add(samples: Float64Array): void {
    const origin = (this.origin ??= samples[0]);
    let sum = 0;
    let squares = 0;
    for (let i = 0; i < samples.length; i++) {
      const value = samples[i] - origin;
      sum += value;
      squares += value * value;
    }
    this.count += samples.length;
    this.sum += sum;
    this.squares += squares;
  }

  get value(): number {
    return Math.max(this.squares / this.count - (this.sum / this.count) ** 2, 0);
  }
}

export class Mixer {
  private readonly inputs: Variance[];
  private readonly outputs: Variance[];
  private samples = new Float64Array(0);

  /** Of `channels` real ones, every `width`-th goes into the same mean: 2 keeps I apart from Q. */
  constructor(channels: number, width: number) {
    this.inputs = Array.from({ length: channels }, () => new Variance());
    this.outputs = Array.from({ length: width }, () => new Variance());
  }

  mix(block: Block, part: number, mean: Float64Array): void {
    if (this.samples.length !== mean.length) this.samples = new Float64Array(mean.length);
    const { samples, inputs, outputs } = this;
    const share = outputs.length / inputs.length;
    mean.fill(0);
    for (let channel = part; channel < inputs.length; channel += outputs.length) {
      block.read(channel, samples);
      inputs[channel].add(samples);
      add(mean, multiply(samples, share, { out: samples }), { out: mean });
    }
    outputs[part].add(mean);
  }

  /** A note, if the channels so far have cancelled. */
  cancellation(): string | undefined {
    const count = this.inputs.length / this.outputs.length;
    const total = (parts: Variance[]): number => parts.reduce((sum, { value }) => sum + value, 0);
    const kept = total(this.outputs) / (total(this.inputs) / count);
    if (!(kept < CANCELLED / count)) return undefined;
    const loss = kept < 1e-12 ? 'is silent' : `is ${Math.round(-10 * Math.log10(kept))} dB weaker`;
    return `the channels cancel in the mix, which ${loss}; read one alone with \`channel\``;
  }
}
