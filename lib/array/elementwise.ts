// Functions of each element, with NumPy's results. Operands broadcast, and `out` may overlap them.
import { checkFields } from '../checks';
import { invalid, show } from '../errors';
import { runFunction, sizes } from '../native/functions';
import { toNdArray, toTarget } from './coerce';
import { contiguous, empty } from './copy';
import { type DType, dtypeCode, dtypeOf, isComplex, precisionOf } from './dtype';
import type { ArrayInput, CommonPrecision, Like, PrecisionOf, Promoted, Target } from './inputs';
import type { ComplexArray, RealArray } from './ndarray';
import { sameShape, type Shape, sizeOf } from './shape';
import { apply, type Strided } from './strided';
import { broadcastShape } from './views';

type Operand = ArrayInput | number;

export interface ElementwiseOptions<Out extends Target = Target> {
  /** Receives the result, and is returned. It may be an operand. */
  out?: Out;
}

export function add<A extends Operand, B extends Operand, Out extends Target = Promoted<A, B>>(
  a: A,
  b: B,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return binary('add', a, b, options) as Out;
}

export function subtract<A extends Operand, B extends Operand, Out extends Target = Promoted<A, B>>(
  a: A,
  b: B,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return binary('subtract', a, b, options) as Out;
}

export function multiply<A extends Operand, B extends Operand, Out extends Target = Promoted<A, B>>(
  a: A,
  b: B,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return binary('multiply', a, b, options) as Out;
}

/** It overflows or vanishes only where the quotient itself does. */
export function divide<A extends Operand, B extends Operand, Out extends Target = Promoted<A, B>>(
  a: A,
  b: B,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return binary('divide', a, b, options) as Out;
}

/** The complex values with these magnitudes and phases, in radians. */
export function polar<
  A extends Operand,
  B extends Operand,
  Out extends Target = ComplexArray<CommonPrecision<A, B>>,
>(magnitude: A, phase: B, options?: ElementwiseOptions<Out>): NoInfer<Out> {
  return binary('polar', magnitude, phase, options, ['magnitude', 'phase']) as Out;
}

export function real<X extends ArrayInput, Out extends Target = RealArray<PrecisionOf<X>>>(
  x: X,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return unary('real', x, options) as Out;
}

export function imag<X extends ArrayInput, Out extends Target = RealArray<PrecisionOf<X>>>(
  x: X,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return unary('imag', x, options) as Out;
}

export function conjugate<X extends ArrayInput, Out extends Target = Like<X>>(
  x: X,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return unary('conjugate', x, options) as Out;
}

/** It overflows or vanishes only where the magnitude itself does. */
export function magnitude<X extends ArrayInput, Out extends Target = RealArray<PrecisionOf<X>>>(
  x: X,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return unary('magnitude', x, options) as Out;
}

export function squaredMagnitude<
  X extends ArrayInput,
  Out extends Target = RealArray<PrecisionOf<X>>,
>(x: X, options?: ElementwiseOptions<Out>): NoInfer<Out> {
  return unary('squaredMagnitude', x, options) as Out;
}

/** In radians, from -π to π. */
export function phase<X extends ArrayInput, Out extends Target = RealArray<PrecisionOf<X>>>(
  x: X,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return unary('phase', x, options) as Out;
}

const found = new Float64Array(1);

/** The flat C-order index of the first greatest value, or of the first NaN. */
export function argmax(x: ArrayInput): number {
  const values = toNdArray('x', x);
  const { dtype, shape } = values;
  if (isComplex(dtype)) throw invalid('x', 'real values', x, 'take magnitude(x) or real(x)');
  if (sizeOf(shape) === 0) throw invalid('x', 'at least one value', x);
  const { data } = contiguous(values, dtype);
  sizes[1] = dtypeCode(dtype);
  sizes[2] = sizeOf(shape);
  runFunction('argmax', found, data);
  return found[0];
}

const FIELDS = ['out'] as const;
const OPERANDS = ['a', 'b'];

function unary(name: string, input: unknown, options: ElementwiseOptions | undefined): Target {
  const { out } = checkFields('options', options, FIELDS);
  const x = toNdArray('x', input);
  const dtype = name === 'conjugate' ? x.dtype : dtypeOf(precisionOf(x.dtype), false);
  return fill(name, out, dtype, x.shape, x);
}

function binary(
  name: string,
  first: unknown,
  second: unknown,
  options: ElementwiseOptions | undefined,
  fields = OPERANDS,
): Target {
  const { out } = checkFields('options', options, FIELDS);
  const x = typeof first === 'number' ? undefined : toNdArray(fields[0], first);
  const y = typeof second === 'number' ? undefined : toNdArray(fields[1], second);
  const complex = (x && isComplex(x.dtype)) || (y && isComplex(y.dtype)) || false;
  if (complex && name === 'polar') {
    const which = x && isComplex(x.dtype) ? 0 : 1;
    throw invalid(fields[which], 'real values', [x, y][which]);
  }
  // A number takes the precision of the array beside it.
  const single = (x ?? y)?.data.BYTES_PER_ELEMENT === 4 && (y ?? x)?.data.BYTES_PER_ELEMENT === 4;
  const a = x ?? toScalar(0, first as number, single);
  const b = y ?? toScalar(1, second as number, single);
  const shape =
    !y || sameShape(a.shape, b.shape)
      ? a.shape
      : broadcastShape(a.shape, b.shape, () =>
          invalid(fields[1], `a shape that fits ${show(a.shape)}`, y),
        );
  const dtype = dtypeOf(single ? 'single' : 'double', complex || name === 'polar');
  return fill(name, out, dtype, shape, a, b);
}

/** For each operand, an array of one number in each precision. */
const scalars = OPERANDS.map((): Strided[] => [
  { data: new Float64Array(1), dtype: 'float64', shape: [1], strides: [1] },
  { data: new Float32Array(1), dtype: 'float32', shape: [1], strides: [1] },
]);

/** One that is out of single precision's range stays double, since the result may be within it. */
function toScalar(operand: number, value: number, single: boolean): Strided {
  const size = Math.abs(value);
  const scalar = scalars[operand][Number(single && (size === 0 || (size > 1e-37 && size < 1e38)))];
  scalar.data[0] = value;
  return scalar;
}

function fill(
  name: string,
  out: Target | undefined,
  dtype: DType,
  shape: Shape,
  a: Strided,
  b?: Strided,
): Target {
  const target = out === undefined ? empty(dtype, shape.slice()) : toTarget(out, dtype, shape);
  apply(name, target, a, b);
  return out ?? target;
}
