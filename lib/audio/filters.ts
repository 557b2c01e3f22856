// Triangular filters on a mel scale, as in librosa.filters.mel.
import { allocateResult } from '../array/allocate';
import { NdArray } from '../array/ndarray';
import { checkShape } from '../array/shape';
import { checkChoice, checkFields, checkFinite, checkInteger, checkPositive } from '../checks';
import { invalid } from '../errors';
import { checkMemoryCap, MAX_POINTS } from '../limits';

export interface MelOptions {
  sampleRate: number;
  /** The number of bands. Default: 128. */
  mels?: number;
  /** Default: 0. */
  minFrequency?: number;
  /** Default: half the sample rate. */
  maxFrequency?: number;
  /** Slaney's, the default, is linear up to 1 kHz. HTK's is logarithmic throughout. */
  scale?: 'slaney' | 'htk';
  /** 'slaney', the default, gives each band the same area; with 'none' each peaks at 1. */
  norm?: 'slaney' | 'none';
}

export const MEL_FIELDS = [
  'sampleRate',
  'mels',
  'minFrequency',
  'maxFrequency',
  'scale',
  'norm',
] as const;

export type MelBank = Required<MelOptions> & { fftLength: number };

/** The weights of each band, as [mels, bins]. */
export function melFilters(options: MelOptions & { fftLength: number }): NdArray<'float64'> {
  const given = checkFields('options', options, [...MEL_FIELDS, 'fftLength']);
  return weightsOf(readBank(given, checkInteger('fftLength', given.fftLength, 1, MAX_POINTS)));
}

export function readBank(options: Partial<MelOptions>, fftLength: number): MelBank {
  const sampleRate = checkPositive('sampleRate', options.sampleRate);
  const { mels = 128, minFrequency = 0, maxFrequency = sampleRate / 2 } = options;
  checkInteger('mels', mels, 1);
  if (!(
    checkFinite('minFrequency', minFrequency) >= 0 &&
    minFrequency < checkPositive('maxFrequency', maxFrequency)
  )) {
    throw invalid('minFrequency', `a frequency from 0 to under ${maxFrequency}`, minFrequency);
  }
  const [, bins] = checkShape('the filters', [mels, (fftLength >> 1) + 1], 1);
  checkMemoryCap('the filters', 16 * mels * bins);
  const scale = checkChoice('scale', options.scale, ['slaney', 'htk'] as const);
  const norm = checkChoice('norm', options.norm, ['slaney', 'none'] as const);
  return { sampleRate, fftLength, mels, minFrequency, maxFrequency, scale, norm };
}

/** Slaney's scale has 15 mels in its first kilohertz, and then 27 for each factor of 6.4. */
const LOG_STEP = Math.log(6.4) / 27;
const SCALES: Record<MelBank['scale'], Record<'toMel' | 'toHertz', (x: number) => number>> = {
  slaney: {
    toMel: (hertz) => (hertz < 1000 ? 0.015 * hertz : 15 + Math.log(hertz / 1000) / LOG_STEP),
    toHertz: (mel) => (mel < 15 ? mel / 0.015 : 1000 * Math.exp((mel - 15) * LOG_STEP)),
  },
  htk: {
    toMel: (hertz) => 2595 * Math.log10(1 + hertz / 700),
    toHertz: (mel) => 700 * (10 ** (mel / 2595) - 1),
  },
};

export function weightsOf(bank: MelBank): NdArray<'float64'> {
  const { sampleRate, fftLength, mels, norm } = bank;
  const { toMel, toHertz } = SCALES[bank.scale];
  const [first, last] = [bank.minFrequency, bank.maxFrequency].map(toMel);
  const corner = (i: number): number => toHertz(first + ((last - first) * i) / (mels + 1));
  const [bins, spacing] = [(fftLength >> 1) + 1, sampleRate / fftLength];
  const weights = allocateResult('double', mels * bins).fill(0);
  for (let band = 0, low = corner(0), top = corner(1); band < mels; band++) {
    const high = corner(band + 2);
    const gain = norm === 'slaney' ? 2 / (high - low) : 1;
    for (let bin = Math.ceil(low / spacing); bin < bins && bin * spacing < high; bin++) {
      const hertz = bin * spacing;
      const weight = Math.min((hertz - low) / (top - low), (high - hertz) / (high - top));
      weights[band * bins + bin] = gain * Math.max(weight, 0);
    }
    [low, top] = [top, high];
  }
  return NdArray.over(weights, 'float64', [mels, bins]);
}
