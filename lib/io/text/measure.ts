// What each clock makes of the rate, and which of them to believe.
import { type FftError, show } from '../../errors';
import { attempt } from '../errors';
import type { ReadOptions } from '../options';
import { type Clock, describeClock } from './clocks';
import { TIME_UNITS, unitIn } from './names';
import { type EvenSteps, isNear, measureSteps, type UnevenSteps } from './steps';
import { cellError, type Table } from './table';
import { readTimes, type Times } from './times';

/** Each takes a pass over the file. */
const MAX_CLOCKS = 4;

/** Its times rise, even where the rows run from the newest to the oldest. */
export interface Measure extends Times {
  clock: Clock;
  steps: EvenSteps | UnevenSteps;
  reversed: boolean;
  /** The likelier clock that gave no even rate. */
  instead?: Clock;
}

export type EvenMeasure = Measure & { steps: EvenSteps };

export function isEven(measure: Measure | FftError): measure is EvenMeasure {
  return 'steps' in measure && 'rate' in measure.steps;
}

/** Reads the likeliest of `clocks`, and fails if one that is as likely gives another rate. */
export function measureClocks(table: Table, clocks: Clock[], options: ReadOptions): Measure {
  const [leader, ...others] = clocks.slice(0, MAX_CLOCKS);
  const usable = (clock: Clock, given: ReadOptions): EvenMeasure | undefined => {
    const other = attempt(() => measureClock(table, clock, given));
    return isEven(other) && !other.refusal ? other : undefined;
  };
  let best = attempt(() => measureClock(table, leader, options));
  // Dates to the second cannot time fast samples, and 'time' has no unit, but 'millis' does both.
  for (const clock of others.filter((c) => unitIn(c.column.name) && c.evidence !== 'letter')) {
    const sound = isEven(best) && !best.refusal ? best : undefined;
    if (sound && !sound.guess && !sound.steps.isCoarse) break;
    const other = usable(clock, options);
    if (other && !sound) best = { ...other, instead: leader };
    else if (other && sound && (sound.steps.isCoarse || agree(sound, other))) best = other;
  }
  if (best instanceof Error) throw best;
  if (!isEven(best) || best.refusal) return best;

  for (const clock of others) {
    if (clock === best.clock || clock.evidence !== best.clock.evidence) continue;
    const rival = usable(clock, { ...options, timeUnit: undefined });
    if (!rival || agree(best, rival) || rival.steps.isCoarse) continue;
    const [ours, theirs] = [best, rival].map(({ steps }) => showRate(steps.rate));
    const problem = `it gives a rate of ${ours}, but ${describeClock(clock)} gives ${theirs}`;
    throw cellError(table, 0, best.clock.column, `${problem}; pick the time with \`time\``);
  }
  return best;
}

function measureClock(table: Table, clock: Clock, options: ReadOptions): Measure {
  if (table.rows.length < 2) {
    throw cellError(table, 0, clock.column, 'one row gives no sample rate');
  }
  const measures = readTimes(table, clock, options).map((reading): Measure => {
    const { times, unit } = reading;
    const reversed = runsBackward(times);
    if (reversed) times.reverse();
    const steps = measureSteps(times, unit);
    const isSane =
      Number.isFinite(times[times.length - 1] - times[0]) &&
      (!('rate' in steps) || (steps.rate > 0 && steps.rate < Infinity));
    if (isSane) return { ...reading, clock, reversed, steps };
    throw cellError(table, 0, clock.column, 'its steps are beyond what a double holds');
  });
  const [first, second] = measures.filter(isEven);
  if (second && second.steps.rate !== first.steps.rate) {
    const cell = show(table.head[1].cells[clock.column.index]);
    const problem = `${cell} may have the day or the month first`;
    const cure = 'write dates as 2024-01-31, or pass `rate`';
    return { ...first, refusal: cellError(table, 1, clock.column, `${problem}; ${cure}`) };
  }
  // Of two uneven readings, the wrong order of day and month leaps about more.
  const score = ({ steps, times }: Measure): number =>
    'fault' in steps && steps.fault === 'backward'
      ? steps.index
      : times.length + 1 / (times[times.length - 1] - times[0] + 1);
  return first ?? measures.reduce((a, b) => (score(b) > score(a) ? b : a));
}

function runsBackward(times: Float64Array): boolean {
  let balance = 0;
  for (let i = 1; i < times.length; i++) balance += Math.sign(times[i] - times[i - 1]);
  return balance < 0;
}

function agree(a: EvenMeasure, b: EvenMeasure): boolean {
  return allows(a, b.steps.rate) || allows(b, a.steps.rate);
}

/** A column that states no unit allows a rate that it would give in any. */
export function allows({ steps, guess, refusal }: EvenMeasure, rate: number): boolean {
  const units = guess || refusal ? Object.values(TIME_UNITS).map(([seconds]) => seconds) : [1];
  return units.some((unit) => isNear(steps.rate / unit, rate));
}

export function showRate(rate: number): string {
  return `${Number(rate.toPrecision(6))} Hz`;
}
