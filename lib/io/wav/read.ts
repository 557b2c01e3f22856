// A WAV states its length twice, and has a third: the file's. Two that agree overrule the other.
import { toLatin1 } from '../bytes';
import { formatError } from '../errors';
import type { ReadOptions } from '../options';
import { readInterleaved } from '../read-samples';
import type { Block, Recording } from '../recording';
import type { Reading, Source } from '../source';
import { CHUNK_ID, chunkSize, readHeader, type WavHeader } from './header';
import { IGNORE_LENGTH, METADATA, readTrailer } from './trailer';

export function* readWav(source: Source, options: ReadOptions): Reading<Recording> {
  const header = yield* readHeader(source);
  const { description, sampleRate, channels, channelMask, format, frameBytes } = header;
  if (sampleRate === 0 && !options.rate) {
    throw formatError('the fmt chunk gives a sample rate of 0; give the true one with `rate`');
  }
  const notes: string[] = [];
  const start = source.offset;
  const declared = options.ignoreLength ? undefined : yield* declaredLength(source, header, notes);
  const check = (found: number): void => {
    const note = options.ignoreLength ? undefined : checkLength(header, start, found, declared);
    if (note && !notes.includes(note)) notes.push(note);
  };
  const available = source.size && Math.min(source.size - start, declared ?? Infinity);
  if (available !== undefined) check(available);

  function* blocks(): Iterable<Block | number> {
    for (const item of readInterleaved(source, format, channels, declared ?? Infinity)) {
      if (header.spareBytes > 0 && typeof item !== 'number') checkAlignment(item, header, source);
      yield item;
    }
    check(source.offset - start);
    const note = declared !== undefined && (yield* readTrailer(source, header, declared));
    if (note) notes.push(note);
  }
  // A pipe's length is told only if the header agrees with itself: else the end will show it.
  const length =
    available ?? (start + (declared ?? Infinity) <= header.fileBytes ? declared : undefined);
  const frames = length && Math.floor(length / frameBytes);
  const facts = { description, sampleRate, channels, channelMask, format, frames, notes };
  return { ...facts, container: 'wav', fullScale: true, blocks: blocks() };
}

/** The size of the data chunk, mended where the file shows that it is too small. */
function* declaredLength(
  source: Source,
  { dataBytes, fileBytes, format }: WavHeader,
  notes: string[],
): Reading<number | undefined> {
  if (dataBytes === undefined) return undefined;
  const available = (source.size ?? 0) - source.offset;
  if (available > dataBytes && (available - dataBytes) % 2 ** 32 === 0) {
    notes.push('its length has overflowed the 32 bits of its header, so all of it was read');
    return available;
  }
  if (dataBytes > 0) return dataBytes;
  const [next, rest] = [yield* source.peek(12), fileBytes - source.offset];
  const isChunk = CHUNK_ID.test(toLatin1(next)) && chunkSize(next, format.bigEndian) + 8 <= rest;
  if (isChunk || METADATA.test(toLatin1(next))) return 0;
  notes.push(`the data chunk gives a length of 0, so the RIFF chunk's ${rest} bytes were read`);
  return rest;
}

/** Judges the `found` bytes of samples: throws if the file is cut short, and may return a note. */
function checkLength(
  { fileBytes, frameBytes }: WavHeader,
  start: number,
  found: number,
  declared?: number,
): string | undefined {
  const end = start + found;
  if (declared !== undefined && found < declared) {
    const promise = `the header promises ${declared} bytes of samples`;
    // Some writers count the RIFF chunk's own eight bytes in its size.
    const isWhole = (fileBytes === end || fileBytes === end + 8) && fileBytes < start + declared;
    if (isWhole) return `${promise}, but the RIFF chunk and the file both end after ${found}`;
    throw formatError(
      `truncated: ${promise}, but the file ends after ${found} of them, at byte ${end}; ${IGNORE_LENGTH}`,
    );
  }
  const excess = found % frameBytes;
  const isPadding = excess === 1 && found % 2 === 0;
  if (excess === 0 || isPadding) return undefined;
  const problem = `the samples end in the middle of a frame, at byte ${end}`;
  if (declared === undefined) throw formatError(`${problem}; ${IGNORE_LENGTH}`);
  return `${problem}, and that frame was left out`;
}

/** Spare bytes belong at the bottom of a sample, but `arecord -f S24_LE` has them at the top. */
function checkAlignment(block: Block, header: WavHeader, { offset }: Source): void {
  const used = header.format.bytes - header.spareBytes;
  const unit = 2 ** (8 * used - 1);
  const samples = new Float64Array(block.frames);
  for (let channel = 0; channel < header.channels; channel++) {
    block.read(channel, samples);
    if (samples.every((sample) => Number.isInteger(sample * unit))) continue;
    throw formatError(
      `the fmt chunk gives ${8 * used} bits in ${header.format.bytes} bytes, but the low bits ` +
        `before byte ${offset} are not zero, so the scale is unknown; ` +
        `save it with ${used} bytes a sample`,
    );
  }
}
