// Which column holds the signal.
import { show } from '../../errors';
import { formatError } from '../errors';
import { type Clock, isCounter } from './clocks';
import { Cursor } from './cursor';
import { bareName } from './names';
import { isMissing, isNumber, isOverRange, MAX_VALUE_LENGTH } from './numbers';
import { cellsOf, type Column, label, list, type Table } from './table';
import { preview } from './values';

/** A number with something that cannot be read around it: '<0.5', '1.5 furlongs' or '1.5 # ok'. */
const MEASUREMENT = /^[<>~]? ?[+-]?\d+([.,]\d+)?(e[+-]?\d+)?( [^\d:][^:]*|[^\d\s.,:_/-]\D*)?$/i;

/** Names that only a row number has, and those that a signal may have too. */
const ROW_NAME =
  /^(#|index|idx|row|line|record|id|no|nr|seq|sequence|(sample|row) ?(#|no|number|index))\.?$/;
const SHARED_NAME = /^(n|i|k|x|sample|count|counter)$/;

/** The only `count` columns of numbers that are not the time, a row number or a constant. */
export function findSignals(
  table: Table,
  clocks: Clock[],
  count: number,
): { signals: Column[]; notes?: string[] } {
  const times = new Set(clocks.flatMap(({ column, parts = [] }) => [column, ...parts]));
  const free = table.columns.filter((column) => !times.has(column));
  const numeric = free.filter(({ kind }) => kind === 'number');
  const texts = free.filter(({ kind }) => kind === 'text');
  const sampleOf = (column: Column): string[] => cellsOf(table.sample, column);
  const damaged = texts.filter((column) => isDamaged(sampleOf(column)));
  const uncounted = numeric.filter((column) => !isCounter(preview(table, column)));
  const varying =
    uncounted.length > 1 || texts.length > 0 ? findVarying(table, uncounted) : uncounted;
  // A column of NaN is still likelier to be the signal than a constant is.
  const failed = texts.filter((c) =>
    sampleOf(c).every((cell) => /^[+-]?nan$/i.test(cell) || isOverRange(cell)),
  );
  const ranks = [
    [...varying, ...damaged].sort((a, b) => a.index - b.index),
    failed,
    uncounted,
    numeric,
    clocks
      .slice(1)
      .filter(({ evidence }) => evidence === 'letter')
      .map(({ column }) => column),
  ];
  const candidates =
    ranks.find(({ length }) => length >= count) ?? ranks.find(({ length }) => length > 0);

  if (candidates && candidates.length <= count) {
    const notes = texts.flatMap((column) => {
      const odd = sampleOf(column).find(
        (cell) => /^(0x[\da-f]+|nan)$/i.test(cell) || isNumber(cell),
      );
      if (!odd || candidates.includes(column)) return [];
      return [`${label(column)}, with cells such as ${show(odd)}, was not taken for a signal`];
    });
    const counters = candidates.filter((column) => isCounter(preview(table, column)));
    for (const counter of counters) refuseRowNumber(table, counter, free);
    const doubts = counters.map(
      (column) => `${label(column)} only counts up, but was taken for the signal`,
    );
    return { signals: candidates, notes: [...doubts, ...notes.slice(0, 12)] };
  }
  if (candidates) {
    const unread = damaged.slice(0, 1).map((column) => {
      const cell = sampleOf(column).find((text) => !isNumber(text));
      return `; ${label(column)} holds ${show(cell)}, which is not a number`;
    });
    const isPair = /^(i,q|re,im|real,imag)/.test(
      candidates.map(({ name }) => bareName(name)).join(),
    );
    const cure = `pick ${count > 1 ? 'two' : 'one'} with \`column\`${isPair && candidates.length === 2 ? ', or both with `iq: true`' : ''}`;
    throw formatError(
      `${candidates.length} columns could be the signal: ${list(candidates)}${unread.join()}; ${cure}`,
    );
  }
  // The column that was meant is the likeliest to hold digits, and its first bad cell tells why.
  const meant =
    texts.findLast(({ index }) => /\d/.test(table.head[0].cells[index] ?? '')) ??
    texts.at(-1) ??
    free.findLast(({ name }) => name);
  if (meant) return { signals: [meant] };
  throw formatError(`it has times, in ${label(clocks[0].column)}, but no other column of numbers`);
}

/** A ramp may be a signal, so it takes the column's name to show that one only numbers the rows. */
function refuseRowNumber(table: Table, counter: Column, free: Column[]): void {
  if (table.columns.length === 1) return;
  const empty = free.find(
    (column) => column.name && cellsOf(table.sample, column).every(isMissing),
  );
  const name = counter.name.toLowerCase().replaceAll('_', ' ');
  // pandas writes its index first, and with no name.
  const isIndex = counter.index === 0 && !name && table.columns.some((column) => column.name);
  if (!isIndex && !ROW_NAME.test(name) && !(empty && SHARED_NAME.test(name))) return;
  const lack = empty ? `${label(empty)} is empty` : 'no other column holds a signal';
  const cure = `pass \`column: ${counter.index + 1}\` to read it all the same`;
  throw formatError(`${label(counter)} only numbers the rows, and ${lack}; ${cure}`);
}

/** Whether cells that are not mostly numbers were meant to be, unlike notes or identifiers. */
function isDamaged(cells: string[]): boolean {
  const isReading = (cell: string): boolean =>
    isNumber(cell) || (cell.length <= MAX_VALUE_LENGTH && MEASUREMENT.test(cell));
  const present = cells.filter((cell) => !isMissing(cell));
  const readings = present.filter(isReading);
  if (new Set(readings).size < 2) return false;
  // A sensor has few words for failure, however often it fails.
  const words = new Set(present.filter((cell) => !isReading(cell)));
  return words.size <= 3 || 2 * readings.length > present.length;
}

/** In one pass over the rows, however many columns there are. */
function findVarying({ rows, head }: Table, columns: Column[]): Column[] {
  const cursor = new Cursor(rows);
  const isSame = ({ index }: Column): boolean => cursor.cell(index) === head[0].cells[index];
  let constants = columns;
  for (let row = 1; row < rows.length && constants.length > 0; row++) {
    cursor.moveTo(row);
    if (!constants.every(isSame)) constants = constants.filter(isSame);
  }
  const same = new Set(constants);
  return columns.filter((column) => !same.has(column));
}
