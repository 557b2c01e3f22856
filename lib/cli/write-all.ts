import { write } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { fileFailure } from './failure';

const writeSome = promisify(write);

export async function writeAll(
  name: string,
  fd: number,
  data: string | Uint8Array,
  position?: number,
): Promise<void> {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  try {
    for (let done = 0; done < bytes.length;) {
      const at = position === undefined ? null : position + done;
      done += await writeSome(fd, bytes, done, bytes.length - done, at).then(
        ({ bytesWritten }) => bytesWritten,
        waitIfFull,
      );
    }
  } catch (error) {
    throw fileFailure('output', name, error);
  }
}

/** A pipe that we were given may refuse to wait for its reader. */
function waitIfFull(error: NodeJS.ErrnoException): Promise<number> {
  if (error.code !== 'EAGAIN') throw error;
  return setTimeout(1, 0);
}
