// The times that a clock's cells give.
import { type FftError, show } from '../../errors';
import type { ReadOptions } from '../options';
import { findNonFinite } from '../read-samples';
import { areDecimalYears, isYear, readDateParts } from './calendar';
import type { Clock } from './clocks';
import { Cursor } from './cursor';
import { fillGaps } from './interpolate';
import { DAY, TIME_UNITS, unitIn, YEAR } from './names';
import { isMissing, unitOf } from './numbers';
import { type DateOrder, parseStamp } from './stamps';
import { cellError, type Column, label, type Table } from './table';
import { firstNumber, readNumbers, unreadable } from './values';

export interface Times {
  times: Float64Array;
  /** In seconds. */
  unit: number;
  /** Says how the unit was guessed, if it was. */
  guess?: string;
  /** Says why there is not even a guess. */
  refusal?: FftError;
  /** How many cells were missing, and have been filled. */
  filled?: number;
}

/** The text of a row's time. */
type CellAt = (row: number) => string;

/** One reading, or one for each order of day and month that all the rows allow. */
export function readTimes(table: Table, { column, parts }: Clock, options: ReadOptions): Times[] {
  let readings: Times[];
  if (parts) readings = [readDateParts(table, parts, options)];
  else if (column.kind === 'stamp') readings = readStamps(table, column, stampCells(table, column));
  else readings = readCounts(table, column, options);
  return readings.map((reading) => {
    const { times } = reading;
    const missing = findNonFinite(times);
    if (missing < 0) return reading;
    const canFill = !Number.isNaN(times[0] + times[times.length - 1]);
    if (canFill && options.interpolate) return { ...reading, filled: fillGaps(times) };
    const row = canFill || missing === 0 ? missing : times.length - 1;
    throw unreadable(table, row, column, 'a time', canFill);
  });
}

function cellsAt({ rows }: Table, ...columns: Column[]): CellAt {
  const cursor = new Cursor(rows);
  return (row) => {
    cursor.moveTo(row);
    return columns.map(({ index }) => cursor.cell(index)).join(' ');
  };
}

function isAlways({ rows }: Table, cellAt: CellAt, pattern: RegExp): boolean {
  for (let row = 0; row < rows.length; row++) if (!pattern.test(cellAt(row))) return false;
  return true;
}

/** Times that are numbers. */
function readCounts(table: Table, column: Column, options: ReadOptions): Times[] {
  const cellAt = cellsAt(table, column);
  const values = readNumbers(table, [column], options);
  const [start] = values;
  const times = exactOffsets(table, cellAt, values) ?? values;
  const written = unitOf(firstNumber(table, column));
  const stated = options.timeUnit
    ? TIME_UNITS[options.timeUnit][0]
    : (unitIn(written) ?? unitIn(column.name));
  if (stated) return [{ times, unit: stated }];
  if (isAlways(table, cellAt, /^(19|20)\d\d[01]\d[0-3]\d([0-2]\d[0-5]\d([0-5]\d)?)?$/)) {
    const spell = (row: number): string =>
      cellAt(row)
        .padEnd(14, '0')
        .replace(/(....)(..)(..)(..)(..)(..)/, '$1-$2-$3 $4:$5:$6');
    return readStamps(table, column, spell);
  }
  const guessed = (unit: number, reading: string): Times[] => [
    {
      times,
      unit,
      guess: `${label(column)} was taken for ${reading}; \`timeUnit\` sets another unit`,
    },
  ];
  // Unix time, from 1990 to 2100, shows its unit by its size. So may a counter, by chance.
  for (const name of ['s', 'ms', 'us', 'ns'] as const) {
    const [unit] = TIME_UNITS[name];
    if (!(start * unit > 6.3e8 && start * unit < 4.1e9)) continue;
    const date = new Date(1e3 * start * unit).toISOString().slice(0, 10);
    return guessed(unit, `Unix time in ${name}, starting on ${date}`);
  }
  // A spreadsheet counts days from 1900, but these may also be seconds since midnight.
  const isSerialDate = start > 20_000 && start < 75_000;
  const isDate = /date|datum/i.test(column.name);
  if (isDate && (isSerialDate || isYear(start)))
    return [{ times, unit: isSerialDate ? DAY : YEAR }];
  if (areDecimalYears(values)) return guessed(YEAR, 'decimal years');
  const isOpaque = isDate || /[([].+[)\]]/.test(column.name.slice(-100)) || written !== '';
  if (!isSerialDate && !isOpaque && (column.name || !times.every(Number.isInteger))) {
    return guessed(1, 'time in seconds');
  }
  const hint = isSerialDate ? " (d for a spreadsheet's dates)" : '';
  const cure = `pass \`timeUnit\` with one of ${Object.keys(TIME_UNITS).join(', ')}${hint}`;
  const refusal = cellError(table, 0, column, `the unit of time is unclear; ${cure}`);
  return [{ times, unit: 1, refusal }];
}

/** Times since the first, from their digits, where doubles are too coarse for the steps. */
function exactOffsets(
  table: Table,
  cellAt: CellAt,
  values: Float64Array,
): Float64Array | undefined {
  const step = Math.abs(values[values.length - 1] - values[0]) / values.length;
  if (step > 1e3 * Number.EPSILON * Math.abs(values[0])) return undefined;
  if (!isAlways(table, cellAt, /^\d{4,30}([.,]\d+)?$/)) return undefined;
  const split = (row: number): [bigint, number] => {
    const [whole, decimals = '0'] = cellAt(row).split(/[.,]/);
    return [BigInt(whole), Number(`0.${decimals}`)];
  };
  const [firstWhole, firstFraction] = split(0);
  return values.map((_, row) => {
    const [whole, fraction] = split(row);
    return Number(whole - firstWhole) + (fraction - firstFraction);
  });
}

function readStamps(table: Table, column: Column, cellAt: CellAt): Times[] {
  const orders: DateOrder[] = /^\D*\d\d?[-/]\d/.test(cellAt(0)) ? ['day', 'month'] : ['day'];
  let furthest = 0;
  const readings = orders.flatMap((order): Times[] => {
    const times = new Float64Array(table.rows.length);
    const firstDay = parseStamp(cellAt(0), order)?.day;
    for (let row = 0, before = NaN; row < times.length; row++) {
      const cell = cellAt(row);
      const stamp = parseStamp(cell, order);
      if (!stamp && row > 0 && isMissing(cell.trim())) {
        times[row] = NaN;
        continue;
      }
      if (!stamp || (stamp.day === undefined) !== (firstDay === undefined)) {
        furthest = Math.max(furthest, row);
        return [];
      }
      times[row] = ((stamp.day ?? 0) - (firstDay ?? 0)) * DAY + stamp.seconds;
      if (stamp.day === undefined && row > 0) {
        times[row] += DAY * Math.round((before - times[row]) / DAY); // past midnight
      }
      before = times[row];
    }
    return [{ times, unit: 1 }];
  });
  if (readings.length === 0) throw unreadable(table, furthest, column, 'a date or a time');
  if (!isAlways(table, cellAt, /^\d+:\d\d$/)) return readings;
  const problem = `${show(cellAt(0))} may be hours and minutes, or minutes and seconds`;
  const refusal = cellError(table, 0, column, `${problem}; write it as hh:mm:ss, or pass \`rate\``);
  return [{ ...readings[0], refusal }];
}

/** A column of dates and a column of times of day are read as one. */
function stampCells(table: Table, column: Column): CellAt {
  const first = ({ index }: Column): string => table.head[0].cells[index] ?? '';
  const stamps = table.columns.filter(({ kind }) => kind === 'stamp');
  const date = stamps.find((other) => !first(other).includes(':'));
  const clock = stamps.find((other) => /^\d+:/.test(first(other)));
  const isPair = date && clock && (column === date || column === clock);
  return isPair ? cellsAt(table, date, clock) : cellsAt(table, column);
}
