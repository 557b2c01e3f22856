// Reads the arguments of a one-call function as SciPy would, into the plan it needs.
import { complexDType, isComplex, precisionOf, realDType } from '../array/dtype';
import type { Target } from '../array/inputs';
import type { NdArray } from '../array/ndarray';
import { checkAxes, checkShape, denseStrides, sameShape, type Shape } from '../array/shape';
import type { Layout } from '../array/strided';
import { checkBoolean, checkChoice, checkInteger, checkIntegers } from '../checks';
import { invalid } from '../errors';
import type { AsyncOptions } from '../engine/async';
import { CHOICES, type Descriptor, type Direction, type Kind, type Norm } from '../plan/descriptor';
import { checkThreads } from '../plan/resolve';
import type { AxesOptions, AxisOptions, TypeOption } from './options';

export type AnyOptions = AxisOptions<Target> & AxesOptions<Target> & TypeOption & AsyncOptions;

/** One function of the grid: `irfft2` is the backward real transform of rank 2. */
export interface Signature {
  family: 'complex' | 'real' | 'hermitian' | 'dct' | 'dst';
  direction: Direction;
  rank: 1 | 2 | 'n';
}

/** All that follows from the options and the input's layout. It refers to no data. */
export interface Request {
  kind: Kind;
  direction: Direction;
  /** The transform of a real array by a complex function, done as a real one and mirrored. */
  mirrored: boolean;
  /** `hfft` and `ihfft` are the real transforms with the spectrum conjugated. */
  conjugated: boolean;
  axes: Shape;
  signalShape: Shape;
  /** Cutting `x` is free; padding, promoting and conjugating it take a copy. */
  preparation: 'none' | 'cut' | 'copy' | 'pad';
  input: Layout;
  output: Layout;
  norm: Norm;
  orthogonalize: boolean;
  threads: number;
  backend: Descriptor['backend'];
}

export function optionNames({ family, rank }: Signature): (keyof AnyOptions)[] {
  return [
    ...(rank === 1 ? (['n', 'axis'] as const) : (['s', 'axes'] as const)),
    ...(family === 'dct' || family === 'dst' ? (['type', 'orthogonalize'] as const) : []),
    ...(['norm', 'out', 'threads', 'backend'] as const),
  ];
}

const TYPES = [2, 1, 3, 4] as const;
const SWAPPED = { backward: 'forward', forward: 'backward', ortho: 'ortho', none: 'none' } as const;

export function readRequest(
  { family, direction, rank }: Signature,
  x: NdArray,
  options: AnyOptions,
): Request {
  const precision = precisionOf(x.dtype);
  const conjugated = family === 'hermitian';
  let norm = checkChoice('norm', options.norm, CHOICES.norm);
  if (conjugated) [direction, norm] = [SWAPPED[direction], SWAPPED[norm]];
  const forward = direction === 'forward';
  const halves = family === 'real' || conjugated;
  if (halves && forward && isComplex(x.dtype)) {
    throw invalid('x', 'real samples', x, 'use the complex transform, or take real(x)');
  }

  const { axes, lengths } = rank === 1 ? readAxis(x, options) : readAxes(x, options, rank);
  const last = axes[axes.length - 1];
  if (halves && last === undefined) throw invalid('axes', 'at least one axis', axes);
  const signalShape = readSignalShape(x, axes, lengths, halves && !forward, rank);
  const halfShape = halves ? signalShape.with(last, (signalShape[last] >>> 1) + 1) : signalShape;

  const trig = family === 'dct' || family === 'dst';
  const mirrored = family === 'complex' && forward && !isComplex(x.dtype);
  const [real, complex] = [realDType(precision), complexDType(precision)];
  const [inputShape, outputShape] = forward ? [signalShape, halfShape] : [halfShape, signalShape];
  const inputDType = trig || forward ? x.dtype : complex;
  const padded = inputShape.some((n, axis) => n > x.shape[axis]);
  const copied = padded || inputDType !== x.dtype || (conjugated && !forward);
  return {
    kind: trig
      ? `${family}${checkChoice('type', options.type, TYPES)}`
      : halves || mirrored
        ? 'real'
        : 'complex',
    direction,
    mirrored,
    conjugated,
    axes,
    signalShape,
    preparation: padded ? 'pad' : copied ? 'copy' : sameShape(inputShape, x.shape) ? 'none' : 'cut',
    input: {
      dtype: inputDType,
      shape: inputShape,
      strides: copied ? denseStrides(inputShape) : x.strides.slice(),
    },
    output: {
      dtype: trig ? x.dtype : halves && !forward ? real : complex,
      shape: outputShape,
      strides: denseStrides(outputShape),
    },
    norm,
    orthogonalize: checkBoolean('orthogonalize', options.orthogonalize, norm === 'ortho'),
    threads: checkThreads(options.threads),
    backend: checkChoice('backend', options.backend, CHOICES.backend),
  };
}

interface Extent {
  axes: Shape;
  /** For each of `axes`, where null is the default. */
  lengths: readonly (number | null)[] | undefined;
}

function readAxis({ shape }: NdArray, { axis = -1, n }: AnyOptions): Extent {
  const rank = shape.length;
  return {
    axes: [(checkInteger('axis', axis, -rank, rank - 1) + rank) % rank],
    lengths: n === undefined ? undefined : [checkInteger('n', n, 1)],
  };
}

function readAxes(x: NdArray, options: AnyOptions, rank: 2 | 'n'): Extent {
  const all = [...x.shape.keys()];
  const s = options.s === undefined ? undefined : checkIntegers('s', withoutNulls(options.s), -1);
  const count = rank === 2 ? 2 : (s?.length ?? all.length);
  if (options.axes === undefined && count > all.length) {
    throw invalid('x', `at least ${count} axes`, x, 'give it a shape with array(x, { shape })');
  }
  const axes = checkAxes('axes', options.axes ?? all.slice(all.length - count), all.length);
  if (s && s.length !== axes.length)
    throw invalid('s', `a length for each of ${axes.length} axes`, s);
  if (s?.includes(0)) throw invalid('s', 'lengths of at least 1, or -1', s);
  const lengthOf = (n: number, i: number): number | null =>
    options.s?.[i] === null ? null : n === -1 ? x.shape[axes[i]] : n;
  return { axes, lengths: s?.map(lengthOf) };
}

function withoutNulls(s: unknown): unknown {
  return Array.isArray(s) ? s.map((n: unknown) => (n === null ? -1 : n)) : s;
}

function readSignalShape(
  x: NdArray,
  axes: Shape,
  lengths: Extent['lengths'],
  fromHalf: boolean,
  rank: Signature['rank'],
): Shape {
  const shape = x.shape.slice();
  axes.forEach((axis, i) => (shape[axis] = lengths?.[i] ?? shape[axis]));
  if (lengths) checkShape('the transform', shape, 0);
  if (fromHalf && typeof lengths?.at(-1) !== 'number') {
    const last = axes[axes.length - 1];
    // As in SciPy, only the functions of several axes take one bin for one sample.
    if (shape[last] === 1 && rank === 1) {
      throw invalid('x', 'at least 2 bins', x, 'or give the length to return');
    }
    if (shape[last] > 1) shape[last] = 2 * (shape[last] - 1);
  }
  for (const axis of axes) {
    if (shape[axis] > 0) continue;
    throw invalid('x', `at least one point on axis ${axis}`, x);
  }
  return shape;
}
