// The short-time Fourier transform, its levels and its inverse.
import { toNdArray } from '../array/coerce';
import { dtypeOf, isComplex, precisionOf } from '../array/dtype';
import type { ArrayInput, PrecisionOf, Target } from '../array/inputs';
import type { ArrayJson, ComplexArray, NdArray, RealArray } from '../array/ndarray';
import { checkAxis, resultAlong, type Rows, toRows } from '../array/rows';
import { sizeOf } from '../array/shape';
import { checkChoice, checkInteger } from '../checks';
import { invalid } from '../errors';
import type { AsyncOptions } from '../engine/async';
import { readThreads, type Work } from '../plan/work';
import { later, now } from './define';
import {
  countBins,
  countFrames,
  framedWork,
  type Framing,
  FRAMING_FIELDS,
  type FramingOptions,
  readFraming,
} from './framing';
import { AXIS_FIELDS, type AxisOptions } from './inputs';

export interface StftOptions extends FramingOptions, AxisOptions {}

export interface SpectrogramOptions extends StftOptions {
  /** Of the magnitudes. Default: 2. */
  power?: 1 | 2;
}

export interface IstftOptions extends StftOptions {
  /** Of the signal. Default: up to the centre of the last frame, or its end if not `center`. */
  length?: number;
}

export interface OutOption<Out extends Target = Target> {
  /** Receives the result, and is returned. It may not overlap the input. */
  out?: Out;
}

const STFT_FIELDS = [...FRAMING_FIELDS, ...AXIS_FIELDS, 'out'] as const;
const SPECTROGRAM_FIELDS = [...STFT_FIELDS, 'power'] as const;
const ISTFT_FIELDS = [...FRAMING_FIELDS, ...AXIS_FIELDS, 'length'] as const;

/** Each signal becomes [frames, bins], after any other axes. A complex signal gives both sides. */
export function stft<X extends ArrayInput, Out extends NdArray = ComplexArray<PrecisionOf<X>>>(
  x: X,
  options: StftOptions & OutOption<Out>,
): NoInfer<Out> {
  return now(options, STFT_FIELDS, (given) => prepareStft(x, given, 0));
}

export function stftAsync<X extends ArrayInput, Out extends NdArray = ComplexArray<PrecisionOf<X>>>(
  x: X,
  options: StftOptions & OutOption<Out> & AsyncOptions,
): Promise<NoInfer<Out>> {
  return later([x], options, STFT_FIELDS, (given) => prepareStft(x, given, 0));
}

/** `magnitude(stft(x))` to a power, with no complex array in between. */
export function spectrogram<X extends ArrayInput, Out extends Target = RealArray<PrecisionOf<X>>>(
  x: X,
  options: SpectrogramOptions & OutOption<Out>,
): NoInfer<Out> {
  return now(options, SPECTROGRAM_FIELDS, (given) =>
    prepareStft(x, given, checkPower(given.power)),
  );
}

export function spectrogramAsync<
  X extends ArrayInput,
  Out extends Target = RealArray<PrecisionOf<X>>,
>(x: X, options: SpectrogramOptions & OutOption<Out> & AsyncOptions): Promise<NoInfer<Out>> {
  return later([x], options, SPECTROGRAM_FIELDS, (given) =>
    prepareStft(x, given, checkPower(given.power)),
  );
}

type Spectrum = ComplexArray | ArrayJson;
/** Real unless the caller says otherwise, since only the shape tells. */
type Restored<Out, X> = [Out] extends [never] ? RealArray<PrecisionOf<X>> : Out;

/** The signal whose STFT is nearest to `spectrum`. It is complex if that has both sides. */
export function istft<Out extends NdArray = never, X extends Spectrum = Spectrum>(
  spectrum: X,
  options: IstftOptions,
): Restored<Out, X> {
  return now(options, ISTFT_FIELDS, (given) => prepareIstft(spectrum, given));
}

export function istftAsync<Out extends NdArray = never, X extends Spectrum = Spectrum>(
  spectrum: X,
  options: IstftOptions & AsyncOptions,
): Promise<Restored<Out, X>> {
  return later([spectrum], options, ISTFT_FIELDS, (given) => prepareIstft(spectrum, given));
}

export function checkPower(value: unknown): 1 | 2 {
  return checkChoice('power', value, [2, 1] as const);
}

/** A power of 0 stands for the spectra themselves. */
export function stftWork(
  rows: Rows,
  framing: Framing,
  frames: number,
  power: 0 | 1 | 2,
  threads = 1,
): Work {
  return {
    ...framedWork({ kind: 'stft', power, threads }, rows, framing, frames),
    inputs: [rows.x],
    dtype: dtypeOf(rows.precision, power === 0),
    shape: [...rows.batch, frames, countBins(framing.fftLength, rows.width)],
  };
}

function prepareStft(
  x: unknown,
  options: Partial<StftOptions & OutOption>,
  power: 0 | 1 | 2,
): Work {
  const framing = readFraming(options);
  const rows = toRows('x', x, options.axis);
  const frames = countFrames('x', framing, rows.length);
  const work = stftWork(rows, framing, frames, power, readThreads(options));
  work.out = options.out;
  return work;
}

function prepareIstft(value: unknown, options: Partial<IstftOptions>): Work {
  const framing = readFraming(options);
  const { fftLength, hop, pad } = framing;
  const spectrum = toNdArray('spectrum', value);
  const { dtype, shape } = spectrum;
  const [frames, bins] = shape.slice(-2);
  const width = bins === countBins(fftLength, 1) ? 1 : 2;
  if (!isComplex(dtype) || frames === 0 || bins !== countBins(fftLength, width)) {
    const expected = `a complex array of shape [frames, ${countBins(fftLength, 1)}]`;
    throw invalid('spectrum', expected, spectrum, 'pass the options that stft was given');
  }
  const { length = (frames - 1) * hop + fftLength - 2 * pad } = options;
  checkInteger('length', length, 0);
  const precision = precisionOf(dtype);
  const batch = shape.slice(0, -2);
  const own = { kind: 'istft', threads: readThreads(options) };
  return {
    ...framedWork(own, { precision, width, rows: sizeOf(batch), length }, framing, frames),
    inputs: [spectrum],
    dtype: dtypeOf(precision, width === 2),
    ...resultAlong({ batch, axis: checkAxis(options.axis, batch.length + 1) }, length),
  };
}
