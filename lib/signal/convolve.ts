// Convolution and correlation of whole arrays, as in scipy.signal.
import { toNdArray } from '../array/coerce';
import { broadcastTo, empty } from '../array/copy';
import { dtypeOf, isComplex, precisionOf, widthOf } from '../array/dtype';
import type { ArrayInput, Promoted } from '../array/inputs';
import type { NdArray } from '../array/ndarray';
import { checkAxes, checkShape, type Shape, sizeOf } from '../array/shape';
import { broadcastShape } from '../array/views';
import { checkChoice, checkFields, checkInteger } from '../checks';
import { invalid, show } from '../errors';
import { checkMemoryCap, MAX_POINTS } from '../limits';
import type { AsyncOptions } from '../engine/async';
import { bytesPerReal, readThreads, type ThreadOptions, type Work } from '../plan/work';
import { later, now } from './define';

const MODES = ['full', 'same', 'valid'] as const;
const METHODS = ['auto', 'direct', 'fft', 'overlap-save'] as const;

export interface ConvolveOptions extends ThreadOptions {
  /** 'full' is the default; 'same' is its middle, shaped like `a`; 'valid' needs no padding. */
  mode?: (typeof MODES)[number];
  /** Default: 'auto', the cheapest. */
  method?: (typeof METHODS)[number];
  /** Those to sum along; the others are a batch, and broadcast. Default: all. */
  axes?: number | readonly number[];
}

const FIELDS = ['mode', 'method', 'axes', 'threads'] as const;

type Operand = ArrayInput | number;

export function convolve<A extends Operand, B extends Operand>(
  a: A,
  b: B,
  options?: ConvolveOptions,
): Promoted<A, B> {
  return now(options, FIELDS, (given) => prepare(a, b, given, false));
}

export function convolveAsync<A extends Operand, B extends Operand>(
  a: A,
  b: B,
  options?: ConvolveOptions & AsyncOptions,
): Promise<Promoted<A, B>> {
  return later([a, b], options, FIELDS, (given) => prepare(a, b, given, false));
}

/** `convolve` with `b` reversed and conjugated. */
export function correlate<A extends Operand, B extends Operand>(
  a: A,
  b: B,
  options?: ConvolveOptions,
): Promoted<A, B> {
  return now(options, FIELDS, (given) => prepare(a, b, given, true));
}

export function correlateAsync<A extends Operand, B extends Operand>(
  a: A,
  b: B,
  options?: ConvolveOptions & AsyncOptions,
): Promise<Promoted<A, B>> {
  return later([a, b], options, FIELDS, (given) => prepare(a, b, given, true));
}

/** For each value of `correlate(a, b)`, the samples by which `a` trails `b`. */
export function correlationLags(
  lengthA: number,
  lengthB: number,
  options?: Pick<ConvolveOptions, 'mode'>,
): NdArray<'float64'> {
  const mode = checkChoice('mode', checkFields('options', options, ['mode']).mode, MODES);
  const a = checkInteger('lengthA', lengthA, 1, MAX_POINTS);
  const b = checkInteger('lengthB', lengthB, 1, MAX_POINTS);
  const [{ start, count }] = wantedParts([a], [b], mode);
  checkMemoryCap('the lags', 8 * count);
  const lags = empty('float64', checkShape('the lags', count, 1));
  for (let i = 0; i < count; i++) lags.data[i] = start + i - (b - 1);
  return lags;
}

function prepare(
  first: unknown,
  second: unknown,
  options: ConvolveOptions,
  correlates: boolean,
): Work {
  const mode = checkChoice('mode', options.mode, MODES);
  const method = checkChoice('method', options.method, METHODS);
  const threads = readThreads(options);
  const { a, b, batch, order } = separateBatch(...toOperands(first, second), options);
  const [lengthsOfA, lengthsOfB] = [a, b].map(({ shape }) => shape.slice(batch.length));
  const parts = wantedParts(lengthsOfA, lengthsOfB, mode);
  const precision = precisionOf(a.dtype) === 'single' ? precisionOf(b.dtype) : 'double';
  const dtype = dtypeOf(precision, isComplex(a.dtype) || isComplex(b.dtype));

  const swapped = sizeOf(lengthsOfA) < sizeOf(lengthsOfB);
  const inputs = swapped ? [b, a] : [a, b];
  const [signal, kernel] = swapped ? [lengthsOfB, lengthsOfA] : [lengthsOfA, lengthsOfB];
  const [signals, kernels] = inputs.map(({ shape }) => sizeOf(shape.slice(0, batch.length)));
  const mirrored = !correlates ? 'neither' : swapped ? 'signal' : 'kernel';
  const axes = parts.map(({ start, count }, i) => ({
    signal: signal[i],
    kernel: kernel[i],
    start,
    count,
  }));
  const width = widthOf(dtype);
  // Blocks span some kernels' worth of the first axis, and take about ten arrays of their size.
  // Several axes also need the signal and the result spaced out.
  const [rows, ...rest] = axes.map((axis) => axis.signal + axis.kernel - 1);
  const blockRows = method === 'fft' ? rows : Math.min(rows, 16 * kernel[0]);
  const blocks = (10 * blockRows + (rest.length > 0 ? 2 * rows : 0)) * sizeOf(rest);
  const mirror = correlates ? sizeOf(lengthsOfB) : 0;
  const written = [...batch, ...parts.map(({ count }) => count)];
  return {
    spec: { kind: 'convolve', precision, width, signals, kernels, axes, method, mirrored, threads },
    workBytes: (blocks + mirror) * width * bytesPerReal(precision),
    sizes: [],
    inputs,
    inputDType: dtype,
    dtype,
    shape: order ? written.map((_, axis) => written[order.indexOf(axis)]) : written,
    order,
  };
}

/** Views with the batch's axes first, in `order`. Each has one item, or one for all of the batch. */
function separateBatch(
  a: NdArray,
  b: NdArray,
  { axes }: ConvolveOptions,
): { a: NdArray; b: NdArray; batch: Shape; order?: number[] } {
  if (axes === undefined) {
    if (a.shape.length === b.shape.length) return { a, b, batch: [] };
    const rank = Math.max(a.shape.length, b.shape.length);
    const lifted = show(withRank(a.shape.length < rank ? a : b, rank).shape);
    const cure = `to filter each row, pass axes: [-1], or reshape the smaller to ${lifted}`;
    throw invalid('b', `as many axes as a, of shape ${show(a.shape)}`, b, cure);
  }
  const rank = Math.max(a.shape.length, b.shape.length);
  const along = checkAxes('axes', axes, rank).sort();
  if (along.length === 0) throw invalid('axes', 'at least one axis', axes);
  const others = [...Array(rank).keys()].filter((axis) => !along.includes(axis));
  const order = [...others, ...along];
  const [x, y] = [a, b].map((input) => withRank(input, rank).transpose(order));
  const [ownOfX, ownOfY] = [x, y].map(({ shape }) => shape.slice(0, others.length));
  const refusal = (): Error =>
    invalid('b', `a shape that fits ${show(a.shape)} outside \`axes\``, b);
  const batch = broadcastShape(ownOfX, ownOfY, refusal);
  const spread = (input: NdArray): NdArray =>
    sizeOf(input.shape.slice(0, batch.length)) === 1
      ? input
      : broadcastTo(input, [...batch, ...input.shape.slice(batch.length)]);
  return { a: spread(x), b: spread(y), batch, order };
}

function withRank(x: NdArray, rank: number): NdArray {
  return x.reshape([...Array<number>(rank - x.shape.length).fill(1), ...x.shape]);
}

/** Two numbers are two signals of one sample. */
function toOperands(a: unknown, b: unknown): [NdArray, NdArray] {
  const lift = typeof a === 'number' && typeof b === 'number';
  return [toNdArray('a', lift ? [a] : a), toNdArray('b', lift ? [b] : b)];
}

/** The part of the full convolution that a mode keeps, on each axis. */
function wantedParts(
  a: Shape,
  b: Shape,
  mode: ConvolveOptions['mode'],
): { start: number; count: number }[] {
  if (mode === 'valid' && a.some((n, i) => n < b[i]) && a.some((n, i) => n > b[i])) {
    const expected = `a shape that fits inside ${show(a)} or around it, for mode 'valid'`;
    throw invalid('b', expected, b);
  }
  return a.map((n, i) => {
    if (n === 0 || b[i] === 0) return { start: 0, count: 0 };
    if (mode === 'full') return { start: 0, count: n + b[i] - 1 };
    if (mode === 'same') return { start: (b[i] - 1) >> 1, count: n };
    return { start: Math.min(n, b[i]) - 1, count: Math.abs(n - b[i]) + 1 };
  });
}
