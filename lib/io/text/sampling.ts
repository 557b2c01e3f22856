// A layout is judged from a sample of the rows, so that its cost does not grow with the file.

/** At most `most` indexes, spread evenly, so that a long preamble or footer cannot outvote the data. */
export function spread(length: number, most = 200): number[] {
  const count = Math.min(length, most);
  return Array.from({ length: count }, (_, i) => Math.floor((i * length) / count));
}

/** Of several that are equally common, the first. */
export function commonest<T>(values: readonly T[]): T {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
const MEDIAN_SAMPLE = 4096;

/** The lower median. A long list is sampled, in steps that fall in with no pattern of its own. */
export function median(length: number, valueAt: (index: number) => number): number {
  const indexOf = (i: number): number =>
    length > MEDIAN_SAMPLE ? Math.floor(((i * GOLDEN_RATIO) % 1) * length) : i;
  const values = new Float64Array(Math.min(length, MEDIAN_SAMPLE));
  return values.map((_, i) => valueAt(indexOf(i))).sort()[(values.length - 1) >> 1];
}
