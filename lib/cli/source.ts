// Opens a file that is named on the command line.
import { stat } from 'node:fs/promises';
import { Feed } from '../io/node/feed';
import { Failure, inputFailure } from './failure';

export interface NamedFeed {
  /** For messages. */
  name: string;
  feed: Feed;
}

/** Opens a file for `work`, and closes it. `-` is standard input. */
export async function withFeed<T>(
  path: string,
  work: (opened: NamedFeed) => Promise<T>,
): Promise<T> {
  const name = path === '-' ? 'standard input' : path;
  const feed = await asInput(name, async () => {
    if (path === '-') return Feed.ofStream(process.stdin);
    if ((await stat(path)).isDirectory())
      throw new Failure('input', `cannot read ${path}: it is a folder`);
    return Feed.ofFile(path);
  });
  try {
    return await work({ name, feed });
  } finally {
    await feed.close();
  }
}

/** Whatever goes wrong in `read` is the fault of the file with this name. */
export async function asInput<T>(name: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw inputFailure(name, error);
  }
}
