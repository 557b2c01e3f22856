// The arrays that a caller hands to a plan, checked against the side they stand for.
import { allocateAligned } from '../array/allocate';
import { toNdArray } from '../array/coerce';
import {
  complexDType,
  type DType,
  type Precision,
  realDType,
  type Samples,
  samplesPrecision,
  samplesType,
} from '../array/dtype';
import type { NdArray } from '../array/ndarray';
import { denseStrides, sameShape, sameStrides } from '../array/shape';
import type { Layout } from '../array/strided';
import { DETACHED_HINT, invalid, show } from '../errors';
import type { Direction } from './descriptor';
import type { Side } from './layout';

/** Complex values in two arrays. */
export interface Planar<T = Samples> {
  re: T;
  im: T;
}

export type HostData = Samples | Planar;

/** One call of a plan, with its arguments as the caller gave them. */
export interface Call {
  direction: Direction;
  sides: [source: Side, target: Side];
  input: unknown;
  output: unknown;
  /** What `setWorkspace` was given. */
  workspace: unknown;
  stream: unknown;
}

export function allocateSide(side: Side, precision: Precision, shared: boolean): HostData {
  const allocate = (): Samples => allocateAligned(precision, side.length, shared);
  return side.element === 'planar' ? { re: allocate(), im: allocate() } : allocate();
}

/**
 * The flat arrays of an operand: one, or two if planar. In place, `sides` has both sides, since
 * the same NdArray goes in and comes out.
 */
export function flatten(
  field: string,
  value: unknown,
  sides: readonly Side[],
  precision: Precision,
): [Samples, Samples?] {
  if (sides[0].element !== 'planar') return [checkFlat(field, value, sides, precision)];
  if (typeof value !== 'object' || value === null || !('re' in value && 'im' in value)) {
    throw invalid(field, '{ re, im } for planar storage', value);
  }
  return [
    checkFlat(`${field}.re`, value.re, sides, precision),
    checkFlat(`${field}.im`, value.im, sides, precision),
  ];
}

function checkFlat(
  field: string,
  value: unknown,
  sides: readonly Side[],
  precision: Precision,
): Samples {
  const shaped = samplesPrecision((value as NdArray | undefined)?.data) !== undefined;
  const data = shaped ? unwrap(field, value as NdArray, sides, precision) : value;
  if (samplesPrecision(data) !== precision) {
    const expected = `a ${samplesType(precision).name} for ${precision} precision`;
    throw invalid(field, expected, data, 'see plan.createSignal() and plan.createSpectrum()');
  }
  const { length } = data as Samples;
  if (length < sides[0].length) {
    const hint = length === 0 ? DETACHED_HINT : undefined;
    throw invalid(field, `at least ${sides[0].length} numbers`, data, hint);
  }
  return data as Samples;
}

function unwrap(
  field: string,
  value: NdArray,
  sides: readonly Side[],
  precision: Precision,
): Samples {
  const x = toNdArray(field, value);
  if (x.data.buffer !== value.data.buffer) throw mismatch(field, x, sides[0], precision);
  checkLayout(field, x, sides, precision);
  return x.data;
}

/** An array that says what it holds must agree with the plan. A plain vector may be any shape. */
export function checkLayout(
  field: string,
  x: Layout,
  sides: readonly Side[],
  precision: Precision,
): void {
  const matches = (side: Side): boolean =>
    x.dtype === dtypeOf(side, precision) &&
    (sameShape(x.shape, side.shape)
      ? sameStrides(x.shape, x.strides, side.strides)
      : (x.shape.length === 1 || sides.length > 1) && coversRows(x, side));
  if (!sides.some(matches)) throw mismatch(field, x, sides[0], precision);
}

export function dtypeOf(side: Side, precision: Precision): DType {
  return (side.element === 'interleaved' ? complexDType : realDType)(precision);
}

function mismatch(field: string, x: Layout, side: Side, precision: Precision): Error {
  const expected = `dtype '${dtypeOf(side, precision)}', shape ${show(side.shape)} and strides ${show(side.strides)}`;
  return invalid(field, expected, x, `its strides are ${show(x.strides)}`);
}

/** True for a long enough vector, and for an array whose rows are the side's padded ones. */
function coversRows(x: Layout, side: Side): boolean {
  if (!sameStrides(x.shape, x.strides, denseStrides(x.shape))) return false;
  if (x.shape.length === 1)
    return x.shape[0] * (side.element === 'interleaved' ? 2 : 1) >= side.length;
  const sameRows = sameShape(x.shape.slice(0, -1), side.shape.slice(0, -1));
  return (
    sameRows &&
    x.shape.at(-1) === side.strides.at(-2) &&
    sameStrides(side.shape, x.strides, side.strides)
  );
}
