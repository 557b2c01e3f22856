// Spectra by averaging periodograms, as in scipy.signal.
import { assignPadded, broadcastTo, empty } from '../array/copy';
import { dtypeOf, type Precision } from '../array/dtype';
import type { ArrayInput, CommonPrecision, PrecisionOf } from '../array/inputs';
import type { ComplexArray, NdArray, RealArray } from '../array/ndarray';
import { resultAlong, type Rows, toRows } from '../array/rows';
import { sameShape, sizeOf } from '../array/shape';
import { broadcastShape } from '../array/views';
import { checkBoolean, checkChoice, checkFields, checkInteger, checkPositive } from '../checks';
import { invalid, show } from '../errors';
import { checkMemoryCap, MAX_POINTS } from '../limits';
import type { AsyncOptions } from '../engine/async';
import { readThreads, run, runAsync, type Work } from '../plan/work';
import { fftfreq, rfftfreq } from '../transforms/frequencies';
import { countBins, countFrames, framedWork, type Framing } from './framing';
import { AXIS_FIELDS, type AxisOptions } from './inputs';
import { resolveWindow, type Taper, type Window } from './windows';
import { isNamed } from './window-names';

/** The polynomial components that each frame loses. */
const TRENDS = { constant: 1, linear: 2, none: 0 };

export interface WelchOptions extends AxisOptions {
  sampleRate: number;
  /** Default: 256, or the length of a `window` array. A shorter signal is one frame. */
  frameLength?: number;
  /** Default: half a frame. */
  hop?: number;
  /** Default: 'hann', or for a periodogram 'boxcar'. */
  window?: Window;
  /** Frames are padded with zeros to this length. Default: `frameLength`. */
  fftLength?: number;
  /** 'density', the default, is in V²/Hz, and 'spectrum' in V². */
  scaling?: 'density' | 'spectrum';
  /** What is subtracted from each frame. Default: 'constant', its mean. */
  detrend?: keyof typeof TRENDS;
  /** Over the frames. Default: 'mean'. */
  average?: 'mean' | 'median';
  /** False gives both sides of a real signal's spectrum. */
  returnOnesided?: boolean;
}

export type PeriodogramOptions = Omit<WelchOptions, 'frameLength' | 'hop' | 'average'>;
export type CoherenceOptions = Omit<WelchOptions, 'scaling' | 'average' | 'returnOnesided'>;

export interface PowerSpectrum<P extends Precision = Precision> {
  frequencies: NdArray<'float64'>;
  power: RealArray<P>;
}

export interface CrossSpectrum<P extends Precision = Precision> {
  frequencies: NdArray<'float64'>;
  power: ComplexArray<P>;
}

export interface Coherence<P extends Precision = Precision> {
  frequencies: NdArray<'float64'>;
  coherence: RealArray<P>;
}

const COMMON = ['sampleRate', 'window', 'fftLength', 'detrend', ...AXIS_FIELDS] as const;
const FIELDS = {
  periodogram: [...COMMON, 'scaling', 'returnOnesided'],
  coherence: [...COMMON, 'frameLength', 'hop'],
  welch: [...COMMON, 'frameLength', 'hop', 'scaling', 'returnOnesided', 'average'],
} as const;
type Kind = keyof typeof FIELDS;

/** A real signal gives one side, and a complex one both, in FFT order. */
export function welch<X extends ArrayInput>(
  x: X,
  options: WelchOptions,
): PowerSpectrum<PrecisionOf<X>> {
  return estimate('welch', [x], options);
}

export function welchAsync<X extends ArrayInput>(
  x: X,
  options: WelchOptions & AsyncOptions,
): Promise<PowerSpectrum<PrecisionOf<X>>> {
  return estimateAsync('welch', [x], options);
}

/** `welch` with the whole signal, or its first `fftLength` samples, as one frame. */
export function periodogram<X extends ArrayInput>(
  x: X,
  options: PeriodogramOptions,
): PowerSpectrum<PrecisionOf<X>> {
  return estimate('periodogram', [x], options);
}

export function periodogramAsync<X extends ArrayInput>(
  x: X,
  options: PeriodogramOptions & AsyncOptions,
): Promise<PowerSpectrum<PrecisionOf<X>>> {
  return estimateAsync('periodogram', [x], options);
}

/** The cross spectrum, conj(X) Y. The shorter signal is padded, and other axes broadcast. */
export function csd<X extends ArrayInput, Y extends ArrayInput>(
  x: X,
  y: Y,
  options: WelchOptions,
): CrossSpectrum<CommonPrecision<X, Y>> {
  return estimate('welch', [x, y], options);
}

export function csdAsync<X extends ArrayInput, Y extends ArrayInput>(
  x: X,
  y: Y,
  options: WelchOptions & AsyncOptions,
): Promise<CrossSpectrum<CommonPrecision<X, Y>>> {
  return estimateAsync('welch', [x, y], options);
}

/** |Pxy|² / (Pxx Pyy), from 0 to 1. */
export function coherence<X extends ArrayInput, Y extends ArrayInput>(
  x: X,
  y: Y,
  options: CoherenceOptions,
): Coherence<CommonPrecision<X, Y>> {
  return estimate('coherence', [x, y], options);
}

export function coherenceAsync<X extends ArrayInput, Y extends ArrayInput>(
  x: X,
  y: Y,
  options: CoherenceOptions & AsyncOptions,
): Promise<Coherence<CommonPrecision<X, Y>>> {
  return estimateAsync('coherence', [x, y], options);
}

function estimate<Result>(kind: Kind, inputs: ArrayInput[], options: WelchOptions): Result {
  const { work, finish } = prepare(kind, inputs, checkFields('options', options, FIELDS[kind]));
  return finish(run(work)) as Result;
}

async function estimateAsync<Result>(
  kind: Kind,
  inputs: ArrayInput[],
  options: WelchOptions & AsyncOptions,
): Promise<Result> {
  const given = checkFields('options', options, [...FIELDS[kind], 'signal']);
  const { work, finish } = prepare(kind, inputs, given);
  return finish(await runAsync(work, given.signal, inputs)) as Result;
}

function prepare(
  kind: Kind,
  inputs: ArrayInput[],
  options: Partial<WelchOptions>,
): { work: Work; finish: (result: NdArray) => object } {
  const sampleRate = checkPositive('sampleRate', options.sampleRate);
  const scaling = checkChoice('scaling', options.scaling, ['density', 'spectrum']);
  const detrend = checkChoice('detrend', options.detrend, ['constant', 'linear', 'none'] as const);
  const average = checkChoice('average', options.average, ['mean', 'median']);
  const oneSided = checkBoolean('returnOnesided', options.returnOnesided, true);
  const { rows, signals } = align(
    inputs.map((x, i) => toRows('xy'[i], x, options.axis)),
    oneSided,
  );
  const { precision, width, length } = rows;

  const { samples: window, sum, sumOfSquares } = readWindow(kind, options, length);
  const { fftLength = window.length, hop = Math.ceil(window.length / 2) } = options;
  checkInteger('fftLength', fftLength, window.length, MAX_POINTS);
  checkInteger('hop', hop, 1, MAX_POINTS);
  const framing: Framing = { window, fftLength, hop, padMode: 'constant', pad: 0, start: 0 };
  const single = kind === 'periodogram' || length === 0;
  const frames = single ? 1 : countFrames('x', { ...framing, fftLength: window.length }, length);
  const gain = scaling === 'density' ? sampleRate * sumOfSquares : sum ** 2;
  if (gain === 0) throw invalid('window', 'samples that do not sum to zero', options.window);

  // As in SciPy, no samples give two empty arrays of their shape.
  const isEmpty = rows.rows * length === 0;
  const bins = isEmpty ? length : countBins(fftLength, width);
  if (average === 'median') checkMemoryCap('the median', 16 * frames * bins);
  const wanted = kind === 'coherence' ? kind : signals.length > 1 ? 'cross' : 'power';
  const threads = readThreads(options);
  const own = { kind: 'welch', estimate: wanted, average, trends: TRENDS[detrend], threads };
  const { spec, workBytes, sizes } = framedWork(own, rows, framing, frames);
  return {
    work: {
      spec,
      workBytes: workBytes * signals.length,
      sizes: [...sizes, 1 / (gain * (average === 'mean' ? frames : medianBias(frames)))],
      inputs: signals,
      inputDType: dtypeOf(precision, width === 2),
      dtype: dtypeOf(precision, wanted === 'cross'),
      ...resultAlong(rows, bins),
    },
    finish: (result) => ({
      [kind === 'coherence' ? kind : 'power']: result,
      frequencies: isEmpty
        ? empty('float64', result.shape.slice())
        : (width === 1 ? rfftfreq : fftfreq)(fftLength, 1 / sampleRate),
    }),
  };
}

/** Gives one or two batches of signals the same shape and dtype. */
function align(
  [x, y = x]: Rows[],
  oneSided: boolean,
): { rows: Omit<Rows, 'x'>; signals: NdArray[] } {
  const width = x.width === 1 && y.width === 1 && oneSided ? 1 : 2;
  if (y === x) return { rows: { ...x, width }, signals: [x.x] };
  const refusal = (): Error => invalid('y', `other axes that fit ${show(x.batch)}`, y.batch);
  const batch = sameShape(x.batch, y.batch) ? x.batch : broadcastShape(x.batch, y.batch, refusal);
  const length = x.length > 0 && y.length > 0 ? Math.max(x.length, y.length) : 0;
  const precision = x.precision === y.precision ? x.precision : 'double';
  const shape = [...batch, length];
  const fit = ({ x: signal }: Rows): NdArray => {
    if (sameShape(signal.shape, shape)) return signal;
    checkMemoryCap('the broadcast signals', 32 * sizeOf(shape));
    return assignPadded(
      empty(signal.dtype, shape),
      broadcastTo(signal, [...batch, signal.shape.at(-1) ?? 0]),
    );
  };
  const axis = x.axis + batch.length - x.batch.length;
  return {
    rows: { axis, precision, width, batch, rows: sizeOf(batch), length },
    signals: [x, y].map(fit),
  };
}

function readWindow(kind: Kind, options: Partial<WelchOptions>, length: number): Taper {
  if (length === 0) return resolveWindow('boxcar', 1);
  if (kind === 'periodogram') {
    const fftLength = checkInteger('fftLength', options.fftLength ?? length, 1, MAX_POINTS);
    return resolveWindow(options.window ?? 'boxcar', Math.min(length, fftLength));
  }
  const { window = 'hann' } = options;
  const named = isNamed(window);
  const { frameLength = named ? 256 : toRows('window', window).length } = options;
  checkInteger('frameLength', frameLength, 1, MAX_POINTS);
  return resolveWindow(window, named ? Math.min(frameLength, length) : frameLength);
}

/** The median of n exponential variables over their mean: 1 - 1/2 + 1/3 - …, up to an odd term. */
function medianBias(n: number): number {
  let bias = 1;
  for (let k = 2; k < n; k += 2) bias += 1 / (k + 1) - 1 / k;
  return bias;
}
