export const DTYPES = ['float64', 'float32', 'complex128', 'complex64'] as const;
export type DType = (typeof DTYPES)[number];
export type RealDType = 'float32' | 'float64';
export type ComplexDType = 'complex64' | 'complex128';

export type Precision = 'single' | 'double';

/** The flat typed array of a precision. */
export type Samples<P extends Precision = Precision> = P extends 'single'
  ? Float32Array
  : Float64Array;

/** Gives an array that the caller fills completely. */
export type Allocate = (precision: Precision, length: number) => Samples;

export function isComplex(dtype: DType): dtype is ComplexDType {
  return dtype === 'complex128' || dtype === 'complex64';
}

/** Reals in one element. */
export function widthOf(dtype: DType): 1 | 2 {
  return isComplex(dtype) ? 2 : 1;
}

export function precisionOf(dtype: DType): Precision {
  return dtype === 'float32' || dtype === 'complex64' ? 'single' : 'double';
}

export function realDType(precision: Precision): RealDType {
  return precision === 'single' ? 'float32' : 'float64';
}

export function complexDType(precision: Precision): ComplexDType {
  return precision === 'single' ? 'complex64' : 'complex128';
}

export function dtypeOf(precision: Precision, complex: boolean): DType {
  return complex ? complexDType(precision) : realDType(precision);
}

/** The place in DTYPES, by which native code knows it. */
export function dtypeCode(dtype: DType): number {
  return dtype === 'float64' ? 0 : dtype === 'float32' ? 1 : dtype === 'complex128' ? 2 : 3;
}

export function samplesType(
  precision: Precision,
): Float32ArrayConstructor | Float64ArrayConstructor {
  return precision === 'single' ? Float32Array : Float64Array;
}

/** 'Float32Array' and the like, for a typed array of any realm; otherwise undefined. */
export function typedArrayName(value: unknown): string | undefined {
  if (!ArrayBuffer.isView(value) || !('length' in value)) return undefined;
  return (value as Samples)[Symbol.toStringTag];
}

/** The precision of a Float32Array or Float64Array of any realm; otherwise undefined. */
export function samplesPrecision(value: unknown): Precision | undefined {
  if (value instanceof Float64Array) return 'double';
  if (value instanceof Float32Array) return 'single';
  const name = typedArrayName(value);
  return name === 'Float32Array' ? 'single' : name === 'Float64Array' ? 'double' : undefined;
}
