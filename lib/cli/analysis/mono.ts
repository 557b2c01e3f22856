// The mixed signal that `spectrum` and `spectrogram` work on. I/Q is interleaved.
import type { Input } from '../input';

/** Reals in a sample. */
export function widthOf({ isComplex }: Input): number {
  return isComplex ? 2 : 1;
}

export async function* samplesOf({ blocks }: Input): AsyncIterable<Float64Array> {
  for await (const { data } of blocks) yield data as Float64Array;
}

/** `check` hears how many samples there are, as early as possible and before they are held. */
export async function readAll(
  input: Input,
  check: (samples: number) => void,
): Promise<Float64Array> {
  check(input.frames ?? 0);
  const blocks: Float64Array[] = [];
  let length = 0;
  for await (const block of samplesOf(input)) {
    blocks.push(block);
    check((length += block.length) / widthOf(input));
  }
  return join(blocks);
}

export function join(blocks: readonly Float64Array[]): Float64Array {
  const samples = new Float64Array(blocks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const block of blocks) {
    samples.set(block, at);
    at += block.length;
  }
  return samples;
}

/** Reads `length` samples early, then gives them all. `samples` counts those read so far. */
export async function lookAhead(
  input: Input,
  length: number,
): Promise<{ samples: number; blocks: AsyncIterable<Float64Array> }> {
  const iterator = samplesOf(input)[Symbol.asyncIterator]();
  const held: Float64Array[] = [];
  const hold = async (): Promise<boolean> => {
    const { done, value } = await iterator.next();
    if (done) return false;
    held.push(value);
    signal.samples += value.length / widthOf(input);
    return true;
  };
  async function* blocks(): AsyncIterable<Float64Array> {
    do yield* held.splice(0);
    while (await hold());
  }
  const signal = { samples: 0, blocks: blocks() };
  while (signal.samples < length && (await hold()));
  return signal;
}
