// The layouts of views. Nothing here touches data.
import { checkInteger, checkIntegers } from '../checks';
import { invalid } from '../errors';
import { checkAxes, checkShape, denseStrides, type Shape, sizeOf } from './shape';
import type { Layout } from './strided';

/** An index, which drops its axis; `[start, end, step]` as in `Array.slice`; or null for all. */
export type Range = number | null | readonly [start: number, end?: number, step?: number];

export interface View {
  shape: Shape;
  strides: Shape;
  /** In elements. */
  offset: number;
}

export function slice(x: Layout, ranges: readonly (Range | undefined)[]): View {
  if (ranges.length > x.shape.length) {
    throw invalid('ranges', `at most one for each of ${x.shape.length} axes`, ranges);
  }
  const [shape, strides]: number[][] = [[], []];
  let offset = 0;
  x.shape.forEach((n, axis) => {
    const range = ranges[axis] ?? [0];
    if (typeof range === 'number') {
      offset += checkIndex(`ranges[${axis}]`, range, n) * x.strides[axis];
      return;
    }
    const [start, count, step] = readRange(`ranges[${axis}]`, range, n);
    offset += start * x.strides[axis];
    shape.push(count);
    strides.push(x.strides[axis] * (count > 1 ? step : 1));
  });
  if (shape.length > 0) return { shape, strides, offset };
  throw invalid('ranges', 'an axis to be left', ranges, 'for one element, use get()');
}

/** Counted from the end if negative. */
export function checkIndex(field: string, value: unknown, n: number): number {
  const index = checkInteger(field, value, -n, n - 1);
  return index < 0 ? index + n : index;
}

function readRange(field: string, range: unknown, n: number): [number, number, number] {
  if (!Array.isArray(range) || range.length > 3) {
    throw invalid(field, 'an index, [start, end, step] or null', range);
  }
  const place = (i: number, fallback: number): number => {
    const index: unknown = range[i] ?? fallback;
    if (typeof index !== 'number' || index !== Math.trunc(index)) {
      throw invalid(`${field}[${i}]`, 'an integer', index);
    }
    return index < 0 ? Math.max(index + n, 0) : Math.min(index, n);
  };
  const [start, end] = [place(0, 0), place(1, n)];
  const step = checkInteger(`${field}[2]`, range[2] ?? 1, 1);
  return [start, Math.max(Math.ceil((end - start) / step), 0), step];
}

export function permute(x: Layout, order: unknown): View {
  const rank = x.shape.length;
  const axes = order === undefined ? [...x.shape.keys()].reverse() : checkAxes('axes', order, rank);
  if (axes.length !== rank) throw invalid('axes', `all ${rank} axes`, order);
  return {
    shape: axes.map((axis) => x.shape[axis]),
    strides: axes.map((axis) => x.strides[axis]),
    offset: 0,
  };
}

/** A shape for so many elements, with its one length of -1 worked out. */
export function completeShape(value: unknown, size: number): Shape {
  const given = checkIntegers('shape', value, -1);
  const known = sizeOf(given.filter((n) => n !== -1));
  const free = given.indexOf(-1);
  if (free !== given.lastIndexOf(-1)) throw invalid('shape', 'at most one length of -1', value);
  if (free === -1 ? known !== size : size % known !== 0) {
    throw invalid('shape', `${size} elements in all`, value);
  }
  return checkShape('shape', free === -1 ? given : given.with(free, size / known), 0);
}

/** Strides that give the same elements, in C order, another shape. Undefined if there are none. */
export function restride(x: Layout, shape: Shape): Shape | undefined {
  const strides = denseStrides(shape);
  if (sizeOf(shape) === 0) return strides;
  // From the fastest axis on, the new axes use up evenly spaced runs of the old.
  let [old, left, stride] = [x.shape.length, 1, 1];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    while (left % shape[axis] !== 0) {
      if (x.shape[--old] === 1) continue;
      if (left === 1) stride = x.strides[old];
      else if (x.strides[old] !== left * stride) return undefined;
      left *= x.shape[old];
    }
    strides[axis] = stride;
    stride *= shape[axis];
    left /= shape[axis];
  }
  return strides;
}

/** The shape that two broadcast to, as in NumPy. */
export function broadcastShape(a: Shape, b: Shape, refusal: () => Error): Shape {
  const rank = Math.max(a.length, b.length);
  const shape = Array.from({ length: rank }, (_, axis) => {
    const [m, n] = [a[axis - rank + a.length] ?? 1, b[axis - rank + b.length] ?? 1];
    if (m !== n && m !== 1 && n !== 1) throw refusal();
    return m === 1 ? n : m;
  });
  return rank === 0 ? shape : checkShape('the result', shape, 0);
}
