// Mel spectrograms and their cepstra, with librosa's results and frames first.
import { copyAs, corner } from '../array/copy';
import type { ArrayInput, PrecisionOf, Target } from '../array/inputs';
import type { NdArray, RealArray } from '../array/ndarray';
import { type Rows, toRows } from '../array/rows';
import { checkFields, checkInteger } from '../checks';
import { invalid } from '../errors';
import type { AsyncOptions } from '../engine/async';
import { readThreads, run, runAsync, type Work } from '../plan/work';
import { later, now } from '../signal/define';
import {
  countFrames,
  type Framing,
  FRAMING_FIELDS,
  type FramingOptions,
  readFraming,
} from '../signal/framing';
import { AXIS_FIELDS } from '../signal/inputs';
import { checkPower, type OutOption, type SpectrogramOptions, stftWork } from '../signal/stft';
import { dct } from '../transforms/functions';
import { toDbInPlace } from './decibels';
import { MEL_FIELDS, type MelBank, type MelOptions, readBank, weightsOf } from './filters';

/** `padMode` is 'constant' here unless it is given, as in librosa. */
export interface MelSpectrogramOptions extends SpectrogramOptions, MelOptions {}

export interface MfccOptions extends MelSpectrogramOptions {
  /** Default: 20, or `mels` if that is less. */
  coefficients?: number;
}

export const MEL_FRAME_FIELDS = [...FRAMING_FIELDS, ...MEL_FIELDS, 'power'] as const;
const FIELDS = [...MEL_FRAME_FIELDS, ...AXIS_FIELDS, 'out'] as const;
const MFCC_FIELDS = [...MEL_FRAME_FIELDS, ...AXIS_FIELDS, 'coefficients'] as const;

/** Samples become [frames, mels], with no spectrogram in between. */
export function melSpectrogram<
  X extends ArrayInput,
  Out extends Target = RealArray<PrecisionOf<X>>,
>(x: X, options: MelSpectrogramOptions & OutOption<Out>): NoInfer<Out> {
  return now(options, FIELDS, (given) => prepare(x, given));
}

export function melSpectrogramAsync<
  X extends ArrayInput,
  Out extends Target = RealArray<PrecisionOf<X>>,
>(x: X, options: MelSpectrogramOptions & OutOption<Out> & AsyncOptions): Promise<NoInfer<Out>> {
  return later([x], options, FIELDS, (given) => prepare(x, given));
}

/** Samples become [frames, coefficients]: the orthonormal DCT-II of `powerToDb` of the mel bands. */
export function mfcc<X extends ArrayInput>(x: X, options: MfccOptions): RealArray<PrecisionOf<X>> {
  const given = checkFields('options', options, MFCC_FIELDS);
  const [work, count] = [prepare(x, given), readCoefficients(given)];
  return cepstra(run(work), count) as RealArray<PrecisionOf<X>>;
}

export async function mfccAsync<X extends ArrayInput>(
  x: X,
  options: MfccOptions & AsyncOptions,
): Promise<RealArray<PrecisionOf<X>>> {
  const given = checkFields('options', options, [...MFCC_FIELDS, 'signal']);
  const [work, count] = [prepare(x, given), readCoefficients(given)];
  return cepstra(await runAsync(work, given.signal, [x]), count) as RealArray<PrecisionOf<X>>;
}

function readCoefficients({ mels = 128, coefficients }: Partial<MfccOptions>): number {
  return checkInteger('coefficients', coefficients ?? Math.min(20, mels), 1, mels);
}

function cepstra(bands: NdArray, count: number): NdArray {
  const all = dct(toDbInPlace(bands), { norm: 'ortho', backend: 'builtin' });
  return copyAs(all.dtype, corner(all, all.shape.with(-1, count)));
}

export interface MelAnalysis {
  framing: Framing;
  bank: MelBank;
  power: 1 | 2;
}

export function readAnalysis(
  options: Partial<FramingOptions & MelOptions & { power: 1 | 2 }>,
): MelAnalysis {
  const framing = readFraming(options, 'constant');
  return { framing, bank: readBank(options, framing.fftLength), power: checkPower(options.power) };
}

export function melWork(
  rows: Rows,
  { framing, bank, power }: MelAnalysis,
  frames: number,
  threads = 1,
): Work {
  if (rows.width === 2) throw invalid('x', 'real samples', rows.x);
  const work = stftWork(rows, framing, frames, power, threads);
  work.spec.bank = bank;
  work.tables = () => ({ filters: weightsOf(bank).data });
  work.workBytes += 128 * (framing.fftLength + bank.mels);
  work.shape = work.shape.with(-1, bank.mels);
  return work;
}

function prepare(x: unknown, options: Partial<MelSpectrogramOptions & OutOption>): Work {
  const analysis = readAnalysis(options);
  const rows = toRows('x', x, options.axis);
  const work = melWork(
    rows,
    analysis,
    countFrames('x', analysis.framing, rows.length),
    readThreads(options),
  );
  work.out = options.out;
  return work;
}
