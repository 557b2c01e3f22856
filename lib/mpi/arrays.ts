// The arrays that cross into a collective call.
import { isShared, tryAllocate } from '../array/allocate';
import { type Precision, type Samples, typedArrayName } from '../array/dtype';
import { denseStrides, type Shape, sizeOf } from '../array/shape';
import { fftError } from '../errors';
import { engine } from '../engine';
import { flatten } from '../plan/operands';

export interface TypedArray extends ArrayBufferView {
  readonly length: number;
  readonly BYTES_PER_ELEMENT: number;
  subarray(begin?: number, end?: number): TypedArray;
}

interface TypedArrayType {
  new (buffer: ArrayBufferLike): TypedArray;
  BYTES_PER_ELEMENT: number;
}

/** Zeros in a typed array of the kind named, such as 'Int32Array'. */
export function allocate(type: string, length: number, shared: boolean): TypedArray {
  const Type = Reflect.get(globalThis, type) as TypedArrayType;
  const bytes = length * Type.BYTES_PER_ELEMENT;
  const array = tryAllocate(
    bytes,
    () => new Type(shared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes)),
  );
  engine().prepareMemory(array);
  return array;
}

/** The numbers of a C-order array of this shape, with `width` of them in each point. */
export function checkSamples(
  field: string,
  value: unknown,
  shape: Shape,
  width: number,
  precision: Precision,
): Samples {
  const element = width === 1 ? 'real' : 'interleaved';
  const length = sizeOf(shape) * width;
  const side = { element, shape, strides: denseStrides(shape), length } as const;
  const [data] = flatten(field, value, [side], precision);
  return data.length === length ? data : data.subarray(0, length);
}

/** Other threads may use only shared memory, since any other can be detached while they run. */
export function readable<T extends TypedArray>(array: T, async: boolean): T {
  if (!async || isShared(array)) return array;
  const copy = allocate(typedArrayName(array) as string, array.length, true) as Samples;
  if (array.length > 0) copy.set(array as TypedArray as Samples);
  return copy as TypedArray as T;
}

/** Delivers what an async call wrote, unless it could write in `target` itself. */
export function copyBack(field: string, result: TypedArray, target: TypedArray): void {
  if (result === target) return;
  if (target.length < result.length) {
    const problem = 'its buffer was detached or shrunk while the call was in flight';
    throw fftError('ERR_FFT_INVALID', `${field}: ${problem}`);
  }
  if (result.length > 0) (target as Samples).set(result as Samples);
}
