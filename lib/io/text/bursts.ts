// Even samples under uneven times: a clock that is coarser than the step, or a computer that stamps
// each packet as it arrives. These must not be confused with gaps, or with a solver's varying step.
import { fitGrid, type Grid } from './grid';

/** Rows closer than this part of the mean step share a burst. */
const CLOSE = 0.4;

/** Fewer bursts, or fewer long steps, are accidents and not a pattern. */
const MIN_REPEATS = 3;

/** The grid of rising times that are even on the whole, if they are. */
export function fitCoarse(times: Float64Array): Grid | undefined {
  const mean = (times[times.length - 1] - times[0]) / (times.length - 1);
  return mean > 0 ? (fitBursts(times, mean) ?? fitTicks(times, mean)) : undefined;
}

function fitBursts(times: Float64Array, mean: number): Grid | undefined {
  // The first row of each burst, and then the number of rows. A lone row is a burst too.
  const firsts = new Uint32Array(times.length + 1);
  let count = 0;
  for (let i = 0; i < times.length; i++) {
    if (i === 0 || times[i] - times[i - 1] >= CLOSE * mean) firsts[count++] = i;
  }
  firsts[count] = times.length;
  const size = (burst: number): number => firsts[burst + 1] - firsts[burst];
  /** In mean steps, from this burst's start to the next one's. */
  const wait = (burst: number): number => (times[firsts[burst + 1]] - times[firsts[burst]]) / mean;

  let [repeats, largest] = [0, 1];
  for (let burst = 0; burst < count; burst++) {
    const rows = size(burst);
    const isRepeat = rows > 1 && times[firsts[burst + 1] - 1] === times[firsts[burst]];
    if (isRepeat) repeats++;
    largest = Math.max(largest, rows);
    if (burst === count - 1) break;
    // A wait that the rows on neither side account for is a gap.
    if (wait(burst) > 1.5 * Math.max(rows, size(burst + 1)) + 0.4) return undefined;
    // Rows that no wait accounts for were really taken that close together.
    const longest = burst > 0 ? Math.max(wait(burst - 1), wait(burst)) : Infinity;
    if (rows > 1 && longest < (isRepeat ? Math.min(rows - 1, 0.6 * rows) : 0.6 * rows))
      return undefined;
  }
  // Jitter brings rows close too, but seldom to one stamp, and never a third of them.
  const isCrowded = count >= MIN_REPEATS && count <= (2 / 3) * times.length;
  if (repeats < MIN_REPEATS && !isCrowded) return undefined;

  // A stamp is true of a burst's first row, its middle or its last. The outer two may be cut short.
  const outer = count > 4 ? 1 : 0;
  const grids = [0, 0.5, 1].map((place) =>
    fitGrid(
      count - 2 * outer,
      (i) => firsts[i + outer] + place * (size(i + outer) - 1),
      (i) => times[firsts[i + outer]],
    ),
  );
  const best = grids.reduce((a, b) => (b.worst < a.worst ? b : a));
  return best.worst <= 0.5 * largest * best.step ? best : undefined;
}

/** Steps of one tick and of two, where each time is within half a tick of the grid. */
function fitTicks(times: Float64Array, mean: number): Grid | undefined {
  let [tick, longSteps] = [Infinity, 0];
  for (let i = 1; i < times.length; i++) {
    const step = times[i] - times[i - 1];
    tick = Math.min(tick, step);
    if (step > mean) longSteps++;
  }
  if (longSteps < Math.max(MIN_REPEATS, times.length / 20)) return undefined;
  const isWholeTicks = (time: number, i: number): boolean => {
    const ticks = (time - times[i - 1]) / tick;
    return i === 0 || Math.abs(ticks - Math.round(ticks)) < 0.2;
  };
  if (!times.every(isWholeTicks)) return undefined;
  const grid = fitGrid(
    times.length,
    (i) => i,
    (i) => times[i],
  );
  return grid.worst <= 0.6 * tick ? grid : undefined;
}
