// Text stays in its bytes, off the heap, and a line becomes a string only while it is looked at.
import { showBytes } from '../../errors';
import { formatError } from '../errors';

/** A module takes its own copies: a loop would read an imported name anew at every turn. */
export const ASCII = {
  TAB: 9,
  LF: 10,
  CR: 13,
  SPACE: 32,
  QUOTE: 34,
  PLUS: 43,
  MINUS: 45,
  ZERO: 48,
  NINE: 57,
  SMALL_E: 101,
};

const { CR, LF } = ASCII;

/** A table that is 1 at the bytes of these ASCII characters. */
export function byteSet(characters: string): Uint8Array {
  return new Uint8Array(256).map((_, byte) => +characters.includes(String.fromCharCode(byte)));
}

/** A line takes many times its size on the heap once it is split. */
export const MAX_LINE_BYTES = 1 << 20;

/**
 * The first place from `at` on whose byte is under `limit` or beyond ASCII, or else the end. Four
 * bytes are tested at a time: taking `limit` from each borrows from the top bit of such a one.
 */
export function skipPlain(view: DataView, at: number, limit: number): number {
  const end = view.byteLength;
  for (const limits = limit * 0x01010101; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    const found = ((word - limits) | word) & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
  while (at < end && view.getInt8(at) >= limit) at++;
  return at;
}

/** Bytes in an encoding that leaves ASCII as it is. Places in it are byte offsets. */
export class Text {
  private readonly decoder: InstanceType<typeof TextDecoder>;

  constructor(
    readonly bytes: Uint8Array,
    /** At least as many as it has lines. */
    readonly maxLines: number,
    readonly encoding = 'utf-8',
    /** Set if this is one line of the file, whose cells were put on lines of their own. */
    readonly onlyLine?: number,
  ) {
    this.decoder = new TextDecoder(encoding);
  }

  slice(start: number, end: number): string {
    // Unless it streams, Node takes windows-1252 for Latin-1.
    const stream = this.encoding === 'windows-1252';
    return this.decoder.decode(this.bytes.subarray(start, end), { stream });
  }

  /** Where the line that holds `at` ends. */
  endOfLine(at: number): number {
    const { bytes } = this;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  /** Where the next line starts. CR CR LF is a CR LF that Windows has converted once more. */
  afterLine(end: number): number {
    const { bytes } = this;
    if (bytes[end] !== CR) return end + 1;
    if (bytes[end + 1] === LF) return end + 2;
    return bytes[end + 1] === CR && bytes[end + 2] === LF ? end + 3 : end + 1;
  }

  /** From `start` to the end of a line. */
  line(start: number, end = this.endOfLine(start)): string {
    if (end - start <= MAX_LINE_BYTES) return this.slice(start, end);
    throw formatError(
      `line ${this.lineNumber(start)} is longer than ${showBytes(MAX_LINE_BYTES)}; ` +
        'save it with one sample to a line, or as .npy',
    );
  }

  /** Counted from 1. It reads all that comes before, so it is for messages only. */
  lineNumber(at: number): number {
    if (this.onlyLine) return this.onlyLine;
    let line = 1;
    for (let end = this.endOfLine(0); end < at; end = this.endOfLine(this.afterLine(end))) line++;
    return line;
  }

  /** Where the text starts without its first `count` lines. */
  skipLines(count: number): number {
    let at = 0;
    for (let line = 0; line < count && at < this.bytes.length; line++) {
      at = this.afterLine(this.endOfLine(at));
    }
    return at;
  }
}
