// From a line to its cells.
import { isNumber } from './numbers';
import { isStamp } from './stamps';

/** The delimiter of a file that has none. */
export const ONE_COLUMN = '\0';

/** Stands for any run of blanks. */
export const SPACES = ' ';

/** '#N/A' and '#DIV/0!' are a spreadsheet's missing values, not comments. */
const COMMENT = /^(#(?!N\/A|NV\b|[A-Z/0]+[!?]|#+([,;\t]|$))|\/\/|%|```|; +\p{L})/u;

/** Between spaces, a unit in brackets belongs to the name before it, and a time to its date. */
const WORD = /"[^"]*"|date +time\b|\S+(\s+([([][^)\]]{0,40}[)\]]|\d+:\d\d\S*( [AP]M\b)?)){0,8}/gi;

export function isComment(line: string): boolean {
  return COMMENT.test(line.trimStart());
}

export function withoutCommentMark(line: string): string {
  return line.trimStart().replace(/^[#/%]+/, '');
}

export function isValue(cell = ''): boolean {
  return isNumber(cell) || isStamp(cell);
}

/** Trimmed cells, of which a blank row has none. Undefined if a quote is left open. */
export function splitLine(line: string, delimiter: string): string[] | undefined {
  let cells: string[] | undefined;
  if (delimiter === SPACES) {
    cells = (line.match(WORD) ?? []).map((word) => word.replace(/^"(.*)"$/, '$1'));
  } else {
    cells = line.includes('"') ? splitQuoted(line, delimiter) : line.split(delimiter);
  }
  if (!cells) return undefined;
  cells = cells.map((cell) => cell.trim().replace(/^'([^']+)'$/, '$1'));
  // A lone "" is how a single column shows a missing value.
  return cells.some(Boolean) || line.trim() === '""' ? cells : [];
}

/** As RFC 4180, but a quote counts only at the start of a cell, so that `5" pipe` is plain text. */
function splitQuoted(line: string, delimiter: string): string[] | undefined {
  const cells: string[] = [];
  const endFrom = (at: number): number => {
    const end = line.indexOf(delimiter, at);
    return end < 0 ? line.length : end;
  };
  for (let start = 0; start <= line.length;) {
    let end = endFrom(start);
    let cell = line.slice(start, end);
    if (cell.trimStart().startsWith('"')) {
      const open = line.indexOf('"', start);
      let close = line.indexOf('"', open + 1);
      while (close >= 0 && line[close + 1] === '"') close = line.indexOf('"', close + 2);
      if (close < 0) return undefined;
      end = endFrom(close);
      const isWhole = line.slice(close + 1, end).trim() === '';
      cell = isWhole ? line.slice(open + 1, close).replaceAll('""', '"') : line.slice(open, end);
    }
    cells.push(cell);
    start = end + delimiter.length;
  }
  return cells;
}
