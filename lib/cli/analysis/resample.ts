import { BLOCK_SAMPLES } from '../../io/recording';
import { type Quality, resample, Resampler } from '../../signal';
import type { PadMode } from '../../signal/inputs';
import { Failure } from '../failure';
import { join } from './mono';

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

type Blocks = AsyncIterable<Float64Array>;
type Conversion = Ratio & { channels: number; quality: Quality; padMode: PadMode };

/** What `resample` gives for the whole signal, block by block. */
export async function* resampleBlocks(blocks: Blocks, options: Conversion): Blocks {
  const { padMode, ...rates } = options;
  const resampler = new Resampler({ ...rates, precision: 'double' });
  try {
    const isPadded = padMode !== 'constant' && rates.from !== rates.to;
    yield* (isPadded ? withPadding : withZeros)(blocks, resampler, options);
  } finally {
    resampler.dispose();
  }
}

async function* withZeros(blocks: Blocks, resampler: Resampler, options: Conversion): Blocks {
  const { from, to, channels } = options;
  const step = channels * Math.ceil((BLOCK_SAMPLES / channels) * Math.min(from / to, 1));
  let delay = resampler.delay * channels;
  const withoutDelay = (output: Float64Array | Float32Array): Float64Array => {
    const silent = Math.min(delay, output.length);
    delay -= silent;
    return output.subarray(silent) as Float64Array;
  };
  for await (const block of blocks) {
    for (let at = 0; at < block.length; at += step) {
      yield withoutDelay(resampler.push(block.subarray(at, at + step)));
    }
  }
  yield withoutDelay(resampler.flush());
}

/**
 * A stream has zeros around it. So the output that depends on what lies before the signal comes from
 * `resample` of its first frames, and what lies after it is sent through the stream.
 */
async function* withPadding(blocks: Blocks, resampler: Resampler, options: Conversion): Blocks {
  const { from, to, channels, padMode } = options;
  // How far the filter reaches to each side, in frames of the output and of the input.
  const spoilt = resampler.delay + 1;
  const reach = Math.ceil((spoilt * from) / to);
  const needed = (2 * reach + 1) * channels;
  const iterator = blocks[Symbol.asyncIterator]();
  const first: Float64Array[] = [];
  for (let held = 0; held < needed; held += first[first.length - 1].length) {
    const { done, value } = await iterator.next();
    if (done) return yield resample(join(first), options).data as Float64Array;
    first.push(value);
  }
  const head = join(first);
  const start = resample(head.subarray(0, needed), options).data as Float64Array;
  yield start.subarray(0, spoilt * channels);

  let end = Infinity;
  async function* extended(): Blocks {
    const last = [head];
    let [total, held] = [head.length, head.length];
    yield head;
    for await (const block of { [Symbol.asyncIterator]: () => iterator }) {
      last.push(block);
      total += block.length;
      for (held += block.length; held - last[0].length >= needed; last.shift())
        held -= last[0].length;
      yield block;
    }
    end = resampledLength(total / channels, options) * channels;
    yield continuation(join(last), reach, channels, padMode);
  }
  let at = 0;
  for await (const block of withZeros(extended(), resampler, options)) {
    yield block.subarray(Math.max(spoilt * channels - at, 0), Math.max(end - at, 0));
    at += block.length;
  }
}

/** The `frames` that follow `tail`, which must be longer than that. */
function continuation(
  tail: Float64Array,
  frames: number,
  channels: number,
  padMode: PadMode,
): Float64Array {
  return Float64Array.from({ length: frames * channels }, (_, i) => {
    const back = padMode === 'reflect' ? Math.floor(i / channels) + 2 : 1;
    return tail[tail.length - back * channels + (i % channels)];
  });
}

/** Adds `offset` to every sample. */
export async function* shift(blocks: Blocks, offset: number): Blocks {
  for await (const block of blocks) yield offset ? block.map((value) => value + offset) : block;
}
