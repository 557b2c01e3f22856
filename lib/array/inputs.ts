// What a caller may pass as an array, and the types of the results that follow from it.
import type { ComplexDType, DType, Precision, RealDType, Samples } from './dtype';
import type { Integers } from './integers';
import type { ArrayJson, ComplexArray, NdArray, RealArray } from './ndarray';

/** An array of the scijs `ndarray` package. */
export interface ScijsArray {
  data: ArrayLike<number>;
  shape: readonly number[];
  stride: readonly number[];
  offset: number;
}

export type NestedNumbers = ArrayLike<number> | readonly (NestedNumbers | RealArray)[];

/** Only an NdArray, or its JSON, can hold complex values. */
export type ArrayInput = NdArray | ArrayJson | NestedNumbers | ScijsArray;

/** Where a result may be written. A bare typed array can only hold a real one. */
export type Target = NdArray | Samples;

/** The precision that an input keeps, as far as its type tells. */
export type PrecisionOf<X> = X extends { dtype: infer D extends DType }
  ? D extends 'float32' | 'complex64'
    ? 'single'
    : 'double'
  : X extends Float32Array | readonly (Float32Array | RealArray<'single'>)[]
    ? 'single'
    : X extends Double | readonly (Double | RealArray<'double'>)[]
      ? 'double'
      : Precision;

type Double = Float64Array | Integers | readonly number[];

/** An array with the dtype of the input. */
export type Like<X> = X extends { dtype: infer D extends DType }
  ? NdArray<D>
  : RealArray<PrecisionOf<X>>;

/** Single only if both are. A number takes the precision of the array beside it. */
export type CommonPrecision<A, B> = A extends number
  ? B extends number
    ? 'double'
    : PrecisionOf<B>
  : B extends number
    ? PrecisionOf<A>
    : Wider<PrecisionOf<A>, PrecisionOf<B>>;

type Wider<P, Q> = P extends 'double' ? 'double' : Q extends Precision ? Q : never;

type Kind<X> = X extends { dtype: infer D extends DType } ? D : RealDType;

/** The result of two operands: complex if either is, and unknown if either may be. */
export type Promoted<A, B> = [Kind<A>] extends [ComplexDType]
  ? ComplexArray<CommonPrecision<A, B>>
  : [Kind<B>] extends [ComplexDType]
    ? ComplexArray<CommonPrecision<A, B>>
    : [Kind<A | B>] extends [RealDType]
      ? RealArray<CommonPrecision<A, B>>
      : NdArray;
