// The windows of scipy.signal.get_window.
import { allocateResult } from '../array/allocate';
import { toNdArray } from '../array/coerce';
import { contiguous } from '../array/copy';
import { isComplex } from '../array/dtype';
import type { ArrayInput } from '../array/inputs';
import { NdArray } from '../array/ndarray';
import { checkBoolean, checkChoice, checkFields, checkInteger } from '../checks';
import { invalid, show } from '../errors';
import { checkMemoryCap, MAX_POINTS } from '../limits';
import { Recent } from './recent';

/** Term k of each is coefficient * cos(k π x), with x from -1 to 1. */
const COSINE_SUMS = {
  hann: [0.5, 0.5],
  hamming: [0.54, 0.46],
  blackman: [0.42, 0.5, 0.08],
  blackmanharris: [0.35875, 0.48829, 0.14128, 0.01168],
  flattop: [0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368],
  boxcar: [1],
};
const NAMES = [...Object.keys(COSINE_SUMS), 'kaiser', 'tukey'];

/** Past this, the Bessel function overflows. */
const MAX_BETA = 700;

export type WindowName =
  | keyof typeof COSINE_SUMS
  | 'tukey'
  | readonly ['kaiser', beta: number]
  | readonly ['tukey', alpha: number];

/** A named window, which is taken periodic, or its samples. */
export type Window = WindowName | ArrayInput;

/** Periodic, as spectral analysis wants it, unless `symmetric`, as filter design does. */
export function getWindow(
  name: WindowName,
  n: number,
  options?: { symmetric?: boolean },
): NdArray<'float64'> {
  const { symmetric } = checkFields('options', options, ['symmetric']);
  const shape = shapeOf('name', name);
  checkInteger('n', n, 0, MAX_POINTS);
  return NdArray.over(sample(shape, n, checkBoolean('symmetric', symmetric)), 'float64', [n]);
}

/** Like windows are one object, whose samples nobody may change. */
export interface Taper {
  samples: Float64Array;
  sum: number;
  sumOfSquares: number;
}

const recent = new Recent<Taper>(({ samples }) => samples.length);

/** Reads a `window` option. */
export function resolveWindow(window: unknown, frameLength: number): Taper {
  if (isNamed(window)) {
    const key = `${frameLength} ${show(window)}`;
    return recent.get(key, () => taper(sample(shapeOf('window', window), frameLength, false)));
  }
  const given = toNdArray('window', window);
  if (isComplex(given.dtype) || given.shape.length !== 1 || given.shape[0] !== frameLength) {
    throw invalid('window', `a name, or frameLength (${frameLength}) real samples`, window);
  }
  const data = contiguous(given, 'float64').data.subarray(0, frameLength);
  const isSame = ({ samples }: Taper): boolean => {
    for (let i = 0; i < frameLength; i++) if (samples[i] !== data[i]) return false;
    return true;
  };
  return recent.get(`${frameLength} ${data[frameLength >> 2]}`, () => taper(data.slice()), isSame);
}

function taper(samples: Float64Array): Taper {
  let [sum, sumOfSquares] = [0, 0];
  samples.forEach((value, i) => {
    if (!Number.isFinite(value)) throw invalid(`window[${i}]`, 'a finite number', value);
    sum += value;
    sumOfSquares += value * value;
  });
  return { samples, sum, sumOfSquares };
}

export function isNamed(window: unknown): boolean {
  return typeof (Array.isArray(window) ? window[0] : window) === 'string';
}

/** An even function on [-1, 1]. */
type Shape = (x: number) => number;

function shapeOf(field: string, value: unknown): Shape {
  const [given, parameter, ...rest] = Array.isArray(value) ? (value as unknown[]) : [value];
  const name = checkChoice(field, given ?? null, NAMES);
  const upTo = (max: number, x: unknown): x is number =>
    typeof x === 'number' && x >= 0 && x <= max && rest.length === 0;
  if (name === 'kaiser') {
    if (upTo(MAX_BETA, parameter)) return kaiser(parameter);
    throw invalid(field, `['kaiser', beta] with beta from 0 to ${MAX_BETA}`, value);
  }
  if (name === 'tukey') {
    const alpha = parameter ?? 0.5;
    if (upTo(1, alpha)) return tukey(alpha);
    throw invalid(field, "['tukey', alpha] with alpha from 0 to 1", value);
  }
  if (parameter !== undefined) throw invalid(field, `'${name}' with no parameter`, value);
  const terms = COSINE_SUMS[name as keyof typeof COSINE_SUMS];
  return (x) => terms.reduce((sum, term, k) => sum + term * Math.cos(k * Math.PI * x), 0);
}

export function kaiser(beta: number): Shape {
  const peak = besselI0(beta);
  return (x) => besselI0(beta * Math.sqrt(1 - x * x)) / peak;
}

function tukey(alpha: number): Shape {
  return (x) => (x <= 1 - alpha ? 1 : 0.5 - 0.5 * Math.cos((Math.PI * (1 - x)) / alpha));
}

/** The power series, whose terms are all positive. */
function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * Number.EPSILON; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

function sample(shape: Shape, n: number, symmetric: boolean): Float64Array {
  checkMemoryCap('the window', 8 * n);
  const values = allocateResult('double', n);
  if (n <= 1) return values.fill(1);
  const period = symmetric ? n - 1 : n;
  for (let i = 0; i < n; i++) {
    values[i] = 2 * i > period ? values[period - i] : shape((period - 2 * i) / period);
  }
  return values;
}
