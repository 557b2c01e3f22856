import { checkIntegers } from '../checks';
import { fftError, invalid, show } from '../errors';
import { MAX_POINTS, MAX_RANK } from '../limits';

export type Shape = readonly number[];
export type Order = 'C' | 'F';

export function sizeOf(shape: Shape): number {
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) size *= shape[axis];
  return size;
}

export function denseStrides(shape: Shape, order: Order = 'C'): number[] {
  if (order === 'F') return denseStrides(shape.toReversed()).reverse();
  const strides = shape.slice();
  for (let axis = shape.length - 1, stride = 1; axis >= 0; stride *= shape[axis--]) {
    strides[axis] = stride;
  }
  return strides;
}

/** The elements from the first to the last, gaps included. */
export function spanOf(shape: Shape, strides: Shape): number {
  let span = 1;
  for (let axis = 0; axis < shape.length; axis++) {
    if (shape[axis] === 0) return 0;
    span += (shape[axis] - 1) * strides[axis];
  }
  return span;
}

export function sameShape(a: Shape, b: Shape): boolean {
  if (a.length !== b.length) return false;
  for (let axis = 0; axis < a.length; axis++) if (a[axis] !== b[axis]) return false;
  return true;
}

/** True for C order with no gaps. */
export function isDense(shape: Shape, strides: Shape): boolean {
  for (let axis = shape.length - 1, stride = 1; axis >= 0; stride *= shape[axis--]) {
    if (shape[axis] !== 1 && strides[axis] !== stride) return false;
  }
  return true;
}

/** The stride of an axis of length 1 means nothing, and is ignored. */
export function sameStrides(shape: Shape, a: Shape, b: Shape): boolean {
  return shape.every((n, axis) => n === 1 || a[axis] === b[axis]);
}

/** True if each axis steps over all the faster ones, so that no two elements share memory. */
export function isNested(shape: Shape, strides: Shape, width = 1): boolean {
  const axes = [...shape.keys()].filter((axis) => shape[axis] > 1);
  let covered = width;
  for (const axis of axes.sort((a, b) => strides[a] - strides[b])) {
    if (strides[axis] < covered) return false;
    covered += strides[axis] * (shape[axis] - 1);
  }
  return true;
}

/** A shape within the limits on rank and size. */
export function checkShape(field: string, value: unknown, minLength: 0 | 1): number[] {
  const shape = checkIntegers(field, value, minLength);
  if (shape.length === 0) throw invalid(field, 'at least one axis', value);
  if (shape.length > MAX_RANK) {
    const message = `${field}: expected at most ${MAX_RANK} axes, got ${shape.length}`;
    throw fftError('ERR_FFT_LIMIT', `${message}; merge neighbouring batch axes`);
  }
  if (sizeOf(shape.filter((n) => n > 0)) > MAX_POINTS) {
    const message = `${field}: expected fewer than 2^31 points, got ${show(shape)}`;
    throw fftError('ERR_FFT_LIMIT', `${message}; work on parts of the array`);
  }
  return shape;
}

/** Distinct axes of an array, counted from its end if negative. */
export function checkAxes(field: string, value: unknown, rank: number): number[] {
  const axes = checkIntegers(field, value, -rank, rank - 1).map((axis) => (axis + rank) % rank);
  if (axes.some((axis, i) => axes.indexOf(axis) < i)) throw invalid(field, 'each axis once', value);
  return axes;
}

export function checkStrides(field: string, value: unknown, rank: number): number[] {
  const strides = checkIntegers(field, value, 0);
  if (strides.length !== rank) throw invalid(field, `one stride for each of ${rank} axes`, value);
  return strides;
}
