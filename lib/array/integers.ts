// Flat conversions between reals and the integer typed arrays.
import { runFunction, sizes } from '../native/functions';
import type { Samples } from './dtype';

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

/** Fills all of `reals`. */
export function fromIntegers<T extends Samples>(reals: T, integers: Integers): T {
  if (describe(reals, integers, reals.length)) runFunction('fromIntegers', reals, integers);
  return reals;
}

/** Fills all of `integers`. It rounds halves to even, clips, and takes NaN for 0. */
export function toIntegers<T extends Integers>(integers: T, reals: Samples): T {
  if (describe(reals, integers, integers.length)) runFunction('toIntegers', integers, reals);
  return integers;
}

/** False if there is nothing to do. */
function describe(reals: Samples, integers: Integers, length: number): boolean {
  sizes[1] = Number(reals.BYTES_PER_ELEMENT === 4);
  sizes[2] = INTEGER_TYPES.get(integers[Symbol.toStringTag]) ?? NaN;
  sizes[3] = length;
  return length > 0;
}
