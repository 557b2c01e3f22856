// .npy files as signals: of two axes the longer is time, and integers are scaled like PCM.
import { checkMemoryCap, limits } from '../../limits';
import { formatError } from '../errors';
import type { ReadOptions } from '../options';
import { blockMaker, readInterleaved } from '../read-samples';
import { type Block, cut, MAX_CHANNELS, type Recording } from '../recording';
import type { Reading, Source } from '../source';
import { checkSize, readHeader } from './header';

export function* readNpy(source: Source, options: ReadOptions): Reading<Recording> {
  const header = yield* readHeader(source);
  const { shape, dtype, isComplex } = header;
  const axes = shape.filter((length) => length !== 1);
  const signals = axes.length === 2 ? Math.min(...axes) || 1 : 1;
  if (axes.length > 2 || (axes.length === 2 && axes[0] === axes[1]) || signals > MAX_CHANNELS) {
    throw formatError(
      `its shape is (${shape.join(', ')}), so which axis is time is unclear; ` +
        'save one axis, or two of which time is the longer',
    );
  }
  const frames = axes.reduce((product, length) => product * length, 1) / signals;
  const width = isComplex ? 2 : 1;
  const channels = signals * width;
  const isInterleaved = signals === 1 || (axes[0] === frames) !== header.fortranOrder;
  // No converter has 64 bits: these are NumPy's default integers, and stand for themselves.
  const fullScale = header.format.kind !== 'float' && header.format.bytes < 8 && dtype !== 'bool';
  const format = { ...header.format, unscaled: !fullScale };
  const { offset } = source;
  const length = header.fileBytes - offset;

  function* oneAfterAnother(): Iterable<Block | number> {
    // A stream's header is not believed until the bytes have come.
    const held = source.size ?? (yield* source.peek(Math.min(length, limits.planBytes + 1))).length;
    checkMemoryCap('an array whose channels are not interleaved', held);
    const bytes = yield* source.read(length);
    if (bytes.length < length) return;
    const toBlock = blockMaker(format, channels);
    yield* cut(frames, channels, (firstFrame, count) => {
      const startOf = (channel: number): number =>
        (Math.floor(channel / width) * frames + firstFrame) * width + (channel % width);
      return toBlock({ bytes, offset, firstFrame, frames: count, startOf, stride: width });
    });
  }

  function* blocks(): Iterable<Block | number> {
    let mayHoldTimes = signals > 1 && !isComplex && !options.channel;
    const items = isInterleaved
      ? readInterleaved(source, format, channels, length)
      : oneAfterAnother();
    for (const item of items) {
      if (mayHoldTimes && typeof item !== 'number') {
        refuseTimes(item, channels);
        mayHoldTimes = false;
      }
      yield item;
    }
    checkSize(header, source.offset + (yield* source.peek(1)).length);
  }

  return {
    description: `NumPy ${dtype}${fullScale ? ', scaled to [-1, 1)' : ''}`,
    container: 'npy',
    channels,
    isComplex,
    frames,
    format: fullScale || format.kind === 'float' ? format : undefined,
    fullScale,
    notes: [],
    blocks: blocks(),
  };
}

/** An array of times and values looks like two channels, but must not be mixed like them. */
function refuseTimes(block: Block, channels: number): void {
  if (block.frames < 8) return;
  const samples = new Float64Array(block.frames);
  for (let channel = 0; channel < channels; channel++) {
    block.read(channel, samples);
    if (samples.some((value, i) => i > 0 && value <= samples[i - 1])) continue;
    const problem = `channel ${channel + 1} only rises, as times do`;
    throw formatError(`${problem}; pick the signal with \`channel\``);
  }
}
