// What each column holds, and what each row is: data, a header or a setting.
import { isMissing, isNumber, MAX_VALUE_LENGTH } from './numbers';
import type { Row } from './rows';
import { commonest } from './sampling';
import { isValue } from './split';
import { isStamp } from './stamps';

/** An 'aside' is filled only here and there, by labels and their values. */
export type ColumnKind = 'number' | 'stamp' | 'text' | 'aside';

export interface Layout {
  kinds: ColumnKind[];
  /** The columns of numbers or times. */
  valued: number[];
}

/** '1.2x' or 'about 1.2'. */
const DAMAGED = /^[+-]?[\d.,]+\S?[\d.,]*$|^\p{Ll}+\.? [+-]?\d+[.,]\d+$/u;

/** From what most rows of a sample that hold any value have in each column. */
export function findLayout(sample: Row[]): Layout {
  const rows = sample.map(({ cells }) => cells).filter((cells) => cells.some(isValue));
  if (rows.length === 0) return { kinds: [], valued: [] };
  const width = commonest(rows.map(({ length }) => length).reverse());
  const last = rows.findLast(({ length }) => length === width) as string[];
  // The words in a column that has words to its end are data, and label nothing.
  const labels = rows.map((cells) =>
    cells.findIndex((cell, i) => isWord(cell) && !isWord(last[i])),
  );

  const kinds = Array.from({ length: width }, (_, index): ColumnKind => {
    if (!last[index] && rows.length > 2) {
      const unlabelled = rows.filter(
        (cells, i) => cells[index] && !(labels[i] >= 0 && labels[i] <= index),
      );
      // One value may have its label above it.
      if (unlabelled.length <= +(rows.length > 7)) return 'aside';
    }
    const cells = rows.map((row) => row[index] ?? '').filter((cell) => !isMissing(cell));
    // In a short file, settings above the table can outnumber its rows.
    const most = (test: (cell: string) => boolean): boolean =>
      [cells, cells.slice(-3)].some((some) => 2 * some.filter(test).length > some.length);
    return most(isNumber) ? 'number' : most(isStamp) ? 'stamp' : 'text';
  });
  return { kinds, valued: kinds.flatMap((kind, index) => (isValued(kind) ? [index] : [])) };
}

function isValued(kind?: ColumnKind): boolean {
  return kind === 'number' || kind === 'stamp';
}

/** A value, or what stands in the place of one. */
export function isDatum(cell = ''): boolean {
  if (cell === '' || isValue(cell) || isMissing(cell)) return cell !== '';
  return cell.length <= MAX_VALUE_LENGTH && DAMAGED.test(cell);
}

export function isWord(cell = ''): boolean {
  return /\p{L}/u.test(cell) && !isDatum(cell);
}

/** Whether a test holds for a cell in any column of numbers or times. */
export function someValued({ cells }: Row, { kinds }: Layout, test = isDatum): boolean {
  return cells.some((cell, i) => isValued(kinds[i]) && test(cell));
}

/** A line under the header, or a row of units for columns that have none. */
export function isRule({ cells }: Row): boolean {
  return /^[-=_+|:\s]{2,}$/.test(cells.join(' '));
}

/** Names over all the values. Only an index, in the first column, may go without. */
export function isHeader(row: Row, { valued }: Layout): boolean {
  const { cells } = row;
  const isIndex = (index: number): boolean => index === 0 && valued.length > 1 && cells[0] === '';
  return valued.every((i) => isIndex(i) || (cells[i] && !isDatum(cells[i]))) && !isRule(row);
}

/** A label where the table has a value or nothing, and then what it labels: 'Gain,2,5'. */
export function isSetting({ cells }: Row, { kinds, valued }: Layout): boolean {
  const [label = ''] = cells;
  if (!isWord(label) || !/^\W*\p{L}/u.test(label)) return false;
  if (valued[0] === 0) return valued.length > 1;
  // If the label has a value of its own, both lie beside a row of data.
  return valued[0] === 1 && kinds[0] === 'aside' && !/[:=]\s*\S/.test(label.slice(0, 100));
}
