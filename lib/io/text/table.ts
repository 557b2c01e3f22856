// The first step of reading text: finding the table, and the names of its columns.
import { type FftError, show } from '../../errors';
import { formatError } from '../errors';
import type { ReadOptions } from '../options';
import { findExtent, firstAfter } from './extent';
import { findCommentedHeader, findHeader, type Header, namesOf } from './header';
import { type ColumnKind, findLayout, type Layout } from './layout';
import { type DecimalMark, evidentMark } from './numbers';
import { type Row, type Rows, splitRows } from './rows';
import { withoutRepeats } from './segments';
import { isValue, SPACES } from './split';
import type { Text } from './text';

/** As many as a spreadsheet has. */
const MAX_COLUMNS = 16_384;

export interface Column {
  /** Counted from 0. */
  index: number;
  /** With its unit in brackets. Empty if the file has no header. */
  name: string;
  kind: ColumnKind;
}

export interface Table {
  /** The data alone. */
  rows: Rows;
  /** The first of those rows, and some from all over, already split. */
  head: Row[];
  sample: Row[];
  /** The decimal mark, if it is given or the sample shows it. */
  mark?: DecimalMark;
  columns: Column[];
  layout: Layout;
  /** The rows above the data; and the comments and the footer. A rate may be stated in these. */
  above: Row[];
  around: Row[];
  /** Where the first blank line among the rows is. */
  gap?: number;
  notes: string[];
}

export function findTable(text: Text, options: ReadOptions): Table {
  const sheet = splitRows(text, options);
  const layout = checkLayout(sheet.rows);
  const extent = findExtent(sheet, layout);
  const above = extent.above.tail();
  const comments = sheet.comments.filter(({ at }) => at < extent.data.starts[0]);
  const inRows = findHeader(above, layout);
  const asked = [options.time, options.column].flat();
  const header = inRows ?? findCommentedHeader(comments, layout, asked);
  const { data: rows, notes: joins } = inRows
    ? withoutRepeats(extent.data, inRows.names, layout)
    : { data: extent.data, notes: [] };

  if (!header && above.length > 0) checkTitle(above[above.length - 1], rows, layout);
  const { names, notes: misfits } = namesThatFit(header, rows, layout);
  const columns = Array.from(
    { length: Math.max(layout.kinds.length, names.length) },
    (_, index) => ({
      index,
      name: names[index] ?? '',
      kind: layout.kinds[index] ?? 'aside',
    }),
  );
  // A header may be set off from the data, unless that has one column, where a blank is a cell.
  const top = columns.length === 1 && inRows ? above[above.length - 1].at : rows.starts[0];
  const blank = firstAfter(sheet.blanks, top);
  const sample = rows.sample();
  const numbers = sample.flatMap(({ cells }) =>
    cells.filter((_, i) => layout.kinds[i] === 'number'),
  );
  return {
    rows,
    head: rows.head(),
    sample,
    mark: options.decimal ?? evidentMark(numbers),
    columns,
    layout,
    above,
    around: [...sheet.comments, ...extent.below.head()],
    gap: blank !== undefined && blank < rows.starts[rows.length - 1] ? blank : undefined,
    notes: [...extent.notes, ...joins, ...misfits],
  };
}

function checkLayout(rows: Rows): Layout {
  const sample = rows.sample();
  const wide = sample.find(({ cells }) => cells.length > MAX_COLUMNS);
  if (wide) {
    const problem = `line ${rows.text.lineNumber(wide.at)} has over ${MAX_COLUMNS} columns`;
    throw formatError(`${problem}; save it with one sample to a line, or as .npy`);
  }
  const layout = findLayout(sample);
  if (layout.valued.length > 0) return layout;
  const numbered = sample.filter(({ cells }) => cells.some((cell) => /\d/.test(cell)));
  if (numbered.length === 0) throw formatError('it holds no numbers');
  const { at, cells } = numbered[numbered.length >> 1];
  const example = `line ${rows.text.lineNumber(at)} is ${show(cells.join(' '))}`;
  throw formatError(`found no column of numbers: ${example}`);
}

/** What looks like a title may be a header, over numbers that were split at their own commas. */
function checkTitle({ at, cells }: Row, rows: Rows, { valued }: Layout): void {
  const count = cells.filter(Boolean).length;
  if (rows.delimiter !== ',' || count < 2 || count >= valued.length || cells.some(isValue)) return;
  const line = rows.text.lineNumber(at);
  throw formatError(
    `line ${line} has ${count} names, but line ${rows.line(0)} has ${valued.length} values; ` +
      `quote numbers that hold commas, or pass \`skip: ${line}\` if that is a title`,
  );
}

/** Which name is lacking, or was split at a space, cannot be told, so then none is trusted. */
function namesThatFit(
  header: Header | undefined,
  rows: Rows,
  { kinds }: Layout,
): { names: string[]; notes: string[] } {
  if (!header) return { names: [], notes: [] };
  const names = namesOf(header);
  const filled = rows
    .get(0)
    .cells.findLastIndex((cell, i) => cell && (kinds[i] ?? 'aside') !== 'aside');
  const isSplit = rows.delimiter === SPACES && kinds.length > 1 && names.length > kinds.length;
  if (names.length > filled && !isSplit) return { names: names.slice(0, MAX_COLUMNS), notes: [] };
  const note = `its ${names.length} names do not fit its ${kinds.length} columns, and were ignored`;
  return { names: [], notes: [note] };
}

export function label({ index, name }: Column): string {
  return name ? `column ${show(name)}` : `column ${index + 1}`;
}

export function list(columns: Column[]): string {
  const items = columns
    .slice(0, 12)
    .map(({ index, name }) => `${index + 1}${name && ` (${show(name)})`}`);
  return items.join(', ') + (columns.length > 12 ? ` and ${columns.length - 12} more` : '');
}

export function cellsOf(rows: Row[], { index }: Column): string[] {
  return rows.map(({ cells }) => cells[index] ?? '');
}

export function cellError({ rows }: Table, row: number, column: Column, problem: string): FftError {
  return formatError(`line ${rows.line(row)}, ${label(column)}: ${problem}`);
}
