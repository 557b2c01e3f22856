import type { Strided } from './strided';

/** For each operand of a call, an array of one number in each precision. */
const scalars = [0, 1].map((): Strided[] => [
  { data: new Float64Array(1), dtype: 'float64', shape: [1], strides: [1] },
  { data: new Float32Array(1), dtype: 'float32', shape: [1], strides: [1] },
]);

/** One that is out of single precision's range stays double, since the result may be within it. */
export function toScalar(operand: number, value: number, single: boolean): Strided {
  const size = Math.abs(value);
  const scalar = scalars[operand][Number(single && (size === 0 || (size > 1e-37 && size < 1e38)))];
  scalar.data[0] = value;
  return scalar;
}
