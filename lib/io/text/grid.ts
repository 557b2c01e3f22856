// The even grid that a list of times lies nearest to.

export interface Grid {
  step: number;
  /** The furthest that a time is from the grid, and which of the points that is. */
  worst: number;
  index: number;
}

/** The least-squares line through `count` points, each a row's number and its time. */
export function fitGrid(
  count: number,
  rowAt: (point: number) => number,
  timeAt: (point: number) => number,
): Grid {
  const [firstRow, firstTime] = [rowAt(0), timeAt(0)];
  // Fitting what is left over from a rough line keeps the sums small, and so exact enough.
  const rough = (timeAt(count - 1) - firstTime) / (rowAt(count - 1) - firstRow);
  let x = 0;
  let y = 0;
  let xx = 0;
  let xy = 0;
  for (let i = 0; i < count; i++) {
    const row = rowAt(i) - firstRow;
    const rest = timeAt(i) - firstTime - row * rough;
    x += row;
    y += rest;
    xx += row * row;
    xy += row * rest;
  }
  const slope = (xy - (x * y) / count) / (xx - (x * x) / count);
  const offset = (y - slope * x) / count;
  let worst = 0;
  let index = 0;
  for (let i = 0; i < count; i++) {
    const row = rowAt(i) - firstRow;
    const error = Math.abs(timeAt(i) - firstTime - row * rough - offset - slope * row);
    if (error <= worst) continue;
    worst = error;
    index = i;
  }
  return { step: rough + slope, worst, index };
}

/** 44100 rather than 44099.98: the rate or step with the fewest digits within a relative `doubt`. */
export function simplestRate(step: number, doubt: number): number {
  for (let digits = 1; digits < 15; digits++) {
    const rates = [Number((1 / step).toPrecision(digits)), 1 / Number(step.toPrecision(digits))];
    const rate = rates.find((candidate) => Math.abs(candidate * step - 1) <= doubt);
    if (rate) return rate;
  }
  return 1 / step;
}
