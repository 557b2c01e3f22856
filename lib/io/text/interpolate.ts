// Straight lines between the readings that there are.
import { simplestRate } from './grid';
import { median } from './sampling';

/** A grid has at most this many points for each row, so that a wild time cannot fill the memory. */
export const MAX_GROWTH = 16;

/** Replaces each NaN, in place, and counts them. Those at either end repeat the nearest reading. */
export function fillGaps(values: Float64Array, times?: Float64Array): number {
  const timeAt = (i: number): number => (times ? times[i] : i);
  let filled = 0;
  for (let first = 0; first < values.length; first++) {
    if (!Number.isNaN(values[first])) continue;
    let after = first;
    while (after < values.length && Number.isNaN(values[after])) after++;
    const before = first - 1;
    const isInner = before >= 0 && after < values.length;
    for (let i = first; i < after; i++) {
      values[i] = isInner
        ? between(values[before], values[after], timeAt(before), timeAt(after), timeAt(i))
        : values[before >= 0 ? before : after];
    }
    filled += after - first;
    first = after;
  }
  return filled;
}

function between(a: number, b: number, from: number, to: number, at: number): number {
  const part = to > from ? Math.min((at - from) / (to - from), 1) : 0;
  return a * (1 - part) + b * part;
}

/** Rows that share a stamp were taken one after another: spreads them out, in a copy. */
export function spreadRepeats(times: Float64Array): Float64Array {
  const firsts = new Uint32Array(times.length + 1);
  let count = 0;
  for (let i = 0; i < times.length; i++) if (times[i] !== times[i - 1]) firsts[count++] = i;
  if (count === times.length) return times;
  firsts[count] = times.length;
  const spacing = (run: number): number =>
    (times[firsts[run + 1]] - times[firsts[run]]) / (firsts[run + 1] - firsts[run]);
  const usual = median(count - 1, spacing);
  const spread = times.slice();
  for (let run = 0; run < count; run++) {
    // Before a gap, and at the end, the next stamp does not show how long a run took.
    const step = spacing(run) <= 1.5 * usual ? spacing(run) : usual;
    for (let i = firsts[run]; i < firsts[run + 1]; i++) spread[i] += (i - firsts[run]) * step;
  }
  return spread;
}

/**
 * The rate of a grid for rising times, in units of `unit` seconds. At their usual step, the rows of
 * a log with gaps keep their values. Undefined if one gap would be nearly all of the grid.
 */
export function gridRate(times: Float64Array, unit: number): number | undefined {
  const span = times[times.length - 1] - times[0];
  const stepAt = (i: number): number => times[i + 1] - times[i];
  const usual = median(times.length - 1, stepAt);
  let [sum, count, longest] = [0, 0, 0];
  for (let i = 0; i < times.length - 1; i++) {
    longest = Math.max(longest, stepAt(i));
    if (Math.abs(stepAt(i) - usual) > usual / 2) continue;
    sum += stepAt(i);
    count++;
  }
  const finest = span / (MAX_GROWTH * (times.length - 1));
  if (sum / count < finest && longest > span / 2) return undefined;
  const step = Math.max(sum / count, finest);
  // A grid that ends within a hundredth of a step of where it should is as good, and has a round rate.
  const rate = simplestRate(step * unit, (0.01 * step) / span);
  return rate > 0 && rate < Infinity ? rate : undefined;
}

/** How many points of a grid with this step fit among the times. */
export function gridLength(times: Float64Array, step: number): number {
  return Math.floor((times[times.length - 1] - times[0]) / step + 0.02) + 1;
}

/** Fills `out` with the values at even steps from the first time. Counts those that hit no row. */
export function regrid(
  values: Float64Array,
  times: Float64Array,
  step: number,
  out: Float64Array,
): number {
  let made = 0;
  for (let i = 0, row = 0; i < out.length; i++) {
    const at = times[0] + i * step;
    while (row < times.length - 2 && times[row + 1] <= at) row++;
    out[i] = between(values[row], values[row + 1], times[row], times[row + 1], at);
    if (Math.min(at - times[row], times[row + 1] - at) > 0.02 * step) made++;
  }
  return made;
}
