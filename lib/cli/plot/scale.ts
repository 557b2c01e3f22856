export interface Axis {
  /** The quantity and its unit, such as 'Frequency (Hz)'. */
  label: string;
  min: number;
  max: number;
  log?: boolean;
  /** What is spaced evenly along it. Default: the value, or with `log` its logarithm. */
  warp?: (value: number) => number;
  /** Default: round numbers. */
  ticks?: readonly number[];
  format?: (value: number) => string;
}

export interface Scale {
  position(value: number): number;
  ticks: { position: number; label: string }[];
}

/** Lays an axis along the pixels `from` to `to`, with ticks about `spacing` pixels apart. */
export function createScale(axis: Axis, from: number, to: number, spacing: number): Scale {
  const { min, max, log, format = formatTick } = axis;
  const warp = axis.warp ?? (log ? Math.log : (value: number) => value);
  const span = warp(max) - warp(min) || 1;
  const position = (value: number): number =>
    from + ((warp(value) - warp(min)) / span) * (to - from);
  const count = Math.max(2, Math.abs(to - from) / spacing);
  const values = axis.ticks ?? (log ? logTicks : linearTicks)(min, max, count);
  return { position, ticks: values.map((v) => ({ position: position(v), label: format(v) })) };
}

/** At most about `count` multiples of 1, 2 or 5 times a power of ten. */
export function linearTicks(min: number, max: number, count: number): number[] {
  if (!(max > min)) return [min];
  const least = (max - min) / count;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => (first + i) * step);
}

export function logTicks(min: number, max: number, count: number): number[] {
  const decades = Math.log10(max / min);
  if (!(decades >= 1)) return linearTicks(min, max, count);
  const factors = decades * 3 <= count * 1.3 ? [1, 2, 5] : [1];
  const stride = Math.ceil(decades / count);
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(min)); power <= Math.log10(max) + 1e-9; power += stride) {
    ticks.push(...factors.map((factor) => factor * 10 ** power));
  }
  return ticks.filter((tick) => tick >= min * (1 - 1e-9) && tick <= max * (1 + 1e-9));
}

export function formatTick(value: number): string {
  const round = Number(value.toPrecision(12));
  const size = Math.abs(round);
  const plain = size === 0 || (size >= 1e-4 && size < 1e7);
  return (plain ? String(round) : round.toExponential()).replace(/^-/, '−');
}
