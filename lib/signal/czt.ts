// The chirp z-transform, by Bluestein's convolution: jk = (j² + k² - (k - j)²) / 2.
import { complex } from '../array/create';
import type { ArrayInput, PrecisionOf } from '../array/inputs';
import type { Complex, ComplexArray } from '../array/ndarray';
import { type Rows, toRows } from '../array/rows';
import { checkBoolean, checkFinite, checkInteger, checkPositive } from '../checks';
import { invalid } from '../errors';
import { MAX_POINTS } from '../limits';
import type { AsyncOptions } from '../engine/async';
import { readThreads, type Work } from '../plan/work';
import { nextFastLen } from '../transforms/fast-length';
import { fft } from '../transforms/functions';
import { filterWork, type Tables } from '../transforms/spectral-filter';
import { later, now } from './define';
import { AXIS_FIELDS, type AxisOptions } from './inputs';

export interface CztOptions extends AxisOptions {
  /** The number of points. Default: the signal's length. */
  m?: number;
  /** The ratio from each to the one before. Default: exp(-2πi / m), once round the unit circle. */
  w?: Complex | number;
  /** The first. Default: 1. */
  a?: Complex | number;
}

export interface ZoomFftOptions extends AxisOptions {
  /** The number of frequencies. Default: the signal's length. */
  m?: number;
  /** Default: 2, which puts the Nyquist frequency at 1. */
  sampleRate?: number;
  /** Whether the last is the end of the band itself. Default: false. */
  endpoint?: boolean;
}

/** A number stands for [0, that]. */
type Band = readonly [number, number] | number;

const CZT_FIELDS = ['m', 'w', 'a', ...AXIS_FIELDS] as const;
const ZOOM_FIELDS = ['m', 'sampleRate', 'endpoint', ...AXIS_FIELDS] as const;

/** The z-transform at the points a w^-k of a spiral. */
export function czt<X extends ArrayInput>(
  x: X,
  options?: CztOptions,
): ComplexArray<PrecisionOf<X>> {
  return now(options, CZT_FIELDS, (given) => cztWork(x, given));
}

export function cztAsync<X extends ArrayInput>(
  x: X,
  options?: CztOptions & AsyncOptions,
): Promise<ComplexArray<PrecisionOf<X>>> {
  return later([x], options, CZT_FIELDS, (given) => cztWork(x, given));
}

/** The Fourier transform at evenly spaced frequencies within a band. */
export function zoomFft<X extends ArrayInput>(
  x: X,
  band: Band,
  options?: ZoomFftOptions,
): ComplexArray<PrecisionOf<X>> {
  return now(options, ZOOM_FIELDS, (given) => zoomWork(x, band, given));
}

export function zoomFftAsync<X extends ArrayInput>(
  x: X,
  band: Band,
  options?: ZoomFftOptions & AsyncOptions,
): Promise<ComplexArray<PrecisionOf<X>>> {
  return later([x], options, ZOOM_FIELDS, (given) => zoomWork(x, band, given));
}

/** exp(growth + 2πi turns / per). With the divisor apart, whole turns drop out exactly. */
type Logarithm = readonly [growth: number, turns: number, per: number];

function cztWork(x: unknown, options: CztOptions): Work {
  const rows = toRows('x', x, options.axis);
  const m = readPoints(rows, options);
  const w: Logarithm = options.w === undefined ? [0, -1, m] : logarithmOf('w', options.w);
  return spiralWork(rows, m, w, logarithmOf('a', options.a ?? 1), options);
}

function zoomWork(x: unknown, band: unknown, options: ZoomFftOptions): Work {
  const rows = toRows('x', x, options.axis);
  const m = readPoints(rows, options);
  const edges = typeof band === 'number' ? [0, band] : band;
  if (!Array.isArray(edges) || edges.length !== 2) throw invalid('band', '[from, to]', band);
  const [from, to] = edges.map((edge, i) => checkFinite(`band[${i}]`, edge));
  const sampleRate = checkPositive('sampleRate', options.sampleRate ?? 2);
  const steps = checkBoolean('endpoint', options.endpoint) ? Math.max(m - 1, 1) : m;
  return spiralWork(rows, m, [0, from - to, steps * sampleRate], [0, from, sampleRate], options);
}

function readPoints({ x, length }: Rows, { m = length }: { m?: number }): number {
  if (length === 0) throw invalid('x', 'at least one sample', x);
  return checkInteger('m', m, 1, MAX_POINTS);
}

function logarithmOf(field: string, value: unknown): Logarithm {
  const { re, im } = typeof value === 'number' ? { re: value, im: 0 } : Object(value);
  const size = typeof re === 'number' && typeof im === 'number' ? Math.hypot(re, im) : NaN;
  if (!(size > 0 && size < Infinity)) throw invalid(field, '{ re, im }, finite and not 0', value);
  return [Math.log(size), Math.atan2(im, re) / (2 * Math.PI), 1];
}

function spiralWork(rows: Rows, m: number, w: Logarithm, a: Logarithm, options: AxisOptions): Work {
  const n = rows.length;
  const block = { length: nextFastLen(n + m - 1, { real: true }), complex: true };
  // Off the unit circle the chirps span this many powers of e, and rounding errors grow as much.
  const spread = (Math.abs(w[0]) * Math.max(n, m) ** 2) / 2 + Math.abs(a[0]) * n;
  if (spread > (rows.precision === 'single' ? 80 : 700)) {
    const cure = 'use fewer points, double precision, or values nearer to the unit circle';
    throw invalid('w and a', 'powers that stay in range', [Math.exp(w[0]), Math.exp(a[0])], cure);
  }
  const filter = {
    name: 'czt',
    parameters: [...w, ...a],
    forward: block,
    backward: block,
    points: m,
    tables: () => chirps(n, m, block.length, w, a),
  };
  return filterWork(rows, filter, readThreads(options));
}

function chirps(n: number, m: number, length: number, w: Logarithm, a: Logarithm): Tables {
  /** Sets an element to w^p a^q. */
  const put = (table: Float64Array, at: number, p: number, q: number, scale = 1): void => {
    const size = scale * Math.exp(w[0] * p + a[0] * q);
    const angle = 2 * Math.PI * (((w[1] * p) % w[2]) / w[2] + ((a[1] * q) % a[2]) / a[2]);
    table[2 * at] = size * Math.cos(angle);
    table[2 * at + 1] = size * Math.sin(angle);
  };
  const [before, after, kernel] = [n, m, length].map((count) => new Float64Array(2 * count));
  for (let j = 0; j < n; j++) put(before, j, (j * j) / 2, -j);
  for (let k = 0; k < m; k++) put(after, k, (k * k) / 2, 0);
  for (let d = 1 - n; d < m; d++) put(kernel, (d + length) % length, (-d * d) / 2, 0, 1 / length);
  return { before, after, response: fft(complex(kernel), { backend: 'builtin' }).data };
}
