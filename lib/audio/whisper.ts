// The input of OpenAI's Whisper models.
import { toNdArray } from '../array/coerce';
import { assignPadded, copyAs, empty } from '../array/copy';
import { isComplex } from '../array/dtype';
import { add, multiply } from '../array/elementwise';
import type { ArrayInput } from '../array/inputs';
import type { NdArray } from '../array/ndarray';
import { toRows } from '../array/rows';
import { borrowScratch, releaseScratch, scratchMark } from '../array/scratch';
import { checkChoice, checkFields, checkInteger } from '../checks';
import { invalid } from '../errors';
import { MAX_POINTS } from '../limits';
import type { AsyncOptions } from '../engine/async';
import { readThreads, run, runAsync, type ThreadOptions, type Work } from '../plan/work';
import { resample, resampleAsync } from '../signal/resample/resample';
import { toDbInPlace } from './decibels';
import { melWork, readAnalysis } from './mel';

export interface WhisperOptions extends ThreadOptions {
  /** Of the samples. Default: 16000, which is the model's. */
  sampleRate?: number;
  /** 128 for large-v3 and its kin. Default: 80. */
  mels?: 80 | 128;
}

const FIELDS = ['sampleRate', 'mels', 'threads'] as const;
const [RATE, SECONDS, FRAMES] = [16000, 30, 3000];

/** The first 30 s of a mono signal in [-1, 1], padded with silence, as [mels, 3000]. */
export function whisperFeatures(x: ArrayInput, options?: WhisperOptions): NdArray<'float32'> {
  const { samples, from, mels, threads } = read(x, checkFields('options', options, FIELDS));
  const speech = from === RATE ? samples : resample(samples, { from, to: RATE, threads });
  return toFeatures(withWork(speech, mels, threads, run));
}

export async function whisperFeaturesAsync(
  x: ArrayInput,
  options?: WhisperOptions & AsyncOptions,
): Promise<NdArray<'float32'>> {
  const given = checkFields('options', options, [...FIELDS, 'signal']);
  const { samples, from, mels, threads } = read(x, given);
  const { signal } = given;
  const speech =
    from === RATE ? samples : await resampleAsync(samples, { from, to: RATE, threads, signal });
  return toFeatures(await withWork(speech, mels, threads, (work) => runAsync(work, signal, [])));
}

function read(
  x: unknown,
  options: WhisperOptions,
): { samples: NdArray; from: number; mels: number; threads: number } {
  const from = checkInteger('sampleRate', options.sampleRate ?? RATE, 1, MAX_POINTS);
  const samples = toNdArray('x', x);
  if (isComplex(samples.dtype) || samples.shape.length > 1) {
    throw invalid('x', 'a flat array of real samples', x, 'mix the channels to one');
  }
  return {
    // A further second holds all that the resampler's filter reaches.
    samples: samples.view([0, (SECONDS + 1) * from]),
    from,
    mels: checkChoice('mels', options.mels, [80, 128]),
    threads: readThreads(options),
  };
}

/** `use` must be done with the work's input before it returns. */
function withWork<T>(speech: NdArray, mels: number, threads: number, use: (work: Work) => T): T {
  const analysis = readAnalysis({
    sampleRate: RATE,
    frameLength: 400,
    hop: 160,
    padMode: 'reflect',
    mels,
  });
  const mark = scratchMark();
  try {
    const clip = assignPadded(empty(PRECISION, [SECONDS * RATE], borrowScratch), speech);
    return use(melWork(toRows('x', clip), analysis, FRAMES, threads));
  } finally {
    releaseScratch(mark);
  }
}

const PRECISION = 'float32';

/** (log10(power) + 4) / 4, within 80 dB of the greatest. */
function toFeatures(bands: NdArray): NdArray<'float32'> {
  const out = copyAs('float32', toDbInPlace(bands).transpose());
  return add(multiply(out, 1 / 40, { out }), 1, { out });
}
