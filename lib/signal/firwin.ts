// FIR filters by the window method, as in scipy.signal.firwin.
import { toNdArray } from '../array/coerce';
import type { ArrayInput } from '../array/inputs';
import type { NdArray } from '../array/ndarray';
import { checkBoolean, checkChoice, checkFields, checkInteger, checkPositive } from '../checks';
import { invalid } from '../errors';
import { MAX_POINTS } from '../limits';
import { sampleWindow } from './windows';
import type { WindowName } from './window-names';

const PASS_ZERO = [true, false, 'lowpass', 'highpass', 'bandpass', 'bandstop'] as const;

export interface FirwinOptions {
  /** Default: 2, which puts the Nyquist frequency at 1. */
  sampleRate?: number;
  /** It is taken symmetric. Default: 'hamming'. */
  window?: WindowName;
  /** Whether the first band passes, or the kind of filter. Default: true. */
  passZero?: (typeof PASS_ZERO)[number];
  /** Of the transitions. It chooses a Kaiser window, in place of `window`. */
  width?: number;
  /** Makes the gain exactly 1 in the first band that passes. Default: true. */
  scale?: boolean;
}

const FIELDS = ['sampleRate', 'window', 'passZero', 'width', 'scale'] as const;

/** The taps of a linear-phase filter whose bands meet at the cutoffs. */
export function firwin(
  numtaps: number,
  cutoff: number | ArrayInput,
  options?: FirwinOptions,
): NdArray<'float64'> {
  const given = checkFields('options', options, FIELDS);
  checkInteger('numtaps', numtaps, 1, MAX_POINTS);
  const nyquist = checkPositive('sampleRate', given.sampleRate ?? 2) / 2;
  const edges = readEdges(cutoff, nyquist, given.passZero);
  if (edges.at(-1) === 1 && numtaps % 2 === 0) {
    throw invalid(
      'numtaps',
      'an odd number, for a filter that passes the Nyquist frequency',
      numtaps,
    );
  }
  const scales = checkBoolean('scale', given.scale, true);
  const window =
    given.width === undefined
      ? (given.window ?? 'hamming')
      : ['kaiser', kaiserBeta(numtaps, checkPositive('width', given.width) / nyquist)];
  const result = sampleWindow('window', window, numtaps, true);

  const taps = result.data;
  const [low, high] = edges;
  const unity = low === 0 ? 0 : high === 1 ? 1 : (low + high) / 2;
  let gain = 0;
  for (let i = 0, mirror = numtaps - 1; i <= mirror; i++, mirror--) {
    const t = (Math.PI * (mirror - i)) / 2;
    const ideal = idealResponse(edges, t);
    taps[i] *= ideal;
    if (mirror > i) taps[mirror] *= ideal;
    gain += (taps[i] + (mirror > i ? taps[mirror] : 0)) * (unity === 0 ? 1 : Math.cos(t * unity));
  }
  if (scales) for (let i = 0; i < numtaps; i++) taps[i] /= gain;
  return result;
}

/** At t / π samples from the centre. */
function idealResponse(edges: number[], t: number): number {
  let sum = 0;
  for (let k = 0; k < edges.length; k++) {
    if (edges[k] > 0)
      sum += (k % 2 === 0 ? -1 : 1) * (t === 0 ? edges[k] : Math.sin(edges[k] * t) / t);
  }
  return sum;
}

/** The two ends of each band that passes, as shares of the Nyquist frequency. */
function readEdges(cutoff: unknown, nyquist: number, passZero: unknown): number[] {
  const { shape, data, dtype } = toNdArray(
    'cutoff',
    typeof cutoff === 'number' ? [cutoff] : cutoff,
  ).toJSON();
  const rises = data.every((edge, i) => edge > (data[i - 1] ?? 0) && edge < nyquist);
  if (shape.length > 1 || data.length === 0 || !rises || dtype.startsWith('complex')) {
    const cure = nyquist === 1 ? 'for hertz, give sampleRate' : undefined;
    throw invalid('cutoff', `rising frequencies between 0 and ${nyquist}`, cutoff, cure);
  }
  const kind = checkChoice('passZero', passZero, PASS_ZERO);
  if (typeof kind === 'string' && kind.startsWith('band') === (data.length === 1)) {
    throw invalid(
      'cutoff',
      `${data.length === 1 ? 'two frequencies' : 'one'} for '${kind}'`,
      cutoff,
    );
  }
  const passes = kind === true || kind === 'lowpass' || kind === 'bandstop';
  const edges = [...(passes ? [0] : []), ...data.map((edge) => edge / nyquist)];
  return edges.length % 2 === 0 ? edges : [...edges, 1];
}

/** Kaiser's formulas: the attenuation that so many taps reach, and the window that gives it. */
function kaiserBeta(numtaps: number, width: number): number {
  const decibels = 2.285 * (numtaps - 1) * Math.PI * width + 7.95;
  if (decibels > 50) return 0.1102 * (decibels - 8.7);
  return decibels > 21 ? 0.5842 * (decibels - 21) ** 0.4 + 0.07886 * (decibels - 21) : 0;
}
