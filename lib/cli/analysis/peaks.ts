// The strongest local maxima of a spectrum, and which of them are more than another's ripple.
import type { Band } from './band';

/** A bin this far under the strongest holds only the transform's rounding error. */
const ROUNDING_FLOOR = 1e-12;

/** A quarter tone. Peaks further apart than this part of their frequency are always distinct. */
const NEAR = 0.03;

/** Nearer ones are distinct if this many bins in a row between them are 10 dB under the weaker. */
const VALLEY_BINS = 2;
const VALLEY_DEPTH = 10 ** (-10 / 20);

/** In bins; or 'distinct', for a distance that goes by the shape of the spectrum. */
export type Separation = number | 'distinct';

/** The bins of the `count` strongest peaks in the band, strongest first. */
export function findPeaks(
  amplitudes: Float64Array,
  band: Band,
  count: number,
  separation: Separation,
): number[] {
  // Most spectra have their distinct peaks among the first few, so the list grows only on demand.
  for (let listed = separation === 0 ? count : 8 * count; ; listed *= 8) {
    const maxima = strongestMaxima(amplitudes, band, listed);
    const kept = separation === 0 ? maxima : separate(amplitudes, band, maxima, separation);
    if (kept.length >= count || maxima.length < listed) {
      return kept.slice(0, count).map((index) => index + band.lowest);
    }
  }
}

/** Indexes of `amplitudes`. Bin 0 of a real signal is never one; the ends of I/Q are neighbours. */
function strongestMaxima(amplitudes: Float64Array, band: Band, count: number): number[] {
  const { length } = amplitudes;
  const { isComplex, lowest } = band;
  const floor = ROUNDING_FLOOR * amplitudes.reduce((a, b) => Math.max(a, b));
  const strongest = (found: number[]): number[] =>
    found.sort((a, b) => amplitudes[b] - amplitudes[a]).slice(0, count);
  let found: number[] = [];
  for (let i = Math.max(band.first - lowest, isComplex ? 0 : 1); i <= band.last - lowest; i++) {
    const value = amplitudes[i];
    const rises = (i === 1 && !isComplex) || value > amplitudes[(i || length) - 1];
    const falls = (i === length - 1 && !isComplex) || value >= amplitudes[(i + 1) % length];
    if (rises && falls && value > floor) found.push(i);
    // Noise has a peak in every third bin, which would fill the heap.
    if (found.length > 2 * count + 1000) found = strongest(found);
  }
  return strongest(found);
}

function separate(
  amplitudes: Float64Array,
  { lowest }: Band,
  maxima: number[],
  separation: Separation,
): number[] {
  const isKept = new Uint8Array(amplitudes.length);
  /** Whether a stronger peak lies on that side, with nothing to set this one apart from it. */
  const adjoins = (index: number, side: number): boolean => {
    const reach = separation === 'distinct' ? NEAR * Math.abs(index + lowest) : separation - 1e-9;
    const valley = separation === 'distinct' ? VALLEY_DEPTH * amplitudes[index] : -1;
    for (let distance = 1, low = 0; distance <= reach && low < VALLEY_BINS; distance++) {
      const at = index + side * distance;
      if (at < 0 || at >= amplitudes.length) break;
      if (isKept[at]) return true;
      low = amplitudes[at] < valley ? low + 1 : 0;
    }
    return false;
  };
  return maxima.filter((index) => {
    isKept[index] = +!(adjoins(index, -1) || adjoins(index, 1));
    return isKept[index];
  });
}
