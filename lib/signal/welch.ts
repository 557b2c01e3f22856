// Power spectra by averaging periodograms, as in scipy.signal.welch.
import { type Precision, type RealDType, realDType } from '../array/dtype';
import type { ArrayInput, PrecisionOf } from '../array/inputs';
import type { NdArray, RealArray } from '../array/ndarray';
import { checkChoice, checkFields, checkInteger, checkPositive } from '../checks';
import { invalid } from '../errors';
import { MAX_POINTS } from '../limits';
import type { AsyncOptions } from '../native/async';
import { fftfreq, rfftfreq } from '../transforms/frequencies';
import { countBins, countFrames, framedWork, type Framing } from './framing';
import { readThreads, type ThreadOptions, toRows } from './inputs';
import { isNamed, resolveWindow, type Taper, type Window } from './windows';
import { run, runAsync, type Work } from './work';

/** The polynomial components that each frame loses. */
const TRENDS = { constant: 1, linear: 2, none: 0 };

export interface WelchOptions extends ThreadOptions {
  sampleRate: number;
  /** Default: 256, or the length of a `window` array. A shorter signal is one frame. */
  frameLength?: number;
  /** Default: half a frame. */
  hop?: number;
  /** Default: 'hann'. */
  window?: Window;
  /** Frames are padded with zeros to this length. Default: `frameLength`. */
  fftLength?: number;
  /** 'density', the default, is in V²/Hz, and 'spectrum' in V². */
  scaling?: 'density' | 'spectrum';
  /** What is subtracted from each frame. Default: 'constant', its mean. */
  detrend?: keyof typeof TRENDS;
}

export interface PowerSpectrum<P extends Precision = Precision> {
  frequencies: NdArray<'float64'>;
  power: RealArray<P>;
}

const FIELDS = [
  'sampleRate',
  'frameLength',
  'hop',
  'window',
  'fftLength',
  'scaling',
  'detrend',
  'threads',
] as const;

/** Along the last axis. A real signal gives one side, and a complex one both, in FFT order. */
export function welch<X extends ArrayInput>(
  x: X,
  options: WelchOptions,
): PowerSpectrum<PrecisionOf<X>> {
  const { work, frequencies } = prepare(x, checkFields('options', options, FIELDS));
  return { power: run(work) as RealArray<PrecisionOf<X>>, frequencies: frequencies() };
}

export async function welchAsync<X extends ArrayInput>(
  x: X,
  options: WelchOptions & AsyncOptions,
): Promise<PowerSpectrum<PrecisionOf<X>>> {
  const given = checkFields('options', options, [...FIELDS, 'signal']);
  const { work, frequencies } = prepare(x, given);
  const power = (await runAsync(work, given.signal, [x])) as RealArray<PrecisionOf<X>>;
  return { power, frequencies: frequencies() };
}

function prepare(
  x: unknown,
  options: Partial<WelchOptions>,
): { work: Work<RealDType>; frequencies: () => NdArray<'float64'> } {
  const sampleRate = checkPositive('sampleRate', options.sampleRate);
  const scaling = checkChoice('scaling', options.scaling, ['density', 'spectrum']);
  const detrend = checkChoice('detrend', options.detrend, ['constant', 'linear', 'none'] as const);
  const rows = toRows('x', x);
  const { precision, width, batch, length } = rows;
  if (length === 0) throw invalid('x', 'at least one sample', x);

  const { samples: window, sum, sumOfSquares } = readWindow(options, length);
  const { fftLength = window.length, hop = Math.ceil(window.length / 2) } = options;
  checkInteger('fftLength', fftLength, window.length, MAX_POINTS);
  checkInteger('hop', hop, 1, MAX_POINTS);
  const framing: Framing = { window, fftLength, hop, padMode: 'constant', pad: 0, start: 0 };
  const frames = countFrames('x', { ...framing, fftLength: window.length }, length);
  const gain = scaling === 'density' ? sampleRate * sumOfSquares : sum ** 2;
  if (gain === 0) throw invalid('window', 'samples that do not sum to zero', options.window);

  const own = { kind: 'welch', trends: TRENDS[detrend], threads: readThreads(options) };
  const { spec, workBytes, sizes } = framedWork(own, rows, framing, frames);
  return {
    work: {
      spec,
      workBytes,
      sizes: [...sizes, 1 / (gain * frames)],
      inputs: [rows.x],
      dtype: realDType(precision),
      shape: [...batch, countBins(fftLength, width)],
    },
    frequencies: () => (width === 1 ? rfftfreq : fftfreq)(fftLength, 1 / sampleRate),
  };
}

function readWindow(options: Partial<WelchOptions>, length: number): Taper {
  const { window = 'hann' } = options;
  const named = isNamed(window);
  const { frameLength = named ? 256 : toRows('window', window).length } = options;
  checkInteger('frameLength', frameLength, 1, MAX_POINTS);
  return resolveWindow(window, named ? Math.min(frameLength, length) : frameLength);
}
