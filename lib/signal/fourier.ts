// Functions that weigh the spectrum of a whole signal.
import type { ArrayInput, Like, PrecisionOf } from '../array/inputs';
import type { ComplexArray } from '../array/ndarray';
import { toRows } from '../array/rows';
import { checkInteger } from '../checks';
import { invalid } from '../errors';
import { MAX_POINTS } from '../limits';
import type { AsyncOptions } from '../engine/async';
import { readThreads, type Work } from '../plan/work';
import { filterWork, type Tables } from '../transforms/spectral-filter';
import { later, now } from './define';
import { AXIS_FIELDS, type AxisOptions } from './inputs';

export interface HilbertOptions extends AxisOptions {
  /** The signal is cut or padded to this length. */
  n?: number;
}

const HILBERT_FIELDS = ['n', ...AXIS_FIELDS] as const;

/** The analytic signal: x, with its Hilbert transform as the imaginary part. */
export function hilbert<X extends ArrayInput>(
  x: X,
  options?: HilbertOptions,
): ComplexArray<PrecisionOf<X>> {
  return now(options, HILBERT_FIELDS, (given) => hilbertWork(x, given));
}

export function hilbertAsync<X extends ArrayInput>(
  x: X,
  options?: HilbertOptions & AsyncOptions,
): Promise<ComplexArray<PrecisionOf<X>>> {
  return later([x], options, HILBERT_FIELDS, (given) => hilbertWork(x, given));
}

/** One period of a signal in `num` samples, as in scipy.signal.resample. */
export function resampleFourier<X extends ArrayInput>(
  x: X,
  num: number,
  options?: AxisOptions,
): Like<X> {
  return now(options, AXIS_FIELDS, (given) => resampleWork(x, num, given));
}

export function resampleFourierAsync<X extends ArrayInput>(
  x: X,
  num: number,
  options?: AxisOptions & AsyncOptions,
): Promise<Like<X>> {
  return later([x], options, AXIS_FIELDS, (given) => resampleWork(x, num, given));
}

function hilbertWork(x: unknown, options: HilbertOptions): Work {
  const rows = toRows('x', x, options.axis);
  if (rows.width === 2) throw invalid('x', 'real samples', x);
  if (options.n === undefined && rows.length === 0) throw invalid('x', 'at least one sample', x);
  const n = checkInteger('n', options.n ?? rows.length, 1, MAX_POINTS);
  const filter = {
    name: 'hilbert',
    parameters: [],
    forward: { length: n, complex: false },
    backward: { length: n, complex: true },
    points: n,
    tables: () => flatResponse(n, 1 / n, 2 / n, 1 / n),
  };
  return filterWork(rows, filter, readThreads(options));
}

function resampleWork(x: unknown, num: number, options: AxisOptions): Work {
  checkInteger('num', num, 1, MAX_POINTS);
  const rows = toRows('x', x, options.axis);
  const n = rows.length;
  if (n === 0) throw invalid('x', 'at least one sample', x);
  // The shorter signal's Nyquist bin stands for two bins of the longer.
  const nyquist = num === n ? 1 : num < n ? 2 : 0.5;
  const filter = {
    name: 'resample',
    parameters: [],
    forward: { length: n, complex: false },
    backward: { length: num, complex: false },
    points: num,
    tables: () => flatResponse(Math.min(n, num), 1 / n, 1 / n, nyquist / n),
  };
  return filterWork(rows, filter, readThreads(options));
}

/** Real gains for the bins of n real samples. */
function flatResponse(n: number, first: number, gain: number, nyquist: number): Tables {
  const response = new Float64Array(2 * ((n >> 1) + 1));
  for (let k = 0; 2 * k <= n; k++) response[2 * k] = k === 0 ? first : 2 * k === n ? nyquist : gain;
  return { response };
}
