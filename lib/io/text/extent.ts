// Which of a sheet's rows are data: not the titles and settings above them, or a footer.
import { show } from '../../errors';
import { isDatum, isHeader, isRule, isSetting, type Layout, someValued } from './layout';
import { isMissing } from './numbers';
import type { Row, Rows, Sheet } from './rows';
import { isValue } from './split';
import { findStatements } from './stated-rate';

/** Of blocks of settings that look like small tables. */
const MAX_BLOCKS = 8;
const MAX_BLOCK_ROWS = 32;

const SUMMARY = /^(totals?|sum|mean|average)\b/i;

export interface Extent {
  above: Rows;
  data: Rows;
  below: Rows;
  notes: string[];
}

export function findExtent(sheet: Sheet, layout: Layout): Extent {
  const { rows } = sheet;
  const first = findStart(rows, layout, 0);
  let start = first;
  for (let block = 0; block < MAX_BLOCKS; block++) {
    const next = findNextBlock(sheet, layout, start);
    if (next < 0) break;
    start = findStart(rows, layout, next);
  }
  if (isRowCount(rows, start, layout)) start++;
  const notes: string[] = [];
  if (start > first || endsInSettings(rows.slice(0, start), layout)) {
    notes.push(`the numbers above line ${rows.line(start)} were taken for settings`);
  }
  const end = rows.findLastIndex((row) => !isFooter(row, layout)) + 1;
  const [above, below] = [rows.slice(0, start), rows.slice(end > start ? end : rows.length)];
  if (below.length > 0) {
    const [first] = below.get(0).cells;
    notes.push(`the text from line ${below.line(0)} on (${show(first)}) was taken for a footer`);
  }
  return { above, data: rows.slice(start, rows.length - below.length), below, notes };
}

/** Between the names and the data, a setting could also be a row of data that is damaged. */
function endsInSettings(above: Rows, layout: Layout): boolean {
  const header = above.findLastIndex((row) => isHeader(row, layout));
  const isNumbered = (row: Row): boolean => isSetting(row, layout) && someValued(row, layout);
  return header >= 0 && above.findIndex(isNumbered, header + 1) >= 0;
}

/** The first row of data. A damaged one counts, so that it is reported and not taken for a title. */
function findStart(rows: Rows, layout: Layout, from: number): number {
  const { valued } = layout;
  const isNoData = (row: Row): boolean =>
    isRule(row) || isSetting(row, layout) || findStatements(row.cells[valued[0]] ?? '').length > 0;
  const isData = (row: Row): boolean => isDatum(row.cells[valued[0]]) && !isNoData(row);
  const isWhole = (row: Row): boolean => valued.every((i) => isDatum(row.cells[i])) && isData(row);
  // What pandas writes over an index and columns that have no names.
  const isNumbering = ({ cells }: Row): boolean =>
    cells.every((cell, i) => cell === (i === 0 ? '' : String(i - 1)));

  const whole = rows.findIndex(isWhole, from);
  if (whole < 0) return Math.max(rows.findIndex(isData, from), from);
  const header = rows.findLastIndex((row) => isHeader(row, layout), whole);
  const holdsData = (row: Row): boolean =>
    header >= 0 || row.cells[valued[0]] === ''
      ? someValued(row, layout) && !isNoData(row) && !isNumbering(row)
      : isData(row);
  const under = header >= 0 && givesStep(rows.get(header), rows.get(header + 1)) ? 2 : 1;
  const first = rows.findIndex(holdsData, Math.max(header + under, from), whole);
  if (first >= 0) return first;
  const isLabelled = (index: number): boolean =>
    index >= from && isSetting(rows.get(index), layout) && someValued(rows.get(index), layout);
  const isLone = isLabelled(whole - 1) && (header === whole - 2 || !isLabelled(whole - 2));
  return isLone && isMarked(rows.get(whole - 1), layout) ? whole - 1 : whole;
}

/** The unit of a column of row numbers may be their step: 'sample interval' over '0.01 s'. */
function givesStep(names: Row, { cells }: Row): boolean {
  return findStatements(`${names.cells[0]} = ${cells[0]}`).length > 0;
}

/** A first row may say how many follow. Over other integers, it may as well be a sample. */
function isRowCount(rows: Rows, start: number, { valued }: Layout): boolean {
  const count = rows.length - start - 1;
  const [first, next] = count >= 16 ? [rows.get(start), rows.get(start + 1)] : [];
  const isCount = (i: number): boolean =>
    first?.cells[i] === String(count) && !/^\d+$/.test(next?.cells[i] ?? '');
  return valued.every(isCount);
}

/** One labelled row, in a column that is there for labels, is data with a marker such as 'start'. */
function isMarked(row: Row, layout: Layout): boolean {
  const isWhole = layout.valued.every((i) => isValue(row.cells[i]));
  return (
    layout.kinds[0] === 'aside' && isWhole && findStatements(row.cells.join('\t')).length === 0
  );
}

/**
 * Settings may be laid out as a small table of their own. The real header then follows soon, set
 * off by a blank line or a title unless the block is one row. Gives its index, or -1.
 */
function findNextBlock({ rows, blanks }: Sheet, layout: Layout, start: number): number {
  const next = rows.findIndex((row) => isHeader(row, layout), start + 1, start + MAX_BLOCK_ROWS);
  if (next < 0 || rows.length - next < 4 * (next - start)) return -1;
  const [header, before] = [rows.get(next), rows.get(next - 1)];
  const own = start > 0 ? rows.get(start - 1) : undefined;
  const isRepeat = own?.cells.join() === header.cells.join();
  const areNames = new Set(header.cells.filter(Boolean)).size >= layout.valued.length;
  // Channels that are named by number look like a row of data, over their units.
  const numbers = layout.valued.map((i) => Number(before.cells[i]));
  const areNumbered = next === start + 1 && numbers.every((n, i) => n === numbers[0] + i);
  if (areNumbered && !own && numbers.length > 1) return next;
  if (isRepeat || !areNames) return -1;
  const isSetOff = hasBlank(blanks, before.end, header.at) || !someValued(before, layout);
  return isSetOff || (next === start + 1 && layout.valued.length > 1) ? next : -1;
}

function hasBlank(blanks: Uint32Array, from: number, to: number): boolean {
  return (firstAfter(blanks, from) ?? Infinity) < to;
}

/** Of rising places. */
export function firstAfter(places: Uint32Array, place: number): number | undefined {
  let [low, high] = [0, places.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (places[middle] > place) high = middle;
    else low = middle + 1;
  }
  return places[low];
}

function isFooter(row: Row, layout: Layout): boolean {
  const first = row.cells[0].slice(0, 100);
  if (SUMMARY.test(first)) return true;
  const isProse = /^\P{N}*\p{L}{3}/u.test(first) && !isMissing(first);
  return isProse && layout.kinds[0] !== 'text' && !someValued(row, layout, isValue);
}
