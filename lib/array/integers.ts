// Flat conversions between reals and the integer typed arrays.
import { NativeFunction, sizes } from '../engine/functions';
import { type Samples, samplesPrecision } from './dtype';

export type Integers =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array;

/** The places in the tables of native/array/kernels.h, by the names of the types. */
export const INTEGER_TYPES: ReadonlyMap<string | undefined, number> = new Map([
  ['Int8Array', 0],
  ['Uint8Array', 1],
  ['Uint8ClampedArray', 1],
  ['Int16Array', 2],
  ['Uint16Array', 3],
  ['Int32Array', 4],
  ['Uint32Array', 5],
  ['BigInt64Array', 6],
  ['BigUint64Array', 7],
]);

const FROM_INTEGERS = new NativeFunction('fromIntegers');
const TO_INTEGERS = new NativeFunction('toIntegers');

/** Fills all of `reals`. `type` is from INTEGER_TYPES. */
export function fromIntegers(reals: Samples, integers: Integers, type: number): void {
  if (describe(reals, type, reals.length)) FROM_INTEGERS.run(reals, integers);
}

/** Fills all of `integers`. It rounds halves to even, clips, and takes NaN for 0. */
export function toIntegers(integers: Integers, reals: Samples, type: number): void {
  if (describe(reals, type, integers.length)) TO_INTEGERS.run(integers, reals);
}

/** False if there is nothing to do. */
function describe(reals: Samples, type: number, length: number): boolean {
  sizes[1] = samplesPrecision(reals) === 'single' ? 1 : 0;
  sizes[2] = type;
  sizes[3] = length;
  return length > 0;
}
