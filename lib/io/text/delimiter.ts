// What parts the columns.
import { show } from '../../errors';
import { formatError } from '../errors';
import { isNumber } from './numbers';
import { commonest, spread } from './sampling';
import { isComment, isValue, ONE_COLUMN, SPACES, splitLine, withoutCommentMark } from './split';
import type { Text } from './text';

/** Of two that read a file equally well, the earlier is taken. */
const DELIMITERS = [ONE_COLUMN, '\t', ';', '|', ',', SPACES];

/** The start of a long line shows its delimiter as well as all of it does. */
const BYTES_OF_A_LINE = 1024;

/** Lines are picked by their place in bytes, and then spread by their number. */
const LINES_PICKED = 1000;

interface Line {
  at: number;
  line: string;
}

/** The right delimiter gives rows of one width, and leaves the most digits in whole values. */
export function findDelimiter(text: Text, start: number, decimal?: string): string {
  const sample = sampleLines(text, start);
  if (sample.length === 0) return ONE_COLUMN;
  const readings = DELIMITERS.map((delimiter) => {
    const rows = sample.map(({ line }) => splitLine(line, delimiter) ?? []);
    const values = rows.map((cells) => cells.filter(isValue));
    const count = commonest([...values.map((v) => v.length).filter(Boolean), 0]);
    const regular = values.filter((cells) => cells.length === count);
    const digits = regular.flat().join('').replace(/\D/g, '').length;
    return { delimiter, digits, rows: rows.filter((_, i) => values[i].length === count), count };
  });
  let best = readings.reduce((a, b) => (b.digits > a.digits ? b : a));
  if (commonest([...best.rows.map(({ length }) => length), 1]) === 1) best = readings[0];
  // '1,' is a number too, but where no comma has digits after it, an empty column follows.
  const isBare = ([cell = '']: string[]): boolean => /^\s*\d+,\s*$/.test(cell);
  if (best === readings[0] && best.count > 0 && !decimal && best.rows.every(isBare)) return ',';
  const rival = readings.find(({ count }) => count > 1);
  if (best.delimiter !== ONE_COLUMN || !rival || decimal) return best.delimiter;

  // '1,5' is one number or two. A header tells, and so do zeros that no integer would have.
  const { above, first } = findFirstNumber(text, start);
  const names = above && splitLine(withoutCommentMark(above), rival.delimiter)?.length;
  const isOne = rival.rows.some(([whole, next]) => whole === '-0' || /^0\d/.test(next));
  const counts = rival.rows.every(([whole], i) => i === 0 || +whole > +rival.rows[i - 1][0]);
  if (names === rival.count && !isOne) return rival.delimiter;
  if (names !== rival.count && !counts && (isOne || names === 1)) return ONE_COLUMN;
  const { at, line } =
    sample.find(({ at, line }) => at >= first && line.includes(rival.delimiter)) ?? sample[0];
  const name = rival.delimiter === SPACES ? 'space' : rival.delimiter;
  throw formatError(
    `line ${text.lineNumber(at)}: ${show(line.trim())} may be one number or ${rival.count}; ` +
      `pass \`delimiter: '${name}'\` for columns, or \`decimal\` with the decimal mark for one number`,
  );
}

function lineAt(text: Text, at: number, end: number): string {
  if (end - at <= BYTES_OF_A_LINE) return text.slice(at, end);
  const start = text.slice(at, at + BYTES_OF_A_LINE);
  // A quote that the cut leaves open would spoil the whole line.
  return start.split('"').length % 2 ? start : start.slice(0, start.lastIndexOf('"'));
}

/** Lines that hold a digit and are no comment, from all over the text. */
function sampleLines(text: Text, start: number): Line[] {
  const { length } = text.bytes;
  const stride = text.maxLines > LINES_PICKED ? Math.floor((length - start) / LINES_PICKED) : 0;
  const lines: Line[] = [];
  for (let at = start; at < length;) {
    const end = text.endOfLine(at);
    const line = end > at ? lineAt(text, at, end) : '';
    const counts = /\d/.test(line) && !isComment(line);
    if (counts) lines.push({ at, line });
    at = text.afterLine(counts ? text.endOfLine(Math.max(end, at + stride)) : end);
  }
  return spread(lines.length).map((i) => lines[i]);
}

/** Where the first line that reads as one number is, and the line above it that is not blank. */
function findFirstNumber(text: Text, start: number): { first: number; above?: string } {
  let above: string | undefined;
  for (let at = start; at < text.bytes.length;) {
    const end = text.endOfLine(at);
    const line = lineAt(text, at, end).trim();
    if (isNumber(line)) return { first: at, above };
    above = line || above;
    at = text.afterLine(end);
  }
  return { first: start };
}
