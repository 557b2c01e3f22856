// From a list of times to a sample rate.
import { fitCoarse } from './bursts';
import { fitGrid, type Grid, simplestRate } from './grid';
import { median } from './sampling';

/** How far a step may be from the usual one. Months, of 28 to 31 days, just pass. */
const STEP_TOLERANCE = 0.1;

/** Steps that vary less than this are not worth a word. */
const SLIGHT = 0.01;

/** How far a time may be from its place on an even grid, in steps. */
const DRIFT_TOLERANCE = 0.3;

/** How far two accounts of one rate may differ, as a fraction. */
const AGREEMENT = 0.02;

export interface EvenSteps {
  /** In hertz. */
  rate: number;
  /** The most that a step differs from the usual one, as a fraction; 0 if slight or by rounding. */
  jitter: number;
  /** The times are even only on the whole. */
  isCoarse: boolean;
}

export interface UnevenSteps {
  /** The first time that is out of step. */
  index: number;
  problem: string;
  /** 'stuck' times change too seldom to tell anything. */
  fault: 'uneven' | 'backward' | 'stuck';
}

/** `times` are in units of `unit` seconds. */
export function measureSteps(times: Float64Array, unit: number): EvenSteps | UnevenSteps {
  const seconds = (span: number): string => `${Number((span * unit).toPrecision(4))} s`;
  const { usual, jitter, odd, backward, changes } = compareSteps(times);
  const stepTo = (index: number): number => times[index] - times[index - 1];
  const even = ({ step, worst }: Grid, isCoarse: boolean): EvenSteps => {
    const doubt = (worst + Number.EPSILON * Math.abs(times[0])) / (step * (times.length - 1));
    return { rate: simplestRate(step * unit, doubt + 1e-12), jitter, isCoarse };
  };
  if (backward) {
    const problem = `the time goes back by ${seconds(-stepTo(backward))}`;
    return { index: backward, problem, fault: 'backward' };
  }
  const grid = odd
    ? undefined
    : fitGrid(
        times.length,
        (i) => i,
        (i) => times[i],
      );
  if (grid && grid.worst <= DRIFT_TOLERANCE * grid.step) return even(grid, false);
  if (grid) {
    const problem = `the times drift ${seconds(grid.worst)} from steps of ${seconds(grid.step)}`;
    return { index: grid.index, problem, fault: 'uneven' };
  }
  const coarse = fitCoarse(times);
  if (coarse) return even(coarse, true);
  const problem =
    stepTo(odd) === 0
      ? 'the time repeats'
      : `a step of ${seconds(stepTo(odd))} among steps of ${seconds(usual)}`;
  return { index: odd, problem, fault: changes < 3 && usual === 0 ? 'stuck' : 'uneven' };
}

export function isNear(rate: number, other: number): boolean {
  return Math.abs(rate / other - 1) <= AGREEMENT;
}

interface Comparison {
  usual: number;
  jitter: number;
  /** The first time whose step is out of tolerance, and the first that goes back; or 0. */
  odd: number;
  backward: number;
  /** How many steps are not zero. */
  changes: number;
}

function compareSteps(times: Float64Array): Comparison {
  const usual = median(times.length - 1, (i) => times[i + 1] - times[i]);
  let [jitter, odd, changes] = [0, 0, 0];
  for (let i = 1; i < times.length; i++) {
    const step = times[i] - times[i - 1];
    if (step < 0) return { usual, jitter, odd, backward: i, changes };
    if (step > 0) changes++;
    else odd ||= i;
    const error = Math.abs(step - usual);
    if (odd || error <= Math.max(jitter, SLIGHT) * usual || usual === 0) continue;
    if (isRounding(error, usual, times[i - 1], times[i])) continue;
    jitter = error / usual;
    if (jitter > STEP_TOLERANCE) odd = i;
  }
  return { usual, jitter, odd, backward: 0, changes };
}

/** Times printed to few decimals have steps that differ by one in the last place. */
function isRounding(error: number, step: number, from: number, to: number): boolean {
  const place = 10 ** Math.ceil(Math.log10(error / 1.01));
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-3;
  return place < step / 1.99 && isWhole(from / place) && isWhole(to / place);
}
