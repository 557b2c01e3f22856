import { BLOCK_SAMPLES } from '../../io/recording';
import { type Quality, Resampler } from '../../signal';
import { Failure } from '../failure';

const MAX_TERM = 2 ** 31 - 1;

/** One input frame becomes this many at most, so that the output of a block stays small. */
const MAX_RATIO = 2 ** 16;

export interface Ratio {
  from: number;
  to: number;
}

/** Integers in the proportion of two rates, which text may give as fractions of a hertz. */
export function integerRatio(from: number, to: number): Ratio {
  const target = to / from;
  if (!(target <= MAX_RATIO && target >= 1 / MAX_TERM)) {
    const limit = `at most ${MAX_RATIO} times the input's rate, and at least 1/${MAX_TERM} of it`;
    throw new Failure('usage', `--to: expected ${limit}, got ${to} Hz for ${from} Hz`);
  }
  if ([from, to].every((rate) => Number.isInteger(rate) && rate <= MAX_TERM)) return { from, to };
  // The convergents of its continued fraction.
  let [before, best] = [
    { to: 1, from: 0 },
    { to: Math.floor(target), from: 1 },
  ];
  for (let rest = target; Math.abs(best.to / best.from / target - 1) > 1e-14;) {
    rest = 1 / (rest % 1);
    const term = Math.floor(rest);
    const next = { to: term * best.to + before.to, from: term * best.from + before.from };
    if (!(Math.max(next.to, next.from) <= MAX_TERM)) break;
    [before, best] = [best, next];
  }
  return best;
}

export function resampledLength(frames: number, { from, to }: Ratio): number {
  return Number((BigInt(frames) * BigInt(to) + BigInt(from - 1)) / BigInt(from));
}

/** What `resample` gives for the whole signal, block by block. */
export async function* resampleBlocks(
  blocks: AsyncIterable<Float64Array>,
  options: Ratio & { channels: number; quality: Quality },
): AsyncIterable<Float64Array> {
  const { from, to, channels } = options;
  const resampler = new Resampler({ ...options, precision: 'double' });
  const step = channels * Math.ceil((BLOCK_SAMPLES / channels) * Math.min(from / to, 1));
  let delay = resampler.delay * channels;
  const withoutDelay = (output: Float64Array | Float32Array): Float64Array => {
    const silent = Math.min(delay, output.length);
    delay -= silent;
    return output.subarray(silent) as Float64Array;
  };
  try {
    for await (const block of blocks) {
      for (let at = 0; at < block.length; at += step) {
        yield withoutDelay(resampler.push(block.subarray(at, at + step)));
      }
    }
    yield withoutDelay(resampler.flush());
  } finally {
    resampler.dispose();
  }
}

/** Adds `offset` to every sample. */
export async function* shift(
  blocks: AsyncIterable<Float64Array>,
  offset: number,
): AsyncIterable<Float64Array> {
  for await (const block of blocks) yield offset ? block.map((value) => value + offset) : block;
}

/** Passes blocks on, and at their end calls `found` if a channel keeps further from 0 than it swings. */
export async function* watchOffset(
  blocks: AsyncIterable<Float64Array>,
  channels: number,
  found: () => void,
): AsyncIterable<Float64Array> {
  const [lows, highs] = [Infinity, -Infinity].map((x) => new Float64Array(channels).fill(x));
  for await (const block of blocks) {
    for (let i = 0; i < block.length; i++) {
      lows[i % channels] = Math.min(lows[i % channels], block[i]);
      highs[i % channels] = Math.max(highs[i % channels], block[i]);
    }
    yield block;
  }
  if (lows.some((low, i) => Math.max(low, -highs[i]) > highs[i] - low)) found();
}
