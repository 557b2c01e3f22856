// The numbers in a table's columns.
import { allocateResult } from '../../array/allocate';
import { type FftError, show } from '../../errors';
import { formatError } from '../errors';
import type { ReadOptions } from '../options';
import { Cursor } from './cursor';
import { isHeader, isWord } from './layout';
import { type DecimalMark, evidentMark, isMissing, isNumber, isOverRange } from './numbers';
import { isStandIn, parseNumber, unitOf } from './numbers';
import { SPACES } from './split';
import { cellError, cellsOf, type Column, type Table } from './table';

/** Settings beside the data may make its first rows wider. */
const WIDE_ROWS = 100;

/** Titles and settings end within this many rows of what was taken for the start. */
const EARLY_ROWS = 100;

/** One column after another, with NaN for a cell that has no reading. Fails at a wrong one. */
export function readNumbers(
  table: Table,
  columns: Column[],
  { decimal }: ReadOptions,
): Float64Array {
  const { length } = table.rows;
  const values = allocateResult('double', length * columns.length);
  const cursor = new Cursor(table.rows);
  const readers = columns.map((column) => new ColumnReader(table, column, decimal));
  const { kinds, valued } = table.layout;
  const least = table.rows.delimiter === SPACES ? kinds.length : valued[valued.length - 1] + 1;
  const most = table.columns.length;
  for (let row = 0; row < length; row++) {
    cursor.moveTo(row);
    if (cursor.width < least || cursor.width > most) checkWidth(table, cursor, row, least);
    for (let i = 0; i < readers.length; i++)
      values[i * length + row] = readers[i].read(cursor, row);
  }
  return values;
}

class ColumnReader {
  /** What every cell must have after its number. */
  private readonly unit: string;

  constructor(
    private readonly table: Table,
    private readonly column: Column,
    /** Integers need none, so it is worked out at the first cell that is not one. */
    private mark: DecimalMark | undefined,
  ) {
    this.unit = unitOf(firstNumber(table, column));
  }

  read(cursor: Cursor, row: number): number {
    const { index } = this.column;
    let value = this.unit ? NaN : cursor.plainNumber(index, this.mark);
    if (!Number.isFinite(value)) value = this.parse(cursor.cell(index), row);
    return isStandIn(value) ? NaN : value;
  }

  private parse(cell: string, row: number): number {
    const { table, column } = this;
    if (isMissing(cell) || !/\p{N}/u.test(cell)) return NaN;
    const mark = (this.mark ??= findMark(table, column));
    const value = parseNumber(cell, mark);
    if (Number.isFinite(value) && unitOf(cell) === this.unit) return value;
    if (Number.isFinite(value)) {
      const problem = `${show(cell)} differs in its unit from ${show(firstNumber(table, column))}`;
      throw cellError(table, row, column, problem);
    }
    if (Number.isNaN(value) && isNumber(cell)) {
      throw cellError(table, row, column, `${show(cell)} does not have the decimal mark '${mark}'`);
    }
    throw unreadable(table, row, column, 'a number');
  }
}

export function firstNumber({ head }: Table, { index }: Column): string {
  return head.find(({ cells }) => isNumber(cells[index] ?? ''))?.cells[index] ?? '';
}

/** A quick look at the start of a column, in which whatever cannot be read is left out. */
export function preview(table: Table, column: Column): number[] {
  const cells = cellsOf(table.head, column);
  const mark = evidentMark(cells) ?? table.mark ?? '.';
  return cells.map((cell) => parseNumber(cell, mark)).filter(Number.isFinite);
}

/** Says what a cell holds instead. `canFill` tells whether interpolation would mend it. */
export function unreadable(
  table: Table,
  row: number,
  column: Column,
  expected: string,
  canFill = false,
): FftError {
  const { rows, layout } = table;
  const found = rows.get(row);
  const cell = found.cells[column.index] ?? '';
  const fail = (problem: string): FftError => cellError(table, row, column, problem);
  const fill = canFill ? '; `interpolate: true` fills it from its neighbours' : '';
  if (isOverRange(cell) || isStandIn(Number(cell.replace(',', '.')))) {
    return fail(`the value is over range (${show(cell)})${fill}`);
  }
  if (isMissing(cell)) {
    return fail(`the value is missing${cell && ` (${show(cell)})`}${fill || '; fill it in'}`);
  }
  const areNames =
    layout.valued.length > 1 && isHeader(found, layout) && new Set(found.cells).size > 1;
  const cure =
    areNames && row < EARLY_ROWS
      ? `; if the table starts here, pass \`skip: ${rows.line(row) - 1}\``
      : fill;
  return fail(`expected ${expected}, got ${show(cell)}${cure}`);
}

/** By the column's own cells, or else by the others'. */
function findMark(table: Table, column: Column): DecimalMark {
  const { rows, head, sample } = table;
  const mark = evidentMark(cellsOf([...head, ...sample], column)) ?? table.mark;
  if (mark) return mark;

  // Thousands are marked with points only where commas are decimal, and files use semicolons.
  const sure = rows.delimiter === ';' ? undefined : '.';
  const cursor = new Cursor(rows);
  let doubtful = -1;
  for (let row = 0; row < rows.length; row++) {
    cursor.moveTo(row);
    if (!Number.isNaN(cursor.plainNumber(column.index, sure))) continue;
    const cell = cursor.cell(column.index);
    const evident = evidentMark([cell]);
    if (evident) return evident;
    if (doubtful < 0 && (sure ? /,/ : /[.,]/).test(cell) && isNumber(cell)) doubtful = row;
  }
  if (doubtful < 0) return '.';
  const cell = rows.get(doubtful).cells[column.index];
  const readings = `${parseNumber(cell, '.')} or ${parseNumber(cell, ',')}`;
  const cure = "pass `decimal: '.'` or `decimal: ','`";
  throw cellError(table, doubtful, column, `${show(cell)} may be ${readings}; ${cure}`);
}

/** In a row with a cell too many or too few, the others may be in the wrong columns. */
function checkWidth({ rows, columns }: Table, cursor: Cursor, row: number, least: number): void {
  let extra = columns.length;
  while (extra < cursor.width && cursor.isEmpty(extra)) extra++;
  if (cursor.width >= least && extra >= cursor.width) return;
  const { cells } = rows.get(row);
  const isSetting = isWord(cells[extra]) && (extra + 1 < cells.length || /[:=]/.test(cells[extra]));
  if (isSetting && row < WIDE_ROWS) return;
  const problem = cells.length < least ? 'a value is missing' : 'there are too many values';
  const found = `${cells.length}: ${show(cells.join(rows.delimiter))}`;
  throw formatError(
    `line ${rows.line(row)}: ${problem}; expected ${columns.length} columns, got ${found}`,
  );
}
