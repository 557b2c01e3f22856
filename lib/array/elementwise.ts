// Functions of each element, with NumPy's results. Operands broadcast, and `out` may overlap them.
import { checkFields } from '../checks';
import { invalid, show } from '../errors';
import { NativeFunction, sizes } from '../engine/functions';
import { toNdArray, toTarget } from './coerce';
import { copyAs, empty, isContiguous } from './copy';
import { type DType, dtypeCode, dtypeOf, isComplex, precisionOf } from './dtype';
import type { ArrayInput, CommonPrecision, Like, PrecisionOf, Promoted, Target } from './inputs';
import type { ComplexArray, RealArray } from './ndarray';
import { toScalar } from './scalar';
import { sameShape, type Shape, sizeOf } from './shape';
import { apply, type Strided } from './strided';
import { broadcastShape } from './views';

type Operand = ArrayInput | number;

const KERNELS = {
  add: new NativeFunction('add'),
  subtract: new NativeFunction('subtract'),
  multiply: new NativeFunction('multiply'),
  divide: new NativeFunction('divide'),
  polar: new NativeFunction('polar'),
  real: new NativeFunction('real'),
  imag: new NativeFunction('imag'),
  conjugate: new NativeFunction('conjugate'),
  magnitude: new NativeFunction('magnitude'),
  squaredMagnitude: new NativeFunction('squaredMagnitude'),
  phase: new NativeFunction('phase'),
  argmax: new NativeFunction('argmax'),
};

export interface ElementwiseOptions<Out extends Target = Target> {
  /** Receives the result, and is returned. It may be an operand. */
  out?: Out;
}

export function add<A extends Operand, B extends Operand, Out extends Target = Promoted<A, B>>(
  a: A,
  b: B,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return binary(KERNELS.add, a, b, options) as Out;
}

export function subtract<A extends Operand, B extends Operand, Out extends Target = Promoted<A, B>>(
  a: A,
  b: B,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return binary(KERNELS.subtract, a, b, options) as Out;
}

export function multiply<A extends Operand, B extends Operand, Out extends Target = Promoted<A, B>>(
  a: A,
  b: B,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return binary(KERNELS.multiply, a, b, options) as Out;
}

/** It overflows or vanishes only where the quotient itself does. */
export function divide<A extends Operand, B extends Operand, Out extends Target = Promoted<A, B>>(
  a: A,
  b: B,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return binary(KERNELS.divide, a, b, options) as Out;
}

/** The complex values with these magnitudes and phases, in radians. */
export function polar<
  A extends Operand,
  B extends Operand,
  Out extends Target = ComplexArray<CommonPrecision<A, B>>,
>(magnitude: A, phase: B, options?: ElementwiseOptions<Out>): NoInfer<Out> {
  return binary(KERNELS.polar, magnitude, phase, options, ['magnitude', 'phase']) as Out;
}

export function real<X extends ArrayInput, Out extends Target = RealArray<PrecisionOf<X>>>(
  x: X,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return unary(KERNELS.real, x, options) as Out;
}

export function imag<X extends ArrayInput, Out extends Target = RealArray<PrecisionOf<X>>>(
  x: X,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return unary(KERNELS.imag, x, options) as Out;
}

export function conjugate<X extends ArrayInput, Out extends Target = Like<X>>(
  x: X,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return unary(KERNELS.conjugate, x, options) as Out;
}

/** It overflows or vanishes only where the magnitude itself does. */
export function magnitude<X extends ArrayInput, Out extends Target = RealArray<PrecisionOf<X>>>(
  x: X,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return unary(KERNELS.magnitude, x, options) as Out;
}

export function squaredMagnitude<
  X extends ArrayInput,
  Out extends Target = RealArray<PrecisionOf<X>>,
>(x: X, options?: ElementwiseOptions<Out>): NoInfer<Out> {
  return unary(KERNELS.squaredMagnitude, x, options) as Out;
}

/** In radians, from -π to π. */
export function phase<X extends ArrayInput, Out extends Target = RealArray<PrecisionOf<X>>>(
  x: X,
  options?: ElementwiseOptions<Out>,
): NoInfer<Out> {
  return unary(KERNELS.phase, x, options) as Out;
}

const found = new Float64Array(1);

/** The flat C-order index of the first greatest value, or of the first NaN. */
export function argmax(x: ArrayInput): number {
  const values = toNdArray('x', x);
  const { dtype, shape } = values;
  if (isComplex(dtype)) throw invalid('x', 'real values', x, 'take magnitude(x) or real(x)');
  const size = sizeOf(shape);
  if (size === 0) throw invalid('x', 'at least one value', x);
  const { data } = isContiguous(values) ? values : copyAs(dtype, values);
  sizes[1] = dtypeCode(dtype);
  sizes[2] = size;
  KERNELS.argmax.run(found, data);
  return found[0];
}

const FIELDS = ['out'] as const;
const OPERANDS = ['a', 'b'];

function unary(f: NativeFunction, input: unknown, options: ElementwiseOptions | undefined): Target {
  const { out } = checkFields('options', options, FIELDS);
  const x = toNdArray('x', input);
  const dtype = f === KERNELS.conjugate ? x.dtype : dtypeOf(precisionOf(x.dtype), false);
  return fill(f, out, dtype, x.shape, x);
}

function binary(
  f: NativeFunction,
  first: unknown,
  second: unknown,
  options: ElementwiseOptions | undefined,
  fields = OPERANDS,
): Target {
  const { out } = checkFields('options', options, FIELDS);
  const x = typeof first === 'number' ? undefined : toNdArray(fields[0], first);
  const y = typeof second === 'number' ? undefined : toNdArray(fields[1], second);
  const complex = (x && isComplex(x.dtype)) || (y && isComplex(y.dtype)) || false;
  if (complex && f === KERNELS.polar) {
    const which = x && isComplex(x.dtype) ? 0 : 1;
    throw invalid(fields[which], 'real values', [x, y][which]);
  }
  // A number takes the precision of the array beside it.
  const single = isSingle(x ?? y) && isSingle(y ?? x);
  const a = x ?? toScalar(0, first as number, single);
  const b = y ?? toScalar(1, second as number, single);
  const shape =
    !y || sameShape(a.shape, b.shape)
      ? a.shape
      : broadcastShape(a.shape, b.shape, () =>
          invalid(fields[1], `a shape that fits ${show(a.shape)}`, y),
        );
  const dtype = dtypeOf(single ? 'single' : 'double', complex || f === KERNELS.polar);
  return fill(f, out, dtype, shape, a, b);
}

function isSingle(x: Strided | undefined): boolean {
  return x !== undefined && precisionOf(x.dtype) === 'single';
}

function fill(
  f: NativeFunction,
  out: Target | undefined,
  dtype: DType,
  shape: Shape,
  a: Strided,
  b?: Strided,
): Target {
  const target = out === undefined ? empty(dtype, shape.slice()) : toTarget(out, dtype, shape);
  apply(f, target, a, b);
  return out ?? target;
}
