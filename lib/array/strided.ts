// Runs the native functions that take any strides, on arrays as plain data.
import { fftError } from '../errors';
import { NativeFunction, sizes } from '../engine/functions';
import { overlaps } from './allocate';
import { type DType, dtypeCode, type Samples, widthOf } from './dtype';
import type { Shape } from './shape';

export interface Layout<D extends DType = DType> {
  readonly dtype: D;
  readonly shape: Shape;
  readonly strides: Shape;
}

export interface Strided<D extends DType = DType> extends Layout<D> {
  readonly data: Samples;
}

/** The numbers of `data` from an array's first element to its last, gaps included. */
export function realsSpanned({ dtype, shape, strides }: Layout): number {
  // Not `spanOf`, which V8 has slowed down for the frozen shapes of descriptors.
  let span = 1;
  for (let axis = 0; axis < shape.length; axis++) {
    if (shape[axis] === 0) return 0;
    span += (shape[axis] - 1) * strides[axis];
  }
  return span * widthOf(dtype);
}

export function checkApart(out: Strided, x: Strided, cure: string): void {
  const span = (array: Strided): Samples => array.data.subarray(0, realsSpanned(array));
  if (!overlaps(out.data, x.data) || !overlaps(span(out), span(x))) return;
  throw fftError('ERR_FFT_INVALID', `out: overlaps x, which is never changed; ${cure}`);
}

/** Fills `target` with a function of arrays that broadcast to its shape. They may overlap it. */
export function apply(f: NativeFunction, target: Strided, a: Strided, b?: Strided): void {
  const { shape, strides } = target;
  let at = 1;
  sizes[at++] = dtypeCode(target.dtype);
  sizes[at++] = dtypeCode(a.dtype);
  if (b) sizes[at++] = dtypeCode(b.dtype);
  sizes[at++] = shape.length;
  for (let axis = 0; axis < shape.length; axis++) {
    if (shape[axis] === 0) return;
    sizes[at++] = shape[axis];
    sizes[at++] = strides[axis];
    sizes[at++] = strideFromEnd(a, shape.length - axis);
    if (b) sizes[at++] = strideFromEnd(b, shape.length - axis);
  }
  f.run(target.data, a.data, b?.data);
}

const COPY = new NativeFunction('copy');

/** Copies and converts. A real source gives zero imaginary parts. */
export function assign<T extends Strided>(target: T, source: Strided): T {
  apply(COPY, target, source);
  return target;
}

/** Of the axis `count` from the end, as it is broadcast. */
export function strideFromEnd({ shape, strides }: Layout, count: number): number {
  const axis = shape.length - count;
  return axis < 0 || shape[axis] === 1 ? 0 : strides[axis];
}
