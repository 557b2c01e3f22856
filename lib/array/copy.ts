import { allocateResult } from './allocate';
import { type Allocate, type DType, precisionOf, widthOf } from './dtype';
import { NdArray } from './ndarray';
import { denseStrides, isDense, type Order, sameStrides, type Shape, sizeOf } from './shape';
import { assign, type Strided, strideFromEnd } from './strided';

export { assign };

/** A C-order array that the caller must fill completely. */
export function empty<D extends DType>(
  dtype: D,
  shape: Shape,
  allocate: Allocate = allocateResult,
): NdArray<D> {
  return NdArray.over(allocate(precisionOf(dtype), sizeOf(shape) * widthOf(dtype)), dtype, shape);
}

export function isContiguous(x: NdArray): boolean {
  return isDense(x.shape, x.strides);
}

/** A C-order copy. */
export function copyAs<D extends DType>(dtype: D, x: NdArray): NdArray<D> {
  return assign(empty(dtype, x.shape), x);
}

/** The array itself if it is in this order and of this dtype, else a copy that is. */
export function contiguous<D extends DType>(x: NdArray, dtype: D, order?: Order): NdArray<D> {
  const strides = denseStrides(x.shape, order);
  if (x.dtype === dtype && sameStrides(x.shape, x.strides, strides)) return x as NdArray<D>;
  return assign(NdArray.over(empty(dtype, x.shape).data, dtype, x.shape, strides), x);
}

/** The leading corner of an array, on the same memory. */
export function corner<D extends DType>(x: NdArray<D>, shape: Shape): NdArray<D> {
  return NdArray.over(x.data, x.dtype, shape, x.strides);
}

/** A view that repeats an array along the axes that it lacks, or has once. */
export function broadcastTo<D extends DType>(x: NdArray<D>, shape: Shape): NdArray<D> {
  const strides = shape.map((_, axis) => strideFromEnd(x, shape.length - axis));
  return NdArray.over(x.data, x.dtype, shape, strides);
}

const ZERO: Strided = { data: new Float64Array(1), dtype: 'float64', shape: [1], strides: [0] };

/** Copies what fits of `source` into the leading corner, and fills the rest with zeros. */
export function assignPadded<T extends NdArray>(target: T, source: NdArray): T {
  let rest: NdArray = target;
  source.shape.forEach((n, axis) => {
    if (n >= rest.shape[axis]) return;
    assign(rest.view(...Array<null>(axis).fill(null), [n]), ZERO);
    rest = corner(rest, rest.shape.with(axis, n));
  });
  assign(rest, corner(source, rest.shape));
  return target;
}
