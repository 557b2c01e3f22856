// A call on whole arrays is described as plain data, and runs on a cached native operation.
import { adopt, allocateAligned, isShared } from '../array/allocate';
import { toTarget } from '../array/coerce';
import { assign, contiguous, empty, isContiguous } from '../array/copy';
import { type DType, type Precision, precisionOf, type Samples, widthOf } from '../array/dtype';
import type { ArrayInput, Target } from '../array/inputs';
import { NdArray } from '../array/ndarray';
import { checkShape, type Shape, sizeOf } from '../array/shape';
import { checkApart } from '../array/strided';
import { checkMemoryCap } from '../limits';
import type { Spec } from '../engine';
import { checkSignal } from '../engine/async';
import { Operation } from '../engine/operation';
import { withOperation } from './cache';
import { checkThreads } from './resolve';

export interface ThreadOptions {
  /** An upper bound, which never changes the result. Default: 1. */
  threads?: number | 'auto';
}

/** Each thread takes memory, so no more are counted than can run. */
export function readThreads({ threads }: ThreadOptions): number {
  const count = checkThreads(threads);
  return count <= 2 ? count : Math.min(count, checkThreads('auto'));
}

export interface Work<D extends DType = DType> {
  /** What like calls share. Its tables are told apart by identity, so they must not change. */
  spec: Spec & { threads: number };
  /** More fields that follow from the spec, and take long to work out. */
  tables?: () => Record<string, unknown>;
  /** About how much each thread holds. */
  workBytes: number;
  sizes: number[];
  /** The operation gets them in C order, and as `inputDType` if that is set. */
  inputs: NdArray[];
  inputDType?: DType;
  dtype: D;
  shape: Shape;
  /** The result's axes in the order that the operation writes them, if that is not their own. */
  order?: readonly number[];
  /** The caller's option, unchecked. */
  out?: Target;
}

export function run<D extends DType>(work: Work<D>): NdArray<D> {
  const result = checkResult(work) ?? empty(work.dtype, work.shape);
  if (sizeOf(work.shape) === 0) return result;
  const target = work.order ? result.transpose(work.order) : result;
  const dense = isContiguous(target) ? target : empty(work.dtype, target.shape);
  const [first, second] = flatInputs(work);
  use(work, (operation) => operation.run(work.sizes, dense.data, first, second));
  if (dense !== target) assign(target, dense);
  return result;
}

/**
 * A shared input gives a shared result, so that neither is copied on the event loop. `given` are the
 * caller's own arrays, of which the work may hold converted copies.
 */
export async function runAsync<D extends DType>(
  work: Work<D>,
  signal: AbortSignal | undefined,
  given: readonly (ArrayInput | number)[],
): Promise<NdArray<D>> {
  checkSignal(signal);
  const { dtype, shape, order } = work;
  const [precision, length] = [precisionOf(dtype), sizeOf(shape) * widthOf(dtype)];
  const allocate = given.some(isSharedInput) ? allocateShared : undefined;
  let result = checkResult(work);
  if (!result && (allocate || order || length === 0)) result = empty(dtype, shape, allocate);
  if (result && length === 0) return result;

  const target = order ? result?.transpose(order) : result;
  const inPlace = target && isContiguous(target);
  const output = inPlace ? target.data : length * bytesPerReal(precision);
  const [first, second] = flatInputs(work);
  const filled = await use(work, (o) => o.runAsync(work.sizes, [output, first, second], signal));
  if (result && inPlace) return result;
  const dense = NdArray.over(adopt(precision, filled, length), dtype, target?.shape ?? shape);
  if (target) assign(target, dense);
  return result ?? dense;
}

export function bytesPerReal(precision: Precision): number {
  return precision === 'single' ? 4 : 8;
}

/** Returns `out` as an array, if there is one. */
function checkResult<D extends DType>(work: Work<D>): NdArray<D> | undefined {
  const { spec, dtype, shape, workBytes, out } = work;
  const reals = sizeOf(checkShape('the result', shape, 0)) * widthOf(dtype);
  // A small option, such as a hop of 1, can ask for any amount here.
  const resultBytes = out === undefined ? reals * bytesPerReal(precisionOf(dtype)) : 0;
  checkMemoryCap(spec.kind, spec.threads * workBytes + resultBytes);
  if (out === undefined) return undefined;
  const target = toTarget(out, dtype, shape) as NdArray<D>;
  for (const x of work.inputs) checkApart(target, x, 'use separate memory');
  return target;
}

function flatInputs({ inputs, inputDType }: Work): Samples[] {
  return inputs.map((x) => contiguous(x, inputDType ?? x.dtype).data);
}

function use<T>({ spec, tables, workBytes }: Work, call: (operation: Operation) => T): T {
  const make = (): Operation => new Operation({ ...spec, ...tables?.() }, spec.threads * workBytes);
  return withOperation(keyOf(spec), make, call);
}

const tableNumbers = new WeakMap<object, number>();
let tableCount = 0;

function keyOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return `${value}`;
  if (!ArrayBuffer.isView(value)) return `(${Object.values(value).map(keyOf).join()})`;
  if (!tableNumbers.has(value)) tableNumbers.set(value, tableCount++);
  return `#${tableNumbers.get(value)}`;
}

function allocateShared(precision: Precision, length: number): Samples {
  return allocateAligned(precision, length, true);
}

function isSharedInput(input: ArrayInput | number): boolean {
  const data: unknown = typeof input === 'object' && 'data' in input ? input.data : input;
  return ArrayBuffer.isView(data) && isShared(data);
}
