// Runs the readers on a file or a stream, by supplying the bytes that they ask for.
import { type FileHandle, open } from 'node:fs/promises';
import { toBytes } from '../bytes';
import { formatError } from '../errors';
import { CHUNK_BYTES, type Reading, Source } from '../source';

/** One call of `read` takes less than 2 GiB. */
const MAX_READ = 2 ** 30;

export class Feed {
  private constructor(
    readonly source: Source,
    /** Supplies at least one byte, or ends the source. */
    readonly supply: (wanted: number) => Promise<void>,
    readonly close: () => Promise<unknown>,
  ) {}

  static async ofFile(path: string | URL): Promise<Feed> {
    const file = await open(path);
    try {
      const stats = await file.stat();
      return Feed.ofHandle(file, (stats.isFile() && stats.size) || undefined);
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  /** A file that grows meanwhile is read as long as it was. */
  private static ofHandle(file: FileHandle, size?: number): Feed {
    const source = new Source(size);
    let position = 0;
    const supply = async (wanted: number): Promise<void> => {
      // A header may ask for anything, so only the file's size justifies more than a chunk.
      const length = size ? Math.min(Math.max(wanted, CHUNK_BYTES), size - position) : CHUNK_BYTES;
      const room = source.room(length);
      const { bytesRead } = await file.read(room, 0, Math.min(length, MAX_READ), null);
      if (size && bytesRead === 0)
        throw formatError(`it shrank to ${position} bytes as it was read`);
      position += bytesRead;
      source.supplied(bytesRead);
    };
    return new Feed(source, supply, () => file.close());
  }

  static ofBytes(bytes: Uint8Array): Feed {
    const nothing = async (): Promise<void> => {};
    return new Feed(Source.of(bytes), nothing, nothing);
  }

  static ofStream(stream: AsyncIterable<Uint8Array>): Feed {
    const source = new Source();
    const chunks = stream[Symbol.asyncIterator]();
    const supply = async (): Promise<void> => {
      for (;;) {
        const { done, value } = await chunks.next();
        if (done) return source.supplied(0);
        const bytes = toBytes('a chunk of the stream', value, 'give the stream no encoding');
        if (bytes.length === 0) continue;
        source.room(bytes.length).set(bytes);
        return source.supplied(bytes.length);
      }
    };
    return new Feed(source, supply, async () => chunks.return?.());
  }

  async run<T>(reading: Reading<T>): Promise<T> {
    for (;;) {
      const { done, value } = reading.next();
      if (done) return value;
      await this.supply(value);
    }
  }
}
