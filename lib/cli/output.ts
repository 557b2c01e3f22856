// Output files appear whole or not at all: each is written under a temporary name beside its
// target, and renamed once the whole run has succeeded.
import * as fs from 'node:fs';
import { basename } from 'node:path';
import { temporaryBeside } from '../io/node/write';
import { destinationOf, isOwnPipe, isStandardOutput } from './destination';
import { Failure, fileFailure } from './failure';
import { writeAll } from './write-all';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface Output {
  /** False for pipes, devices and standard output, where `write` takes no position. */
  readonly seekable: boolean;
  write(data: string | Uint8Array, position?: number): Promise<void>;
}

interface Draft {
  path: string;
  temporary: string;
  target: string;
}

const running = new Set<OutputSet>();

export function isWritingFiles(): boolean {
  return [...running].some((outputs) => outputs.hasDrafts);
}

/**
 * Runs `work`, which may `open` any number of outputs; `-` is standard input or output. None
 * may replace one of `inputs`. If it fails, or the process is interrupted, files that were there
 * before stay as they were.
 */
export async function withOutputs<T>(
  inputs: readonly string[],
  work: (open: (path: string) => Output) => Promise<T>,
): Promise<T> {
  const outputs = new OutputSet(inputs);
  const discard = (): void => outputs.discard();
  const interrupt = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal); // so that the shell sees how the process ended
  };
  const release = (): void => {
    discard();
    running.delete(outputs);
    process.off('exit', discard);
    for (const signal of SIGNALS) process.off(signal, interrupt);
  };
  const open = (path: string): Output => {
    // A listener puts off a signal until the event loop turns, so there is none until needed.
    if (outputs.isEmpty) for (const signal of SIGNALS) process.on(signal, interrupt);
    return outputs.open(isStandardOutput(path) ? '-' : path);
  };
  running.add(outputs);
  process.on('exit', discard);
  try {
    const result = await work(open);
    outputs.commit();
    return result;
  } finally {
    release();
  }
}

class OutputSet {
  private readonly targets = new Set<string | number>();
  private readonly descriptors: number[] = [];
  private readonly drafts: Draft[] = [];

  constructor(private readonly inputs: readonly string[]) {}

  get isEmpty(): boolean {
    return this.targets.size === 0;
  }

  get hasDrafts(): boolean {
    return this.drafts.length > 0;
  }

  open(path: string): Output {
    const name = path === '-' ? 'standard output' : path;
    try {
      const existing = statOf(path, 1);
      if (existing?.isDirectory() || basename(path) === '' || path.endsWith('/')) {
        throw new Failure('output', `cannot write '${path}': expected the name of a file`);
      }
      if (existing?.isFile() && this.inputs.some((input) => isSame(existing, statOf(input, 0)))) {
        throw new Failure('output', `${name} is the input file; choose another output`);
      }
      const isFile = !existing || existing.isFile();
      // Windows has devices in folders that cannot be resolved.
      const isDevice = !isFile && path !== '-' && process.platform === 'win32';
      const target = isDevice ? path : destinationOf(path);
      if (this.targets.has(target)) throw new Failure('usage', `two outputs go to ${name}`);
      this.targets.add(target);
      if (target === 1) return standardOutput;
      if (typeof target === 'number') {
        if (isOwnPipe(target)) throw new Failure('output', `cannot write ${name}: it is not open`);
        return { seekable: false, write: (data) => writeAll(name, target, data) };
      }
      const fd = isFile ? this.draft(path, target, existing) : fs.openSync(path, 'w');
      this.descriptors.push(fd);
      return { seekable: isFile, write: (data, position) => writeAll(name, fd, data, position) };
    } catch (error) {
      throw fileFailure('output', name, error);
    }
  }

  commit(): void {
    this.close();
    for (const { path, temporary, target } of this.drafts) {
      try {
        fs.renameSync(temporary, target);
      } catch (error) {
        throw fileFailure('output', path, error);
      }
    }
  }

  discard(): void {
    this.close();
    for (const { temporary } of this.drafts.splice(0)) fs.rmSync(temporary, { force: true });
  }

  private draft(path: string, target: string, existing?: fs.BigIntStats): number {
    // Renaming would replace even a file that is protected from writing.
    if (existing) fs.accessSync(target, fs.constants.W_OK);
    const temporary = temporaryBeside(target);
    const fd = fs.openSync(temporary, 'wx', existing ? Number(existing.mode) & 0o777 : 0o666);
    this.drafts.push({ path, temporary, target });
    if (existing) keepMode(fd, existing);
    return fd;
  }

  private close(): void {
    for (const fd of this.descriptors.splice(0)) fs.closeSync(fd);
  }
}

/** The umask takes bits from the mode that a file is created with. */
function keepMode(fd: number, { mode }: fs.BigIntStats): void {
  try {
    fs.fchmodSync(fd, Number(mode) & 0o777);
  } catch {
    // FAT and some network file systems have no modes to keep.
  }
}

function statOf(path: string, standardFd: number): fs.BigIntStats | undefined {
  if (path === '-') return fs.fstatSync(standardFd, { bigint: true });
  return fs.statSync(path, { bigint: true, throwIfNoEntry: false });
}

/** Whatever their names: this sees through symbolic links, hard links and redirections. */
function isSame(a: fs.BigIntStats, b?: fs.BigIntStats): boolean {
  return a.dev === b?.dev && a.ino === b.ino;
}

const standardOutput: Output = {
  seekable: false,
  // Errors go to the stream's listener, which ends the process unless the work should go on.
  write: (data) => new Promise((done) => process.stdout.write(data, () => done())),
};
