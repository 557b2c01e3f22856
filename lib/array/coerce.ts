// Turns whatever a caller passes as an array into an NdArray, without a copy where it can.
import { checkChoice, checkInteger, checkIntegers } from '../checks';
import { DETACHED_HINT, fftError, invalid, isBuffer, show } from '../errors';
import { allocateResult } from './allocate';
import { assign, contiguous, copyAs } from './copy';
import {
  type Allocate,
  type DType,
  DTYPES,
  isComplex,
  precisionOf,
  realDType,
  type Samples,
  samplesPrecision,
  typedArrayName,
  widthOf,
} from './dtype';
import type { ScijsArray } from './inputs';
import { fromIntegers, INTEGER_TYPES, type Integers } from './integers';
import { type ArrayJson, NdArray } from './ndarray';
import {
  checkShape,
  checkStrides,
  isDense,
  isNested,
  sameShape,
  type Shape,
  sizeOf,
  spanOf,
} from './shape';
import { realsSpanned } from './strided';

export type { ArrayInput } from './inputs';

const BYTES_CURE =
  'if each byte is a value, as in pixels, pass new Uint8Array(buf.buffer, buf.byteOffset, buf.length); ' +
  'if they encode samples, view them as their type, as in ' +
  'new Float32Array(buf.buffer, buf.byteOffset, buf.length / 4)';

/** Numbers that have to be converted go where `allocate` says. */
export function toNdArray(
  field: string,
  value: unknown,
  allocate: Allocate = allocateResult,
): NdArray {
  if (value instanceof Float64Array) return fromTyped(field, value, 'Float64Array', allocate);
  if (value instanceof Float32Array) return fromTyped(field, value, 'Float32Array', allocate);
  if (ArrayBuffer.isView(value)) {
    const name = (value as Samples)[Symbol.toStringTag] as string;
    if (name !== 'DataView') return fromTyped(field, value as Samples, name, allocate);
  }
  if (value instanceof NdArray) return checkSpan(field, value as NdArray);
  if (Array.isArray(value)) return fromNested(field, value, allocate);
  if (typeof value === 'object' && value !== null) {
    if ('stride' in value) return fromScijs(field, value as ScijsArray);
    if ('strides' in value) return fromClone(field, value as NdArray);
    if ('dtype' in value && 'data' in value) return fromJson(field, value as ArrayJson);
  }
  const cure = (value as { re?: unknown })?.re ? 'use complex(re, im)' : undefined;
  throw invalid(field, 'an array, a typed array or an NdArray', value, cure);
}

/** An `out` option, which must be written where it is. */
export function toTarget(value: unknown, dtype: DType, shape: Shape): NdArray {
  const out = value instanceof NdArray ? checkSpan('out', value as NdArray) : inPlace(value, shape);
  if (out?.dtype !== dtype || !sameShape(out.shape, shape)) {
    const expected = `an array of dtype '${dtype}' and shape ${show(shape)}`;
    throw invalid(
      'out',
      expected,
      value,
      `make one with zeros(${show(shape)}, { dtype: '${dtype}' })`,
    );
  }
  if (!isDense(shape, out.strides) && sizeOf(shape) > 0 && !isNested(shape, out.strides)) {
    throw invalid('out', 'strides that keep its elements apart', out.strides);
  }
  return out;
}

/** Undefined unless it can be had with no copy. A typed array takes any shape of its size. */
function inPlace(value: unknown, shape: Shape): NdArray | undefined {
  if (samplesPrecision(value)) {
    const { data, dtype } = toNdArray('out', value);
    return data.length === sizeOf(shape) ? NdArray.over(data, dtype, shape) : undefined;
  }
  if (!samplesPrecision((value as NdArray | null)?.data)) return undefined;
  const out = toNdArray('out', value);
  return out.data.buffer === (value as NdArray).data.buffer ? out : undefined;
}

export function checkSpan<T extends NdArray>(field: string, x: T): T {
  const needed = realsSpanned(x);
  if (x.data.length >= needed) return x;
  const hint = x.data.length === 0 ? DETACHED_HINT : undefined;
  throw invalid(field, `at least ${needed} numbers for shape ${show(x.shape)}`, x.data, hint);
}

/** A view that has lost its memory looks empty, but its methods throw. */
function checkAttached(field: string, empty: ArrayBufferView): void {
  try {
    (empty as Samples).at(0);
  } catch {
    throw invalid(field, 'an array that still has its memory', empty, DETACHED_HINT);
  }
}

function fromTyped(
  field: string,
  values: Samples | Integers,
  name: string,
  allocate: Allocate,
): NdArray {
  const { length } = values;
  if (length === 0) checkAttached(field, values);
  if (name === 'Float64Array') return NdArray.over(values as Samples, 'float64', [length], [1]);
  if (name === 'Float32Array') return NdArray.over(values as Samples, 'float32', [length], [1]);
  if (name === 'Uint8Array' && isBuffer(values)) {
    throw invalid(field, 'samples, not bytes', values, BYTES_CURE);
  }
  const data = allocate('double', length);
  const type = INTEGER_TYPES.get(name);
  if (type === undefined)
    data.set(values as Samples); // a Float16Array
  else fromIntegers(data, values as Integers, type);
  return NdArray.over(data, 'float64', [length], [1]);
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (typedArrayName(value) !== undefined && !isBuffer(value));
}

/** Rows that are all in single precision stay so. */
function fromNested(field: string, values: unknown[], allocate: Allocate): NdArray {
  const lengths: number[] = [];
  let first: unknown = values;
  // The bound stops an array that contains itself; checkShape then refuses the rank.
  for (; isList(first) && lengths.length < 64; first = first[0]) lengths.push(first.length);
  if (first instanceof NdArray) lengths.push(...first.shape);
  const shape = checkShape(field, lengths, 0);
  const data = allocate('double', sizeOf(shape)) as Float64Array;
  let filled = 0;
  let single = data.length > 0;
  const fill = (list: unknown, axis: number, name: string): void => {
    const n = shape[axis];
    if (Array.isArray(list) && list.length === n) {
      if (axis < shape.length - 1) {
        for (let i = 0; i < n; i++) fill(list[i], axis + 1, `${name}[${i}]`);
        return;
      }
      copyNumbers(name, list, n, data, filled);
      [filled, single] = [filled + n, false];
      return;
    }
    const part = isList(list) || list instanceof NdArray ? toNdArray(name, list) : undefined;
    if (!part || !sameShape(part.shape, shape.slice(axis))) {
      throw invalid(name, `a row of length ${n}`, list);
    }
    if (isComplex(part.dtype)) throw invalid(name, 'real values', part, 'use complex(re, im)');
    assign(NdArray.over(data.subarray(filled), 'float64', part.shape), part);
    filled += sizeOf(part.shape);
    single &&= part.dtype === 'float32';
  };
  fill(values, 0, field);
  const result = NdArray.over(data, 'float64', shape);
  return single ? copyAs('float32', result) : result;
}

function copyNumbers(name: string, list: unknown[], n: number, to: Float64Array, at: number): void {
  for (let i = 0; i < n; i++) {
    const item = list[i];
    if (typeof item !== 'number')
      throw invalid(`${name}[${i}]`, 'a number', item, complexCure(item));
    to[at + i] = item;
  }
}

/** JSON has null for whatever is not finite, so that comes back as NaN. */
function fromJson(field: string, x: ArrayJson): NdArray {
  const dtype = checkChoice(`${field}.dtype`, x.dtype ?? null, DTYPES);
  const shape = checkShape(`${field}.shape`, x.shape, 0);
  const length = sizeOf(shape) * widthOf(dtype);
  const list: unknown = Array.isArray(x.data)
    ? x.data.map((item) => (item === null ? NaN : item))
    : x.data;
  const values = isList(list) && list.length === length && toNdArray(`${field}.data`, list);
  if (!values || values.shape.length > 1) {
    throw invalid(`${field}.data`, `${length} numbers for shape ${show(shape)}`, x.data);
  }
  return NdArray.over(contiguous(values, realDType(precisionOf(dtype))).data, dtype, shape);
}

function complexCure(item: unknown): string | undefined {
  return typeof item === 'object' && item !== null && 're' in item
    ? 'for complex data, use complex(re, im)'
    : undefined;
}

function fromScijs(field: string, x: ScijsArray): NdArray {
  if (!isList(x.data)) throw invalid(`${field}.data`, 'an array or a typed array', x.data);
  const { data, dtype } = toNdArray(`${field}.data`, x.data);
  const shape = checkShape(`${field}.shape`, x.shape, 0);
  const strides = checkIntegers(`${field}.stride`, x.stride, -data.length);
  checkStrides(`${field}.stride`, strides.map(Math.abs), shape.length);
  const offset = checkInteger(`${field}.offset`, x.offset, 0);
  if (strides.every((stride) => stride >= 0)) {
    const spanned = data.subarray(offset, offset + spanOf(shape, strides));
    return checkSpan(field, NdArray.over(spanned, dtype, shape, strides));
  }
  // An NdArray has no offset, so reversed axes need a copy.
  const result = allocateResult(precisionOf(dtype), sizeOf(shape));
  for (let i = 0; i < result.length; i++) {
    let at = offset;
    for (let axis = shape.length - 1, rest = i; axis >= 0; axis--) {
      at += (rest % shape[axis]) * strides[axis];
      rest = Math.floor(rest / shape[axis]);
    }
    if (at < 0 || at >= data.length) {
      throw fftError('ERR_FFT_INVALID', `${field}: its strides reach outside its data`);
    }
    result[i] = data[at];
  }
  return NdArray.over(result, dtype, shape);
}

/** An NdArray that was posted to a worker keeps its fields and loses its class. */
function fromClone(field: string, x: NdArray & { offset?: unknown }): NdArray {
  if (x.offset) throw invalid(`${field}.offset`, 'none', x.offset, 'start its data there');
  const dtype = checkChoice(`${field}.dtype`, x.dtype ?? null, DTYPES);
  if (samplesPrecision(x.data) !== precisionOf(dtype)) {
    throw invalid(`${field}.data`, `the typed array of '${dtype}'`, x.data);
  }
  const shape = checkShape(`${field}.shape`, x.shape, 0);
  const strides = checkStrides(`${field}.strides`, x.strides, shape.length);
  return checkSpan(field, NdArray.over(x.data, dtype, shape, strides));
}
