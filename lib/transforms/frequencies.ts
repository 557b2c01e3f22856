import { toNdArray } from '../array/coerce';
import { assign, empty } from '../array/copy';
import type { ArrayInput, Like } from '../array/inputs';
import type { NdArray } from '../array/ndarray';
import { checkAxes, checkShape } from '../array/shape';
import { checkFields, checkInteger } from '../checks';
import { invalid } from '../errors';

/** The frequency of each bin of `fft`, for n samples that are `d` apart. */
export function fftfreq(n: number, d = 1): NdArray<'float64'> {
  return frequencies(n, d, false);
}

/** The frequency of each bin of `rfft`, for n samples that are `d` apart. */
export function rfftfreq(n: number, d = 1): NdArray<'float64'> {
  return frequencies(n, d, true);
}

function frequencies(n: number, d: number, half: boolean): NdArray<'float64'> {
  checkShape('n', checkInteger('n', n, 1), 1);
  if (!Number.isFinite(d) || d === 0) throw invalid('d', 'a finite spacing other than 0', d);
  const result = empty('float64', [half ? Math.floor(n / 2) + 1 : n]);
  const { data } = result;
  const step = 1 / (n * d);
  for (let k = 0; k < data.length; k++) data[k] = (half || 2 * k < n ? k : k - n) * step;
  return result;
}

interface ShiftOptions {
  /** Default: all. */
  axes?: number | readonly number[];
}

/** Moves the bin of zero frequency to the centre. */
export function fftshift<X extends ArrayInput>(x: X, options?: ShiftOptions): Like<X> {
  return roll(x, options, Math.floor) as Like<X>;
}

/** The inverse of `fftshift`, which differs from it for odd lengths. */
export function ifftshift<X extends ArrayInput>(x: X, options?: ShiftOptions): Like<X> {
  return roll(x, options, Math.ceil) as Like<X>;
}

function roll(
  input: ArrayInput,
  options: ShiftOptions | undefined,
  round: (half: number) => number,
): NdArray {
  const x = toNdArray('x', input);
  const { axes = [...x.shape.keys()] } = checkFields('options', options, ['axes']);
  const swapHalves = (to: NdArray, from: NdArray, [axis, ...rest]: number[]): void => {
    if (axis === undefined) return void assign(to, from);
    const n = x.shape[axis];
    const shift = round(n / 2);
    swapHalves(slice(to, axis, shift, n - shift), slice(from, axis, 0, n - shift), rest);
    swapHalves(slice(to, axis, 0, shift), slice(from, axis, n - shift, shift), rest);
  };
  const checked = checkAxes('axes', axes, x.shape.length);
  const result = empty(x.dtype, x.shape);
  swapHalves(result, x, checked);
  return result;
}

function slice(x: NdArray, axis: number, start: number, count: number): NdArray {
  return x.view(...Array<null>(axis).fill(null), [start, start + count]);
}
