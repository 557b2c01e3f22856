// The strongest local maxima of a spectrum, and which of them are more than another's ripple.
import type { Band } from './band';

/** A bin this far under the strongest holds only the transform's rounding error. */
const ROUNDING_FLOOR = 1e-12;

/** A quarter tone. Peaks further apart than this part of their frequency are always distinct. */
const NEAR = 0.03;

/** Nearer ones are distinct if two bins in a row between them are 10 dB under the weaker. */
const VALLEY_DEPTH = 10 ** (-10 / 20);

const [COVERED, KEPT] = [1, 2];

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

/** Each peak that is kept covers the bins to either side whose peaks would not count beside it. */
function separate(
  amplitudes: Float64Array,
  { lowest }: Band,
  maxima: number[],
  separation: Separation,
): number[] {
  const states = new Uint8Array(amplitudes.length);
  const cover = (peak: number, side: number): void => {
    const reach = separation === 'distinct' ? NEAR * Math.abs(peak + lowest) : separation - 1e-9;
    // The lowest that two bins in a row have been, on the way from the peak.
    let valley = Infinity;
    // What lies beyond a stronger peak is that one's to cover.
    for (let at = peak + side; Math.abs(at - peak) <= reach && states[at] < KEPT; at += side) {
      if (separation !== 'distinct' || valley >= VALLEY_DEPTH * amplitudes[at])
        states[at] = COVERED;
      valley = Math.min(valley, Math.max(amplitudes[at], amplitudes[at - side]));
    }
  };
  return maxima.filter((peak) => {
    if (states[peak] === COVERED) return false;
    states[peak] = KEPT;
    for (const side of [-1, 1]) cover(peak, side);
    return true;
  });
}
