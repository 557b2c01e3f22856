// From text to rows: where each one starts. A row is split into cells only when it is looked at.
import { viewOf } from '../bytes';
import { formatError } from '../errors';
import type { ReadOptions } from '../options';
import { findDelimiter } from './delimiter';
import { isNumber } from './numbers';
import { spread } from './sampling';
import { isComment, ONE_COLUMN, SPACES, splitLine, withoutCommentMark } from './split';
import { ASCII, byteSet, MAX_LINE_BYTES, skipPlain, Text } from './text';

const { CR, LF, NINE, QUOTE, TAB, ZERO } = ASCII;

export interface Row {
  /** Where it starts in the text, and where it ends. */
  at: number;
  end: number;
  /** Trimmed. */
  cells: string[];
}

const MAX_RECORD_LINES = 101;

const LEADS = byteSet(' \t"+-.');

/** A list of split rows is on the heap, so it has a limit on rows and one on their bytes. */
const HELD_ROWS = 1000;
const HELD_BYTES = 1 << 20;

export class Rows {
  constructor(
    readonly text: Text,
    readonly delimiter: string,
    readonly starts: Uint32Array,
  ) {}

  get length(): number {
    return this.starts.length;
  }

  get(index: number): Row {
    return readRow(this.text, this.starts[index], this.delimiter);
  }

  /** The number of a row's line, for a message. */
  line(index: number): number {
    return this.text.lineNumber(this.starts[index]);
  }

  slice(start: number, end?: number): Rows {
    return new Rows(this.text, this.delimiter, this.starts.subarray(start, end));
  }

  /** The first ones. */
  head(): Row[] {
    return this.hold(spread(Math.min(this.length, HELD_ROWS), HELD_ROWS));
  }

  /** The last ones. */
  tail(): Row[] {
    const fromEnd = spread(Math.min(this.length, HELD_ROWS), HELD_ROWS);
    return this.hold(fromEnd.map((i) => this.length - 1 - i)).reverse();
  }

  /** Some from all over. */
  sample(): Row[] {
    const rowBytes = (this.starts[this.length - 1] - this.starts[0]) / this.length;
    const most = Math.min(200, Math.max(4, Math.floor(HELD_BYTES / rowBytes)));
    return this.hold(spread(this.length, most || 1));
  }

  findIndex(test: (row: Row) => boolean, from = 0, to = this.length): number {
    for (let i = from; i < Math.min(to, this.length); i++) if (test(this.get(i))) return i;
    return -1;
  }

  /** Before row `to`. */
  findLastIndex(test: (row: Row) => boolean, to = this.length): number {
    for (let i = to - 1; i >= 0; i--) if (test(this.get(i))) return i;
    return -1;
  }

  private hold(indexes: number[]): Row[] {
    const rows: Row[] = [];
    for (let i = 0, bytes = 0; i < indexes.length && (bytes < HELD_BYTES || i < 4); i++) {
      rows.push(this.get(indexes[i]));
      bytes += rows[i].end - rows[i].at;
    }
    return rows;
  }
}

/** All that a text holds, by its kind of line. */
export interface Sheet {
  /** Those that are neither blank nor comments. */
  rows: Rows;
  /** Where the blank lines start. */
  blanks: Uint32Array;
  /** The first ones. NumPy and gnuplot put the header in one. */
  comments: Row[];
}

export function splitRows(text: Text, options: ReadOptions): Sheet {
  const firstLine = text.slice(0, Math.min(text.endOfLine(0), 16));
  const declared = options.skip ? undefined : /^"?sep=(.)"?$/i.exec(firstLine)?.[1];
  const start = text.skipLines(declared ? 1 : (options.skip ?? 0));
  const delimiter = options.delimiter ?? declared ?? findDelimiter(text, start, options.decimal);
  const sheet = sortLines(text, start, delimiter);
  return (sheet.rows.length === 1 && standUp(sheet)) || sheet;
}

/** A quoted cell may run over a few lines. */
function readRow(text: Text, at: number, delimiter: string): Row {
  let end = text.endOfLine(at);
  for (let lines = 1; ; lines++) {
    const cells = splitLine(text.line(at, end), delimiter);
    if (cells) return { at, end, cells };
    if (lines === MAX_RECORD_LINES || end >= text.bytes.length) {
      throw formatError(`line ${text.lineNumber(at)}: a quote opens and is never closed`);
    }
    end = text.endOfLine(text.afterLine(end));
  }
}

function sortLines(text: Text, start: number, delimiter: string): Sheet {
  const { bytes } = text;
  const [starts, blanks] = [new Uint32Array(text.maxLines), new Uint32Array(text.maxLines)];
  const comments: Row[] = [];
  const view = viewOf(bytes);
  const separator = delimiter.charCodeAt(0);
  let [rowCount, blankCount, commentBytes] = [0, 0, 0];
  for (let at = start, end; at < bytes.length; at = text.afterLine(end)) {
    let quotes = 0;
    for (end = at; (end = skipPlain(view, end, QUOTE + 1)) < bytes.length; end++) {
      const byte = bytes[end];
      if (byte === LF || byte === CR) break;
      if (byte === QUOTE) quotes++;
    }
    // Nearly every line starts as a number does, and then needs no closer look.
    if (quotes % 2 === 0 && startsLikeNumber(bytes, at, separator)) {
      starts[rowCount++] = at;
    } else if (end === at) {
      blanks[blankCount++] = at;
    } else if (isComment(text.slice(at, Math.min(end, at + 200)))) {
      commentBytes += end - at;
      if (comments.length === HELD_ROWS || commentBytes > HELD_BYTES) continue;
      const line = withoutCommentMark(text.slice(at, end));
      comments.push({ at, end, cells: splitLine(line, delimiter) ?? [line] });
    } else if (end - at > MAX_LINE_BYTES) {
      starts[rowCount++] = at; // too long to split, unless it is the only row
    } else {
      const row = readRow(text, at, delimiter);
      if (row.cells.length > 0) starts[rowCount++] = at;
      else blanks[blankCount++] = at;
      end = row.end;
    }
  }
  const rows = new Rows(text, delimiter, starts.subarray(0, rowCount));
  return { rows, blanks: blanks.subarray(0, blankCount), comments };
}

/** After any blanks, empty cells, quotes and signs, there is a digit. */
function startsLikeNumber(bytes: Uint8Array, at: number, separator: number): boolean {
  while (LEADS[bytes[at]] || bytes[at] === separator) at++;
  return bytes[at] >= ZERO && bytes[at] <= NINE;
}

/** MATLAB and others write a vector as one long row, whose cells then become lines. */
function standUp({ rows, comments }: Sheet): Sheet | undefined {
  const { text, delimiter, starts } = rows;
  const [at, end] = [starts[0], text.endOfLine(starts[0])];
  const start = text.slice(at, Math.min(end, at + 200)).trimStart();
  const first = /^"([^"]*)"/.exec(start)?.[1] ?? start.split(delimiter)[0].trim();
  const separator = delimiter.charCodeAt(0);
  if (separator >= 128 || !isNumber(first)) return undefined;

  const bytes = text.bytes.slice(0, end);
  let [lines, isQuoted] = [1, false];
  for (let i = at; i < end; i++) {
    if (bytes[i] === QUOTE) isQuoted = !isQuoted;
    if (isQuoted || !(bytes[i] === separator || (delimiter === SPACES && bytes[i] === TAB)))
      continue;
    bytes[i] = LF;
    lines++;
  }
  const column = new Text(bytes, lines, text.encoding, rows.line(0));
  const sheet = sortLines(column, at, ONE_COLUMN);
  if (sheet.rows.length < 3) return undefined;
  if (
    delimiter !== SPACES &&
    sheet.blanks.some((blank) => blank < (sheet.rows.starts.at(-1) ?? 0))
  ) {
    throw formatError(
      `line ${rows.line(0)}: a value is missing between two delimiters; fill it in`,
    );
  }
  return { rows: sheet.rows, blanks: new Uint32Array(0), comments };
}
