// An array as a batch of signals along one of its axes.
import { checkInteger } from '../checks';
import { toNdArray } from './coerce';
import { type Precision, precisionOf, widthOf } from './dtype';
import type { NdArray } from './ndarray';
import { type Shape, sizeOf } from './shape';

export interface Rows {
  /** A view with that axis last. */
  x: NdArray;
  /** Where it was. */
  axis: number;
  precision: Precision;
  width: 1 | 2;
  /** The other axes, and the number of signals in them. */
  batch: Shape;
  rows: number;
  length: number;
}

export function toRows(field: string, value: unknown, givenAxis?: unknown): Rows {
  const array = toNdArray(field, value);
  const { dtype, shape } = array;
  const axis = checkAxis(givenAxis, shape.length);
  const order = lastOf(axis, shape.length);
  const batch = shape.toSpliced(axis, 1);
  return {
    x: order ? array.transpose(order) : array,
    axis,
    precision: precisionOf(dtype),
    width: widthOf(dtype),
    batch,
    rows: sizeOf(batch),
    length: shape[axis],
  };
}

/** Counted from the end if negative. Default: the last. */
export function checkAxis(value: unknown = -1, rank: number): number {
  return (checkInteger('axis', value, -rank, rank - 1) + rank) % rank;
}

/** The shape of a result with `length` points on that axis, and its axes as rows have them. */
export function resultAlong(
  { batch, axis }: Pick<Rows, 'batch' | 'axis'>,
  length: number,
): { shape: Shape; order: number[] | undefined } {
  return { shape: batch.toSpliced(axis, 0, length), order: lastOf(axis, batch.length + 1) };
}

/** The order of axes that puts one last, unless it is already. */
function lastOf(axis: number, rank: number): number[] | undefined {
  return axis === rank - 1 ? undefined : [...[...Array(rank).keys()].toSpliced(axis, 1), axis];
}
