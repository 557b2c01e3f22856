// Flat C-order copies, in any typed array.
import { invalid } from '../errors';
import { allocateResult, tryAllocate } from './allocate';
import { dtypeOf, isComplex, type Precision, precisionOf, type Samples, widthOf } from './dtype';
import { INTEGER_TYPES, type Integers, toIntegers } from './integers';
import { denseStrides, isDense, sizeOf } from './shape';
import { assign, type Strided } from './strided';

export interface TypedArrayType<T extends Samples | Integers = Samples | Integers> {
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): T;
}

export function flatten(x: Strided, precision: Precision = precisionOf(x.dtype)): Samples {
  const { shape } = x;
  const data = allocateResult(precision, sizeOf(shape) * widthOf(x.dtype));
  const dtype = dtypeOf(precision, isComplex(x.dtype));
  return assign({ data, dtype, shape, strides: denseStrides(shape) }, x).data;
}

export function flattenAs(x: Strided, Type: TypedArrayType): Samples | Integers {
  const name = typeof Type === 'function' ? Type.name : undefined;
  if (name === 'Float32Array') return flatten(x, 'single');
  if (name === 'Float64Array') return flatten(x, 'double');
  const type = INTEGER_TYPES.get(name);
  if (type === undefined) {
    throw invalid('Type', 'Float32Array, Float64Array or an integer typed array', name ?? Type);
  }
  const length = sizeOf(x.shape) * widthOf(x.dtype);
  const integers = tryAllocate(length * Type.BYTES_PER_ELEMENT, () => new Type(length) as Integers);
  toIntegers(integers, isDense(x.shape, x.strides) ? x.data : flatten(x), type);
  return integers;
}
