import { checkBoolean, checkChoice, checkFields } from '../checks';
import { invalid, show } from '../errors';
import { allocateAligned } from './allocate';
import { checkSpan, toNdArray } from './coerce';
import { assign, contiguous, empty } from './copy';
import {
  complexDType,
  type DType,
  DTYPES,
  isComplex,
  precisionOf,
  realDType,
  type RealDType,
  type Samples,
  widthOf,
} from './dtype';
import type { ArrayInput, CommonPrecision, PrecisionOf } from './inputs';
import { type ArrayJson, type ComplexArray, NdArray, type RealArray } from './ndarray';
import { checkShape, checkStrides, denseStrides, type Order, sameShape, sizeOf } from './shape';
import { realsSpanned } from './strided';

/** How to read flat values as an array. */
export interface LayoutOptions {
  shape?: number | readonly number[];
  /** 'C' (the default) has the last axis fastest, 'F' the first. */
  order?: Order;
  /** In elements, in place of `order`. */
  strides?: readonly number[];
}

const ORDERS = ['C', 'F'] as const;

/** A real array. A Float32Array or Float64Array is wrapped, not copied. */
export function array<D extends RealDType>(
  values: ArrayInput,
  options: LayoutOptions & { dtype: D },
): NdArray<D>;
export function array<X extends ArrayInput>(
  values: X,
  options?: LayoutOptions & { dtype?: undefined },
): RealArray<PrecisionOf<X>>;
export function array(
  values: ArrayInput,
  options?: LayoutOptions & { dtype?: RealDType },
): RealArray;
export function array(
  values: ArrayInput,
  options?: LayoutOptions & { dtype?: RealDType },
): RealArray {
  const layout = checkFields('options', options, ['shape', 'order', 'strides', 'dtype']);
  const x = toReal('values', values);
  const dtype = checkChoice('dtype', layout.dtype ?? x.dtype, ['float64', 'float32'] as const);
  return arrange(dtype === x.dtype ? (x as RealArray) : contiguous(x, dtype), layout);
}

/**
 * A complex array on interleaved values (re, im, re, im, …), or from the JSON of one. A float array
 * is not copied.
 */
export function complex<X extends ArrayLike<number> | NdArray | ArrayJson>(
  interleaved: X,
  options?: LayoutOptions,
): ComplexArray<PrecisionOf<X>>;
/** A complex array copied from its real and imaginary parts. */
export function complex<Re extends ArrayInput, Im extends ArrayInput>(
  re: Re,
  im: Im,
  options?: Omit<LayoutOptions, 'strides'>,
): ComplexArray<CommonPrecision<Re, Im>>;
export function complex(
  first: ArrayInput,
  second?: ArrayInput | LayoutOptions,
  third?: Omit<LayoutOptions, 'strides'>,
): ComplexArray {
  const hasIm = typeof second === 'object' && second && ('length' in second || 'data' in second);
  if (hasIm || third !== undefined) {
    const joined = join(toReal('re', first), toReal('im', second));
    return arrange(joined, checkFields('options', third, ['shape', 'order']));
  }
  const layout = checkFields('options', second as LayoutOptions, ['shape', 'order', 'strides']);
  const values = toNdArray('interleaved', first);
  if (isComplex(values.dtype)) return arrange(values as ComplexArray, layout);
  if (values.shape.length > 1 || values.shape[0] % 2 === 1) {
    throw invalid('interleaved', 'a flat array of re, im pairs', first, 'or use complex(re, im)');
  }
  const { data, dtype, shape } = contiguous(values, values.dtype);
  return arrange(NdArray.over(data, complexDType(precisionOf(dtype)), [shape[0] / 2]), layout);
}

/** Zeros that start on a 64-byte boundary. `shared` puts them on a SharedArrayBuffer. */
export function zeros<D extends DType = 'float64'>(
  shape: number | readonly number[],
  options?: { dtype?: D; order?: Order; shared?: boolean },
): NdArray<D> {
  const { dtype, order, shared } = checkFields('options', options, ['dtype', 'order', 'shared']);
  const lengths = checkShape('shape', shape, 0);
  const type = checkChoice('dtype', dtype, DTYPES) as D;
  const strides = denseStrides(lengths, checkChoice('order', order, ORDERS));
  const length = sizeOf(lengths) * widthOf(type);
  const data: Samples = allocateAligned(precisionOf(type), length, checkBoolean('shared', shared));
  return NdArray.over(data, type, lengths, strides);
}

function toReal(field: string, values: unknown): NdArray {
  const x = toNdArray(field, values);
  if (isComplex(x.dtype))
    throw invalid(
      field,
      'real values',
      x,
      'take real(x) or imag(x), or keep it whole with complex(x)',
    );
  return x;
}

function join(re: NdArray, im: NdArray): ComplexArray {
  if (!sameShape(re.shape, im.shape)) throw invalid('im', `shape ${show(re.shape)}, as re`, im);
  const precision = re.dtype === im.dtype ? precisionOf(re.dtype) : 'double';
  const joined = empty(complexDType(precision), re.shape);
  const strides = joined.strides.map((stride) => 2 * stride);
  [re, im].forEach((part, i) => {
    assign(NdArray.over(joined.data.subarray(i), realDType(precision), re.shape, strides), part);
  });
  return joined;
}

/** Gives values a shape. Those that have one are read in `order`, as by NumPy's `reshape`. */
function arrange<D extends DType>(x: NdArray<D>, layout: LayoutOptions): NdArray<D> {
  const order = checkChoice('order', layout.order, ORDERS);
  if (layout.shape === undefined && layout.strides === undefined) {
    return layout.order === undefined ? x : contiguous(x, x.dtype, order);
  }
  if (layout.strides !== undefined && layout.order !== undefined) {
    throw invalid('order', 'none beside strides', layout.order);
  }
  if (layout.strides !== undefined && x.shape.length > 1) {
    throw invalid('values', 'flat values beside strides', x, 'pass its data');
  }
  const shape = checkShape('shape', layout.shape, 0);
  const dense = contiguous(x, x.dtype, order);
  const { data, dtype } = dense;
  if (layout.strides !== undefined) {
    const strides = checkStrides('strides', layout.strides, shape.length);
    const reals = realsSpanned(dense);
    const own = data.length > reals ? data.subarray(0, reals) : data;
    return checkSpan('values', NdArray.over(own, dtype, shape, strides));
  }
  const size = sizeOf(x.shape);
  if (sizeOf(shape) !== size) throw invalid('shape', `${size} elements in all`, shape);
  return NdArray.over(data, dtype, shape, denseStrides(shape, order));
}
