// The sample rate of a table: from the options, from a clock, or from what the file states.
import type { FftError } from '../../errors';
import { attempt, formatError, plural } from '../errors';
import type { ReadOptions } from '../options';
import { type Clock, describeClock } from './clocks';
import { Cursor } from './cursor';
import { gridLength, gridRate, MAX_GROWTH, spreadRepeats } from './interpolate';
import { allows, type EvenMeasure, isEven, type Measure, measureClocks, showRate } from './measure';
import { TIME_UNITS } from './names';
import { isMissing } from './numbers';
import { isValue } from './split';
import type { StatedRate } from './stated-rate';
import { isNear, type UnevenSteps } from './steps';
import { cellError, type Table } from './table';
import { unreadable } from './values';

/** How far a device's clock and a computer's may differ. */
const CLOCK_ERROR = 1e-3;

export interface Timing {
  /** In hertz. */
  rate?: number;
  /** The clock that was read, if one was. */
  clock?: Clock;
  /** The newest row comes first. */
  reversed?: boolean;
  /** For rows that must be put on a grid: their rising times, and its step in the same unit. */
  uneven?: { times: Float64Array; step: number };
  notes: string[];
}

export function findTiming(
  table: Table,
  clocks: Clock[],
  stated: StatedRate[],
  options: ReadOptions,
): Timing {
  const measure =
    clocks.length > 0 ? attempt(() => measureClocks(table, clocks, options)) : undefined;
  if (options.rate) return atGivenRate(table, clocks, measure, options.rate, options);
  if (measure instanceof Error) throw measure;
  const statement = (): Timing => atStatedRate(table, stated, options);
  const settled = (by: Measure, fitting: StatedRate[], ...doubts: string[]): Timing => {
    const { rate, notes } = atStatedRate(table, fitting, options);
    return {
      rate,
      clock: by.clock,
      reversed: by.reversed,
      notes: [...notes, ...doubts, ...orderNotes(by)],
    };
  };
  if (!measure) return stated.length > 0 ? statement() : { notes: [] };

  if (!isEven(measure)) {
    const steps = measure.steps as UnevenSteps;
    if (steps.fault === 'stuck' && stated.length > 0) return statement();
    if (measure.refusal && steps.fault === 'uneven') throw measure.refusal;
    const borneOut = steps.fault === 'uneven' ? stated.filter((s) => bearsOut(measure, s)) : [];
    if (borneOut.length > 0 && !options.interpolate) {
      const doubt = `the steps of ${describeClock(measure.clock)} are uneven, but add up to that rate`;
      return settled(measure, borneOut, doubt);
    }
    return onGrid(table, measure, steps, options);
  }
  // A statement settles what the clock leaves open: its unit, or the last digits of its rate.
  const { refusal, guess, steps, reversed, clock } = measure;
  const isCount = steps.rate === 1 && (guess || refusal);
  const fitting = stated.filter(({ rate }) => refusal || isCount || allows(measure, rate));
  if (fitting.length > 0 && (refusal || guess || steps.isCoarse)) return settled(measure, fitting);
  if (refusal) throw refusal;
  const ignored = stated
    .slice(0, fitting.length > 0 ? 0 : 1)
    .map((other) => `${describe(table, other)}, but ${describeClock(clock)} was believed`);
  return { rate: steps.rate, clock, reversed, notes: [...evenNotes(measure), ...ignored] };
}

/** Stamps that a busy computer gave may wander, and still show that no rows are missing. */
function bearsOut({ times, unit }: Measure, { rate }: StatedRate): boolean {
  const steps = (times[times.length - 1] - times[0]) * unit * rate;
  return Math.abs(steps - (times.length - 1)) <= Math.max(0.75, CLOCK_ERROR * steps);
}

/** The rows are taken as they come, unless their times are uneven and are to be interpolated. */
function atGivenRate(
  table: Table,
  clocks: Clock[],
  measure: Measure | FftError | undefined,
  rate: number,
  options: ReadOptions,
): Timing {
  if (measure instanceof Error) refuseWords(table, clocks[0]);
  if (!measure || measure instanceof Error || isEven(measure)) return { rate, notes: [] };
  const steps = measure.steps as UnevenSteps;
  if (steps.fault !== 'uneven') return { rate, notes: [] };
  if (options.interpolate && !measure.refusal) return onGrid(table, measure, steps, options);
  const grid =
    measure.refusal ?? attempt(() => onGrid(table, measure, steps, { rate, interpolate: true }));
  const note =
    `the steps of ${describeClock(measure.clock)} are uneven, but \`rate\` takes the rows as even` +
    (grid instanceof Error ? '' : '; `interpolate: true` goes by their times');
  return { rate, notes: [note] };
}

/** A row with words for its time is no sample, whatever else it holds. */
function refuseWords(table: Table, { column }: Clock): void {
  if (column.kind === 'text') return;
  const cursor = new Cursor(table.rows);
  for (let row = 0; row < table.rows.length; row++) {
    cursor.moveTo(row);
    const cell = cursor.cell(column.index);
    if (!isMissing(cell) && !isValue(cell)) throw unreadable(table, row, column, 'a time');
  }
}

function describe({ rows }: Table, { at, words, rate }: StatedRate): string {
  return `line ${rows.text.lineNumber(at)} gives ${showRate(rate)} by ${words}`;
}

function atStatedRate(table: Table, stated: StatedRate[], { timeUnit }: ReadOptions): Timing {
  const unit = timeUnit ? TIME_UNITS[timeUnit][0] : 1;
  const all = stated.map((s) => (s.lacksUnit ? { ...s, rate: s.rate / unit } : s));
  const first = all.find(({ lacksUnit }) => !lacksUnit) ?? all[0];
  const rival = all.find(({ rate }) => !isNear(rate, first.rate));
  if (rival) {
    const problem = `${describe(table, first)}, but ${describe(table, rival)}`;
    throw formatError(`${problem}; give the true one with \`rate\``);
  }
  const doubt = first.lacksUnit && !timeUnit ? ', taken as seconds' : '';
  return { rate: first.rate, notes: [`the rate is as stated: ${describe(table, first)}${doubt}`] };
}

/** Refuses uneven times, unless they can be put on a grid and that is asked for. */
function onGrid(table: Table, measure: Measure, steps: UnevenSteps, options: ReadOptions): Timing {
  const { clock, reversed, unit } = measure;
  const fail = (cure: string): FftError => {
    const row = reversed ? table.rows.length - steps.index : steps.index;
    return cellError(table, row, clock.column, `uneven time steps: ${steps.problem}; ${cure}`);
  };
  if (steps.fault === 'backward') {
    throw fail('sort the rows or split the file there; or, if only the clock jumped, pass `rate`');
  }
  if (steps.fault === 'stuck') {
    throw fail('the times are too coarse to give the rate, so pass `rate`');
  }
  const times = spreadRepeats(measure.times);
  const rate = options.rate ?? gridRate(times, unit);
  if (!rate) throw fail('its longest gap is too long to fill, so split the file there');
  if (!options.interpolate) throw fail('`interpolate: true` puts the rows on an even grid');
  const step = 1 / (rate * unit);
  if (!(gridLength(times, step) <= (MAX_GROWTH + 1) * times.length && step < Infinity)) {
    throw fail(`at ${showRate(rate)} each row would become over ${MAX_GROWTH} samples`);
  }
  const notes = [measure.guess ?? [], orderNotes(measure)].flat();
  return { rate, clock, reversed, uneven: { times, step }, notes };
}

function evenNotes(measure: EvenMeasure): string[] {
  const { steps, guess, instead } = measure;
  const clock = describeClock(measure.clock);
  const notes = guess ? [guess] : [];
  if (instead) notes.push(`${describeClock(instead)} gives no even rate, so ${clock} was used`);
  if (steps.isCoarse) {
    const reading = `even on the whole, so their mean rate of ${showRate(steps.rate)} was used`;
    notes.push(`the times of ${clock} are rounded or come in bursts, but are ${reading}`);
  } else if (steps.jitter > 0) {
    const percent = Math.round(100 * steps.jitter);
    notes.push(`the steps of ${clock} vary by ${percent}%, and were taken as even`);
  }
  return [...notes, ...orderNotes(measure)];
}

function orderNotes({ reversed, filled, clock }: Measure): string[] {
  return [
    reversed ? 'the newest row comes first, so the rows were read backwards' : [],
    filled ? `filled ${plural(filled, 'missing time')} of ${describeClock(clock)}` : [],
  ].flat();
}
