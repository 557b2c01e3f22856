import { DETACHED_HINT, fftError, invalid } from '../errors';
import {
  type ComplexDType,
  type DType,
  isComplex,
  type Precision,
  type Samples,
  widthOf,
} from './dtype';
import { flatten, flattenAs, type TypedArrayType } from './flatten';
import { format } from './format';
import type { Integers } from './integers';
import { denseStrides, type Shape, sizeOf, spanOf } from './shape';
import { realsSpanned } from './strided';
import {
  checkIndex,
  completeShape,
  permute,
  type Range,
  restride,
  slice,
  type View,
} from './views';

export interface Complex {
  re: number;
  im: number;
}

export type Element<D extends DType> = D extends ComplexDType ? Complex : number;
export type Nested<T> = (T | Nested<T>)[];
type Data<D extends DType> = Samples<D extends 'float32' | 'complex64' ? 'single' : 'double'>;

export type RealArray<P extends Precision = Precision> = NdArray<
  P extends 'single' ? 'float32' : 'float64'
>;
export type ComplexArray<P extends Precision = Precision> = NdArray<
  P extends 'single' ? 'complex64' : 'complex128'
>;

/** An array as plain data: in C order, with complex values interleaved. */
export interface ArrayJson<D extends DType = DType> {
  dtype: D;
  shape: number[];
  data: number[];
}

const OWN_CALL = Symbol();

/** A typed array with a shape. Make one with `array`, `complex` or `zeros`. */
export class NdArray<D extends DType = DType> {
  // Every call makes some, so there are no initialisers and no #members, which V8 sets up apart.

  /** Flat, with complex values interleaved. */
  declare readonly data: Data<D>;
  declare readonly dtype: D;
  declare readonly shape: readonly number[];
  /** In elements of `dtype`. */
  declare readonly strides: readonly number[];

  /** @internal Checks nothing. */
  static over<D extends DType>(
    data: Samples,
    dtype: D,
    shape: Shape,
    strides: Shape = denseStrides(shape),
  ): NdArray<D> {
    return new NdArray(OWN_CALL, data, dtype, shape, strides);
  }

  private constructor(key: symbol, data: Samples, dtype: D, shape: Shape, strides: Shape) {
    if (key !== OWN_CALL) {
      throw fftError('ERR_FFT_INVALID', 'NdArray: make one with array(), complex() or zeros()');
    }
    this.data = data as Data<D>;
    this.dtype = dtype;
    this.shape = shape;
    this.strides = strides;
  }

  /** Of the first axis. */
  get length(): number {
    return this.shape[0];
  }

  /** Along the first axis: elements, or views of one rank less. */
  *[Symbol.iterator](): Generator<Element<D> | NdArray<D>, void> {
    for (let i = 0; i < this.length; i++) {
      this.checkAttached();
      yield this.shape.length === 1 ? this.read(i * this.step(0)) : this.view(i);
    }
  }

  /** `x.get(row, column)`. A negative index counts from the end. */
  get(...index: number[]): Element<D> {
    return this.read(this.offsetOf(index));
  }

  /** `x.set(row, column, value)` */
  set(...indexAndValue: [...index: number[], value: number | Element<D>]): void {
    const at = this.offsetOf(indexAndValue.slice(0, -1) as number[]);
    const value = indexAndValue.at(-1) as number | Partial<Complex> | undefined;
    const complex = isComplex(this.dtype);
    const { re, im } = complex && typeof value === 'object' && value ? value : { re: value, im: 0 };
    if (typeof re !== 'number' || typeof im !== 'number') {
      throw invalid('value', complex ? 'a number or { re, im }' : 'a number', value);
    }
    this.data[at] = re;
    if (complex) this.data[at + 1] = im;
  }

  /** Nested plain arrays of numbers, or of `{ re, im }`. */
  toArray(): Nested<Element<D>> {
    this.checkAttached();
    const nest = (axis: number, at: number): Nested<Element<D>> =>
      Array.from({ length: this.shape[axis] }, (_, i) => {
        const next = at + i * this.step(axis);
        return axis === this.shape.length - 1 ? this.read(next) : nest(axis + 1, next);
      });
    return nest(0, 0);
  }

  /** A part on the same memory: `x.view(null, [0, 8])` is the first eight columns. */
  view(...ranges: Range[]): NdArray<D> {
    return this.within(slice(this, ranges));
  }

  /** One length may be -1. It is a view where the strides allow, and else a copy. */
  reshape(shape: number | readonly number[]): NdArray<D> {
    this.checkAttached();
    const lengths = completeShape(shape, sizeOf(this.shape));
    const strides = restride(this, lengths);
    if (strides) return this.within({ shape: lengths, strides, offset: 0 });
    return NdArray.over(flatten(this), this.dtype, lengths);
  }

  /** A view with the axes in this order. Default: reversed. */
  transpose(axes?: readonly number[]): NdArray<D> {
    return this.within(permute(this, axes));
  }

  /** A flat C-order copy, with complex values interleaved. */
  toTypedArray(): Data<D>;
  /** An integer type rounds halves to even, clips, and takes NaN for 0. */
  toTypedArray<T extends Samples | Integers>(Type: TypedArrayType<T>): T;
  toTypedArray(Type?: TypedArrayType): Samples | Integers {
    this.checkAttached();
    return Type === undefined ? flatten(this) : flattenAs(this, Type);
  }

  /** Every function takes it back as an array. */
  toJSON(): ArrayJson<D> {
    return { dtype: this.dtype, shape: this.shape.slice(), data: Array.from(this.toTypedArray()) };
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](
    depth: number,
    options: { maxArrayLength?: number | null },
  ): string {
    return format(this, depth, options.maxArrayLength ?? Infinity);
  }

  /** Its `data` runs from its first element to its last. */
  private within({ shape, strides, offset }: View): NdArray<D> {
    this.checkAttached();
    const width = widthOf(this.dtype);
    const data = this.data.subarray(offset * width, (offset + spanOf(shape, strides)) * width);
    return NdArray.over(data, this.dtype, shape, strides);
  }

  private step(axis: number): number {
    return this.strides[axis] * widthOf(this.dtype);
  }

  private checkAttached(): void {
    if (this.data.length >= realsSpanned(this)) return;
    throw invalid('data', 'an array that still has its memory', this.data, DETACHED_HINT);
  }

  private offsetOf(index: number[]): number {
    this.checkAttached();
    if (index.length !== this.shape.length) {
      throw invalid('index', `one number for each of ${this.shape.length} axes`, index);
    }
    return this.shape.reduce(
      (at, n, axis) => at + checkIndex('index', index[axis], n) * this.step(axis),
      0,
    );
  }

  private read(at: number): Element<D> {
    const { data } = this;
    return (isComplex(this.dtype) ? { re: data[at], im: data[at + 1] } : data[at]) as Element<D>;
  }
}
