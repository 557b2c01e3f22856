// The windows of scipy.signal.get_window.
import { toNdArray } from '../array/coerce';
import { contiguous, empty } from '../array/copy';
import { isComplex } from '../array/dtype';
import type { ArrayInput } from '../array/inputs';
import type { NdArray } from '../array/ndarray';
import { checkBoolean, checkFields, checkInteger } from '../checks';
import { invalid } from '../errors';
import { checkMemoryCap, MAX_POINTS } from '../limits';
import { Recent } from '../recent';
import { isNamed, readName, type WindowName } from './window-names';

/** A named window, which is taken periodic, or its samples. */
export type Window = WindowName | ArrayInput;

/** Periodic, as spectral analysis wants it, unless `symmetric`, as filter design does. */
export function getWindow(
  name: WindowName,
  n: number,
  options?: { symmetric?: boolean },
): NdArray<'float64'> {
  const { symmetric } = checkFields('options', options, ['symmetric']);
  checkInteger('n', n, 0, MAX_POINTS);
  return sampleWindow('name', name, n, checkBoolean('symmetric', symmetric));
}

/** A periodic window is the symmetric one that is a sample longer, without its last. */
export function sampleWindow(
  field: string,
  name: unknown,
  n: number,
  symmetric: boolean,
): NdArray<'float64'> {
  const window = readName(field, name, n, symmetric);
  checkMemoryCap('the window', 8 * n);
  const result = empty('float64', [n]);
  const values = result.data.fill(1);
  if (n <= 1) return result;
  const last = window.symmetric ? n - 1 : n;
  const at = window.shape(last + 1);
  for (let i = 0; i < n; i++) values[i] = window.isEven && 2 * i > last ? values[last - i] : at(i);
  return result;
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
    const key = `${frameLength} ${keyOf(window)}`;
    return recent.get(key, () => taper(sampleWindow('window', window, frameLength, false).data));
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

/** Spells out a name and its parameters, which may be arrays that change. */
export function keyOf(value: unknown): string {
  const isList = typeof value === 'object' && value !== null && Symbol.iterator in value;
  return isList
    ? `[${Array.from(value as Iterable<unknown>, keyOf)}]`
    : `${typeof value} ${String(value)}`;
}

function taper(samples: Float64Array): Taper {
  let [sum, sumOfSquares] = [0, 0];
  for (let i = 0; i < samples.length; i++) {
    const value = samples[i];
    if (!Number.isFinite(value)) throw invalid(`window[${i}]`, 'a finite number', value);
    sum += value;
    sumOfSquares += value * value;
  }
  return { samples, sum, sumOfSquares };
}
