// Levels in decibels, as in librosa.
import { toNdArray } from '../array/coerce';
import { empty } from '../array/copy';
import { isComplex } from '../array/dtype';
import { argmax, magnitude, multiply, subtract } from '../array/elementwise';
import type { ArrayInput, PrecisionOf } from '../array/inputs';
import type { NdArray, RealArray } from '../array/ndarray';
import { toScalar } from '../array/scalar';
import { apply } from '../array/strided';
import { checkFields, checkFinite, checkPositive } from '../checks';
import { invalid } from '../errors';
import { NativeFunction } from '../engine/functions';

export interface DecibelOptions {
  /** The value that reads 0 dB. Default: 1. */
  reference?: number | 'max';
  /** Smaller values are raised to this. Default: 1e-10 of power, or 1e-5 of amplitude. */
  floor?: number;
  /** Levels are raised to so many dB under the greatest. Default: 80; Infinity or null for none. */
  range?: number | null;
}

const DECIBELS = new NativeFunction('decibels');
const AT_LEAST = new NativeFunction('atLeast');

/** 10 log10(x / reference) */
export function powerToDb<X extends ArrayInput>(
  x: X,
  options?: DecibelOptions,
): RealArray<PrecisionOf<X>> {
  const values = toNdArray('x', x);
  const power = isComplex(values.dtype) ? magnitude(values) : values;
  const out = power === values ? empty(values.dtype, values.shape.slice()) : power;
  return toDecibels(power, out, 1, readOptions(options, 1e-10)) as RealArray<PrecisionOf<X>>;
}

/** 20 log10(|x| / reference) */
export function amplitudeToDb<X extends ArrayInput>(
  x: X,
  options?: DecibelOptions,
): RealArray<PrecisionOf<X>> {
  const settings = readOptions(options, 1e-5);
  const levels: NdArray = magnitude(x);
  return toDecibels(levels, levels, 2, settings) as RealArray<PrecisionOf<X>>;
}

interface Settings {
  reference: number | 'max';
  floor: number;
  range: number;
}

/** `powerToDb` with its defaults, over an array that is no longer needed. */
export function toDbInPlace<T extends NdArray>(power: T): T {
  return toDecibels(power, power, 1, readOptions({}, 1e-10));
}

function readOptions(options: DecibelOptions | undefined, leastByDefault: number): Settings {
  const given = checkFields('options', options, ['reference', 'floor', 'range']);
  const { reference = 1, floor = leastByDefault, range = 80 } = given;
  if (reference !== 'max') checkFinite('reference', reference);
  if (range !== null && !(typeof range === 'number' && range >= 0)) {
    throw invalid('range', 'decibels from 0 up, or null', range);
  }
  return { reference, floor: checkPositive('floor', floor), range: range ?? Infinity };
}

/** `out` is dense. */
function toDecibels<T extends NdArray>(x: NdArray, out: T, exponent: 1 | 2, settings: Settings): T {
  const { reference, floor, range } = settings;
  if (out.shape.includes(0)) return out;
  const single = out.dtype === 'float32';
  apply(DECIBELS, out, x, toScalar(0, floor, single));
  if (exponent === 2) multiply(out, 2, { out });
  const top = reference === 'max' || range < Infinity ? out.data[argmax(out)] : Infinity;
  if (range < Infinity) apply(AT_LEAST, out, out, toScalar(0, top - range, single));
  const zero =
    reference === 'max' ? top : 10 * exponent * Math.log10(Math.max(Math.abs(reference), floor));
  return zero === 0 ? out : subtract(out, zero, { out });
}
