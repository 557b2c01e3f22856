import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkFields } from '../../checks';
import { invalid } from '../../errors';
import { encodePieces, type SignalInput, WRITE_FIELDS, type WriteOptions } from '../encode';
import { fileFormatOf } from '../encoders';
import { isPath } from './read';

/**
 * As `encodeSignal`, to a file whose extension gives the format. It appears whole or not at all,
 * and one that it replaces keeps its permissions, and a symbolic link to it stays.
 */
export async function writeSignal(
  path: string | URL,
  signal: SignalInput,
  options?: WriteOptions,
): Promise<void> {
  if (!isPath(path)) throw invalid('path', 'a path', path);
  const name = path instanceof URL ? fileURLToPath(path) : path;
  const given = checkFields('options', options, WRITE_FIELDS);
  const format = given.format ?? fileFormatOf(extname(name));
  const pieces = encodePieces(signal, { ...given, format });
  const existing = await fs.stat(name).catch(() => undefined);
  if (existing && !existing.isFile()) return fs.writeFile(name, pieces);

  const target = existing ? await fs.realpath(name) : name;
  // Renaming would replace even a file that is protected from writing.
  if (existing) await fs.access(target, fs.constants.W_OK);
  const temporary = temporaryBeside(target);
  const mode = existing && existing.mode & 0o777;
  try {
    await fs.writeFile(temporary, pieces, { flag: 'wx', mode });
    // The umask has taken bits from it. FAT and some network file systems have no modes to keep.
    if (mode) await fs.chmod(temporary, mode).catch(() => {});
    await fs.rename(temporary, target);
  } catch (error) {
    await fs.rm(temporary, { force: true });
    throw error;
  }
}

/** A new name from which a file can be renamed to `target` in one step. */
export function temporaryBeside(target: string): string {
  return join(dirname(target), `.omnifft-${randomBytes(6).toString('hex')}.tmp`);
}
