// Each format has one reader, for bytes in memory and for streams alike. A reader is a generator
// that yields when its source has run dry, and whoever runs it then supplies more.
import { allocateBytes } from './bytes';
import { formatError } from './errors';

/** Work that gives a T. It yields the number of bytes that it lacks. */
export type Reading<T> = Generator<number, T, void>;

/** Bytes that are asked for at a time, where any number would do. */
export const CHUNK_BYTES = 1 << 18;

/** Bytes that are read once, from front to back. What it has handed out is never overwritten. */
export class Source {
  /** How many bytes have been taken. */
  offset = 0;
  private buffer: Uint8Array = new Uint8Array(0);
  private start = 0;
  private end = 0;
  private isComplete = false;

  /** `size` is unknown for a pipe. */
  constructor(readonly size?: number) {}

  /** One that never runs dry. */
  static of(bytes: Uint8Array): Source {
    const source = new Source(bytes.length);
    source.buffer = bytes;
    source.end = bytes.length;
    source.isComplete = true;
    return source;
  }

  /** What has been supplied, and not yet taken. */
  get pending(): Uint8Array {
    return this.buffer.subarray(this.start, this.end);
  }

  /** Where to put the next bytes, before calling `supplied`. */
  room(length: number): Uint8Array {
    if (this.end + length > this.buffer.length) {
      const { pending } = this;
      this.buffer = allocateBytes(pending.length + Math.max(length, pending.length, CHUNK_BYTES));
      this.buffer.set(pending);
      [this.start, this.end] = [0, pending.length];
    }
    return this.buffer.subarray(this.end, this.end + length);
  }

  /** A length of 0 ends the source. */
  supplied(length: number): void {
    this.end += length;
    this.isComplete = length === 0 || this.offset + this.end - this.start === this.size;
  }

  /** The next `length` bytes, or fewer at the end, without taking them. */
  *peek(length: number): Reading<Uint8Array> {
    while (!this.isComplete && this.end - this.start < length) yield length - this.pending.length;
    return this.pending.subarray(0, length);
  }

  /** The next `length` bytes, or fewer at the end. */
  *read(length: number): Reading<Uint8Array> {
    const bytes = yield* this.peek(length);
    this.start += bytes.length;
    this.offset += bytes.length;
    return bytes;
  }

  /** `what` names the part of the file, in case it ends there. */
  *readExactly(length: number, what: string): Reading<Uint8Array> {
    const bytes = yield* this.read(length);
    if (bytes.length === length) return bytes;
    throw this.truncated(what);
  }

  /** Tells whether there were that many bytes. */
  *skip(length: number): Reading<boolean> {
    const end = this.offset + length;
    while (this.offset < end) {
      if ((yield* this.read(Math.min(end - this.offset, CHUNK_BYTES))).length === 0) return false;
    }
    return true;
  }

  truncated(what: string): Error {
    return formatError(`truncated: it ends at byte ${this.offset}, inside ${what}`);
  }
}

/** Runs a reading of a source that is all in memory, and so never yields. */
export function atOnce<T>(reading: Reading<T>): T {
  return reading.next().value as T;
}
