// Dates that are split over columns, or written as decimal years.
import { show } from '../../errors';
import type { ReadOptions } from '../options';
import { Cursor } from './cursor';
import { bareName, DAY, YEAR } from './names';
import { dayOf, monthNamed, parseStamp } from './stamps';
import { cellError, type Column, type Table } from './table';
import { preview, readNumbers } from './values';

/** The parts of a date in their order, each with its names and its range. */
const PARTS = [
  { name: /^(year|yr|yy|yyyy|jahr|année|año)$/, min: 1600, max: 2200 },
  { name: /^(month|mon?|mm|monat|mois|mes)$/, min: 1, max: 12 },
  { name: /^(day|dy|dd|tag|jour|día)$/, min: 1, max: 31 },
  { name: /^(hour|hr|hh|stunde|heure|hora)$/, min: 0, max: 24, seconds: 3600 },
  { name: /^(minute|min|mn|mm)$/, min: 0, max: 59, seconds: 60 },
  { name: /^(second|sec|ss|sekunde)$/, min: 0, max: 60, seconds: 1 },
];

const DAY_OF_YEAR = /^(doy|day[ _]?of[ _]?year|yday)$/;

/** Steps in years that show a column with no name to be a date: months, weeks, days and so on. */
const CALENDAR_STEPS = [1 / 12, 1 / 24, 1 / 36, 7 / 365.25, 1 / 365.25];

/** The year's column and those of the finer parts, in that order, or none. */
export function findDateParts(table: Table): Column[] {
  const parts = table.columns.some(({ name }) => name) ? namedParts(table) : unnamedParts(table);
  return parts.length > 1 ? parts : [];
}

function namedParts(table: Table): Column[] {
  const { columns, head } = table;
  const parts: Column[] = [];
  const find = (name: RegExp): Column | undefined =>
    columns.find((c) => c.kind !== 'stamp' && !parts.includes(c) && name.test(bareName(c.name)));
  for (const { name } of PARTS) {
    const column = find(name) ?? (parts.length === 1 ? find(DAY_OF_YEAR) : undefined);
    if (!column) break;
    parts.push(column);
    // A day of the year stands for both the month and the day.
    if (DAY_OF_YEAR.test(bareName(column.name))) parts.push(column);
  }
  if (parts.length < 2) return [];
  const [[year], month] = [preview(table, parts[0]), head[0].cells[parts[1].index] ?? ''];
  const isMonth = parts[1].kind === 'number' || monthNamed(month) > 0;
  if (!isMonth || !Number.isInteger(year) || !(isYear(year) || year < 100)) return [];
  const clock = columns.find((c) => c.kind === 'stamp' && /^\d+:/.test(head[0].cells[c.index]));
  return parts.length === 3 && clock ? [...parts, clock] : parts;
}

/** The first columns, if they lie in the parts' ranges and together rise from row to row. */
function unnamedParts(table: Table): Column[] {
  const rows = table.head.length;
  let keys = new Array<number>(rows).fill(0);
  for (const [i, { min, max }] of PARTS.entries()) {
    const values = table.columns[i]?.kind === 'number' ? preview(table, table.columns[i]) : [];
    const fits = (value: number): boolean =>
      Number.isInteger(value) && value >= min && value <= max;
    if (values.length < Math.max(rows, 3) || !values.every(fits)) break;
    keys = keys.map((key, row) => 100 * key + values[row]);
    if (keys.some((key, row) => key < keys[row - 1])) break;
    if (new Set(keys).size > 0.9 * rows) return table.columns.slice(0, i + 1);
  }
  return [];
}

/** `times` are in units of `unit` seconds. Months are taken as equal if there is a row for each. */
export function readDateParts(
  table: Table,
  parts: Column[],
  options: ReadOptions,
): { times: Float64Array; unit: number } {
  const [years, months, days, ...clock] = parts.map((part) => readPart(table, part, options));
  const isMonthly = !days || (parts[1] !== parts[2] && months.every((m, i) => m !== months[i - 1]));
  const isOrdinal = parts[1] === parts[2];
  const dayAt = (row: number): number | undefined =>
    isOrdinal
      ? (dayOf(years[row], 1, 1) ?? NaN) + days[row] - 1
      : dayOf(years[row], months[row], days ? days[row] : 1);
  const times = years.map((year, row) => {
    const day = dayAt(row);
    if (day === undefined || Number.isNaN(day)) {
      const date = parts.slice(0, 3).map(({ index }) => table.rows.get(row).cells[index]);
      throw cellError(table, row, parts[0], `there is no such date as ${show(date.join('-'))}`);
    }
    if (isMonthly) return 12 * year + months[row];
    const unitOf = (i: number): number =>
      parts[i + 3].kind === 'stamp' ? 1 : (PARTS[i + 3].seconds ?? 1);
    return clock.reduce(
      (sum, part, i) => sum + part[row] * unitOf(i),
      (day - (dayAt(0) ?? 0)) * DAY,
    );
  });
  return { times, unit: isMonthly ? YEAR / 12 : 1 };
}

/** A month may be a word, and a time of day a stamp. */
function readPart(table: Table, column: Column, options: ReadOptions): Float64Array {
  if (column.kind === 'number') return readNumbers(table, [column], options);
  const cursor = new Cursor(table.rows);
  return new Float64Array(table.rows.length).map((_, row) => {
    cursor.moveTo(row);
    const cell = cursor.cell(column.index);
    return column.kind === 'stamp' ? (parseStamp(cell, 'day')?.seconds ?? NaN) : monthNamed(cell);
  });
}

export function isYear(value: number): boolean {
  return value >= PARTS[0].min && value <= PARTS[0].max;
}

/** Whether rising numbers such as 1900.042, 1900.123 are years, by their size and their step. */
export function areDecimalYears(values: ArrayLike<number>): boolean {
  const [first, last] = [values[0], values[values.length - 1]];
  if (!isYear(first) || !isYear(last)) return false;
  const step = Math.abs(last - first) / (values.length - 1);
  const isMidYear = step === 1 && first % 1 === 0.5;
  return isMidYear || CALENDAR_STEPS.some((usual) => Math.abs(step / usual - 1) < 0.02);
}
