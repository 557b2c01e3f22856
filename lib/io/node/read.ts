import type { NdArray } from '../../array/ndarray';
import { invalid, isFftError } from '../../errors';
import { collect, type Signal } from '../decode';
import { readRecording } from '../formats';
import { checkReadOptions, type ReadOptions } from '../options';
import { rawFormatOf } from '../raw';
import type { Recording } from '../recording';
import { Selection } from '../selection';
import { Feed } from './feed';

/** A path, or bytes as they come: a Node stream, a web stream or any async iterable. */
type Origin = string | URL | AsyncIterable<Uint8Array>;

/** A signal whose header has been read. Iterating gives its blocks, once, and then closes it. */
export interface SignalReader extends AsyncIterable<NdArray> {
  sampleRate: number | undefined;
  /** Unknown for a stream whose header does not give it. */
  frames: number | undefined;
  channelNames: string[];
  /** The end of the signal may add to them. */
  notes: string[];
  /** Needed only if the blocks are never asked for. */
  close(): Promise<void>;
}

/** As `decodeSignal`, for a file. */
export async function readSignal(path: string | URL, options?: ReadOptions): Promise<Signal> {
  if (!isPath(path)) throw invalid('path', 'a path', path, 'see decodeSignal and openSignal');
  const checked = checkReadOptions(options);
  let feed = await Feed.ofFile(path);
  const { close } = feed;
  try {
    // Only the end of a pipe shows its length.
    if (!feed.source.size) feed = Feed.ofBytes(await feed.run(feed.source.read(Infinity)));
    const { recording, selection } = await begin(feed, checked, path);
    return await feed.run(collect(recording, selection));
  } catch (error) {
    throw withName(error, path);
  } finally {
    await close();
  }
}

/**
 * Reads in blocks, each shaped like `readSignal`'s samples and the caller's to keep. Await the
 * result for the header, or iterate over it at once.
 */
export function openSignal(
  origin: Origin,
  options?: ReadOptions,
): Promise<SignalReader> & AsyncIterable<NdArray> {
  const reader = openReader(origin, options);
  return Object.assign(reader, {
    async *[Symbol.asyncIterator]() {
      yield* await reader;
    },
  });
}

async function openReader(origin: Origin, options?: ReadOptions): Promise<SignalReader> {
  const path = isPath(origin) ? origin : undefined;
  if (path === undefined && typeof Object(origin)[Symbol.asyncIterator] !== 'function') {
    throw invalid('source', 'a path or a stream', origin, 'decodeSignal takes bytes');
  }
  const checked = checkReadOptions(options);
  const feed = isPath(origin) ? await Feed.ofFile(origin) : Feed.ofStream(origin);
  const { recording, selection } = await begin(feed, checked, path).catch(async (error) => {
    await feed.close();
    throw withName(error, path);
  });

  async function* blocks(): AsyncGenerator<NdArray> {
    try {
      yield* readBlocks(feed, recording, selection);
    } catch (error) {
      throw withName(error, path);
    } finally {
      await feed.close();
    }
  }
  const iterator = blocks();
  const { sampleRate, frames, notes } = recording;
  return {
    sampleRate,
    frames,
    channelNames: selection.names,
    notes,
    [Symbol.asyncIterator]: () => iterator,
    close: async () => void (await Promise.all([iterator.return(undefined), feed.close()])),
  };
}

/** Reads up to the first sample. */
export async function begin(
  feed: Feed,
  options: ReadOptions,
  path?: string | URL,
): Promise<{ recording: Recording; selection: Selection }> {
  const named = rawFormatOf(String(path ?? ''));
  const recording = await feed.run(readRecording(feed.source, options, named));
  return { recording, selection: new Selection(recording, options) };
}

export async function* readBlocks(
  feed: Feed,
  recording: Recording,
  selection: Selection,
  { anyOrder = false } = {},
): AsyncIterable<NdArray> {
  for (const item of recording.blocks) {
    if (typeof item === 'number') await feed.supply(item);
    else yield selection.decode(item, anyOrder);
  }
  selection.finish();
}

export function isPath(value: unknown): value is string | URL {
  return typeof value === 'string' || value instanceof URL;
}

function withName(error: unknown, path?: string | URL): unknown {
  if (path === undefined || !isFftError(error)) return error;
  const message = `${path}: ${error.message}`;
  return Object.assign(error, {
    stack: error.stack?.replace(error.message, () => message),
    message,
  });
}
