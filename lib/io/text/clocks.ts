// Which columns could hold the time.
import { areDecimalYears, findDateParts } from './calendar';
import { endsInLetter, namesTime, unitIn } from './names';
import type { Statement } from './stated-rate';
import { isNear, measureSteps } from './steps';
import { type Column, label, type Table } from './table';
import { preview } from './values';

export interface Clock {
  column: Column;
  /** Of a date that is split over columns: the year's, which is `column`, and the finer ones. */
  parts?: Column[];
  /** What speaks for it. A 'letter' would suit a signal as well: 'T' is as often a temperature. */
  evidence?: 'parts' | 'name' | 'unit' | 'letter';
}

/** Nine steps in ten go one way, which no signal worth a spectrum does. */
export function isMonotonic(values: number[]): boolean {
  const direction = Math.sign(values[values.length - 1] - values[0]);
  const against = values.filter((value, i) => direction * (value - values[i - 1]) < 0).length;
  return Math.abs(direction) === 1 && against <= Math.max(values.length / 10, +(values.length > 7));
}

/** Row numbers: they go up by one, and may overflow 8 bits or 16. */
export function isCounter(values: number[]): boolean {
  const follows = (value: number, before: number): boolean =>
    value === before + 1 || (value === 0 && (before === 255 || before === 65_535));
  return (
    values.length > 1 &&
    values.every((value, i) => (i > 0 ? follows(value, values[i - 1]) : Number.isInteger(value)))
  );
}

function toClock(column: Column): Clock {
  const { kind, name } = column;
  if (/^T\d*$/.test(name) && kind !== 'stamp') return { column, evidence: 'letter' };
  if (kind === 'stamp' || namesTime(name)) return { column, evidence: 'name' };
  if (!unitIn(name)) return { column };
  return { column, evidence: endsInLetter(name) && !/[)\]]$/.test(name) ? 'letter' : 'unit' };
}

function splitDate(table: Table): Clock | undefined {
  const parts = findDateParts(table);
  return parts.length > 0 ? { column: parts[0], parts, evidence: 'parts' } : undefined;
}

/** The clock that a column is, or is a part of. */
export function clockAt(table: Table, column: Column): Clock {
  const date = splitDate(table);
  return date?.parts?.includes(column) ? date : toClock(column);
}

/** The likeliest first. */
export function findClocks(table: Table): Clock[] {
  const date = splitDate(table);
  const others = table.columns.filter((column) => !date?.parts?.includes(column)).map(toClock);
  const numeric = others.filter(({ column }) => column.kind === 'number');
  const dates = [date ?? [], others.filter(({ column }) => column.kind === 'stamp')].flat();
  const rising = numeric.filter(({ column, evidence }) => {
    if (!evidence && !date) return false;
    const values = preview(table, column);
    return isMonotonic(values) && (evidence || areDecimalYears(values));
  });
  // The first may be uneven, and is then reported. A later one that is uneven is a signal.
  const isEven = ({ column }: Clock): boolean =>
    'rate' in measureSteps(Float64Array.from(preview(table, column)).sort(), 1);
  const first = dates[0] ?? rising.find(({ evidence }) => evidence !== 'letter') ?? rising[0];
  const named = rising.filter((clock) => clock === first || isEven(clock));
  // Elapsed time is finer than a date beside it, as a rule, but only a unit makes it certain.
  const certain = named.filter(({ column }) => namesTime(column.name) && unitIn(column.name));
  const likely = named.filter(({ evidence }) => evidence !== 'letter');
  const found = [...new Set([...certain, ...dates, ...likely, ...named])];
  if (found.length > 0 || numeric.length < 2 || numeric[0].column.name) return found;
  const values = preview(table, numeric[0].column);
  const counts = isCounter(values) && values[0] < 1e9;
  return isMonotonic(values) && !counts ? [numeric[0]] : [];
}

/** Whatever its name, a column that rises by a step that the file states is the time. */
export function findSteppers(table: Table, stated: Statement[]): Clock[] {
  const isStepper = (column: Column): boolean => {
    const values = column.kind === 'number' ? preview(table, column) : [];
    const steps = values.length > 2 && measureSteps(Float64Array.from(values), 1);
    return steps && 'rate' in steps && stated.some(({ rate }) => isNear(rate, steps.rate));
  };
  const column = stated.length > 0 && table.columns.length > 1 && table.columns.find(isStepper);
  return column ? [{ column }] : [];
}

export function describeClock({ column, parts }: Clock): string {
  if (!parts) return label(column);
  return `columns ${[...new Set(parts)].map(({ index }) => index + 1).join(', ')} as a date`;
}
