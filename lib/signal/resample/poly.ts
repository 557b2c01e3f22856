// Resampling by a ratio of integers with any FIR filter, as in scipy.signal.resample_poly.
import { toNdArray } from '../../array/coerce';
import { dtypeOf, isComplex } from '../../array/dtype';
import type { ArrayInput, Like, Promoted } from '../../array/inputs';
import type { NdArray } from '../../array/ndarray';
import { resultAlong, toRows } from '../../array/rows';
import { checkChoice, checkInteger } from '../../checks';
import { invalid } from '../../errors';
import { checkMemoryCap, MAX_POINTS } from '../../limits';
import type { AsyncOptions } from '../../engine/async';
import { readThreads, type Work } from '../../plan/work';
import { later, now } from '../define';
import { firwin } from '../firwin';
import { AXIS_FIELDS, type AxisOptions } from '../inputs';
import { keyOf, resolveWindow, type Window } from '../windows';
import { isNamed, type WindowName } from '../window-names';
import { convertedLength, reduce } from './design';
import { LANES, phaseTable } from './filters';

const PAD_TYPES = [
  ...(['constant', 'edge', 'reflect', 'symmetric', 'wrap', 'line', 'smooth'] as const),
  ...(['antisymmetric', 'antireflect', 'mean', 'median', 'maximum', 'minimum'] as const),
];

export interface ResamplePolyOptions<W extends Window = Window> extends AxisOptions {
  /** For the filter's design, or its very taps at the higher rate. Default: ['kaiser', 5]. */
  window?: W;
  /** What lies beyond the signal. Default: 'constant'. */
  padtype?: (typeof PAD_TYPES)[number];
  /** That constant. Default: 0. */
  cval?: number;
}

const FIELDS = ['window', 'padtype', 'cval', ...AXIS_FIELDS] as const;

/** As in `convolve`, it is single precision only if taps that are given are too. */
type Filtered<X, W> = W extends WindowName ? Like<X> : Promoted<X, W>;

/** n samples become ceil(n * up / down). */
export function resamplePoly<X extends ArrayInput, W extends Window = WindowName>(
  x: X,
  up: number,
  down: number,
  options?: ResamplePolyOptions<W>,
): Filtered<X, W> {
  return now(options, FIELDS, (given) => prepare(x, up, down, given));
}

export function resamplePolyAsync<X extends ArrayInput, W extends Window = WindowName>(
  x: X,
  up: number,
  down: number,
  options?: ResamplePolyOptions<W> & AsyncOptions,
): Promise<Filtered<X, W>> {
  return later([x], options, FIELDS, (given) => prepare(x, up, down, given));
}

function prepare(x: unknown, from: number, to: number, options: ResamplePolyOptions): Work {
  const [up, down] = reduce(
    checkInteger('up', from, 1, MAX_POINTS),
    checkInteger('down', to, 1, MAX_POINTS),
  );
  const padtype = checkChoice('padtype', options.padtype, PAD_TYPES);
  const { cval = 0, window = ['kaiser', 5] } = options;
  if (typeof cval !== 'number' || (options.cval !== undefined && padtype !== 'constant')) {
    throw invalid('cval', "a number, beside padtype 'constant' only", cval);
  }
  const rows = toRows('x', x, options.axis);
  const { width } = rows;
  const given = isNamed(window) ? undefined : readTaps(window);
  const precision = given?.dtype === 'float64' ? 'double' : rows.precision;
  const dtype = dtypeOf(precision, width === 2);
  const larger = Math.max(up, down);
  const own = up === down ? UNCHANGED : given && resolveWindow(given, given.length).samples;
  const length = own?.length ?? 20 * larger + 1;

  // An output reads so many inputs after the one at or just before it, and the rest up to that.
  const centre = (length - 1) >> 1;
  const ahead = Math.ceil(centre / up);
  const taps = LANES * Math.ceil((Math.floor((length - 1 - centre) / up) + 1 + ahead) / LANES);
  const workBytes = 8 * (3 * up * taps + (256 * down) / up);
  checkMemoryCap('the filter', workBytes);
  const tables = (): Record<string, unknown> => {
    const filter = own ?? firwin(length, 1 / larger, { window: window as WindowName }).data;
    const response = (t: number): number => up * (filter[Math.round(t * up) + centre] ?? 0);
    return { table: phaseTable(response, up, taps, ahead), taps, lead: taps - ahead - 1 };
  };
  const count = convertedLength(rows.length, up, down);
  const threads = readThreads(options);
  const edges = up === down ? { padtype: 'constant', cval: 0 } : { padtype, cval };
  return {
    spec: {
      kind: 'resamplePoly',
      precision,
      width,
      up,
      down,
      filter: own ?? keyOf(window),
      ...edges,
      threads,
    },
    tables,
    workBytes,
    sizes: [rows.rows, rows.length, count],
    inputs: [rows.x],
    inputDType: dtype,
    dtype,
    ...resultAlong(rows, count),
  };
}

const UNCHANGED = Float64Array.of(1);

function readTaps(window: unknown): NdArray {
  const taps = toNdArray('window', window);
  if (!isComplex(taps.dtype) && taps.shape.length === 1 && taps.length > 0) return taps;
  throw invalid('window', 'a name, or a flat array of real taps', window);
}
