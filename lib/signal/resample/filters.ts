// Kaiser-windowed sincs. Frequencies are in cycles a sample, and rejections in dB.
import { fftError } from '../../errors';
import { kaiserCurve } from '../window-shapes';

/** Kaiser's formulas promise less than they say above 100 dB; this also leaves room for two stages. */
function withMargin(rejection: number): number {
  return Math.max(1.04 * rejection + 6, 50);
}

/** The length, in samples, that a transition of this width needs. */
function spanOf(transition: number, rejection: number): number {
  return (withMargin(rejection) - 7.95) / (2.285 * 2 * Math.PI * transition);
}

/** An impulse response that ends `half` samples either side of 0. */
function windowedSinc(cutoff: number, half: number, rejection: number): (t: number) => number {
  const window = kaiserCurve(0.1102 * (withMargin(rejection) - 8.7));
  return (t) =>
    t === 0 ? 2 * cutoff : (Math.sin(2 * Math.PI * cutoff * t) / (Math.PI * t)) * window(t / half);
}

/** An odd number of symmetric taps that sum to 1. */
export function lowPass(pass: number, stop: number, rejection: number): Float64Array {
  const half = Math.ceil(spanOf(stop - pass, rejection) / 2);
  const response = windowedSinc((pass + stop) / 2, half, rejection);
  const taps = new Float64Array(2 * half + 1);
  for (let t = 0; t <= half; t++) taps[half - t] = taps[half + t] = response(t);
  const gain = taps.reduce((sum, tap) => sum + tap);
  return taps.map((tap) => tap / gain);
}

/** See Interpolation and Phases in native/signal/kernels.h. */
export interface InterpolationTable {
  table: Float64Array;
  fit: 'cubic' | 'single' | 'double';
  taps: number;
  /** Those that reach past the input at or just before an output. */
  ahead: number;
}

/** Rows of taps are a multiple of this long. */
export const LANES = 16;

type Response = (t: number) => number;

/** A row of taps for each of `phases` places between two inputs. */
export function phaseTable(
  response: Response,
  phases: number,
  taps: number,
  ahead: number,
): Float64Array {
  const table = new Float64Array(phases * taps);
  for (let phase = 0; phase < phases; phase++) {
    for (let tap = 0; tap < taps; tap++) {
      table[phase * taps + tap] = response(phase / phases + taps - ahead - 1 - tap);
    }
  }
  return table;
}

/** Fitting at Chebyshev's nodes on [0, 1] comes close to the least peak error. */
const NODES = [1, 3, 5, 7].map((k) => (1 - Math.cos((k * Math.PI) / 8)) / 2);

/** For a response that fills the band. Each doubling gains 24 dB; 64 phases reach 198. */
function phasesFor(rejection: number): number {
  return 2 ** Math.max(Math.ceil(6 - (180 - rejection) / 24), 2);
}

function cubicTable(response: Response, phases: number, taps: number, ahead: number): Float64Array {
  const table = new Float64Array(phases * NODES.length * taps);
  for (let phase = 0; phase < phases; phase++) {
    for (let tap = 0; tap < taps; tap++) {
      const values = NODES.map((x) => response((phase + x) / phases + taps - ahead - 1 - tap));
      polynomialThrough(values).forEach((term, power) => {
        table[(phase * NODES.length + power) * taps + tap] = term;
      });
    }
  }
  return table;
}

const tables = new Map<number, InterpolationTable>();

/** For a signal that stays under a quarter of its rate, so that its first image starts at 0.75. */
export function interpolationTable(rejection: number): InterpolationTable {
  const known = tables.get(rejection);
  if (known) return known;
  const taps = 8 * Math.ceil(spanOf(0.5, rejection + 10) / 8);
  const ahead = taps / 2;
  const table = cubicTable(
    windowedSinc(0.5, ahead, rejection + 10),
    phasesFor(rejection),
    taps,
    ahead,
  );
  const made = { table, fit: 'cubic', taps, ahead } as const;
  tables.set(rejection, made);
  return made;
}

/** Exact phases take a quarter of the work of fitted ones, and up to this many numbers. */
const MAX_EXACT = 2 ** 18;
const MAX_DIRECT_TAPS = 2 ** 18;

/** The whole low-pass filter as one interpolator, whose outputs have `up` places between inputs. */
export function directTable(
  pass: number,
  stop: number,
  rejection: number,
  up: number,
): InterpolationTable {
  const ahead = Math.ceil(spanOf(stop - pass, rejection) / 2);
  const taps = LANES * Math.ceil((2 * ahead) / LANES);
  if (taps > MAX_DIRECT_TAPS) {
    const cure = "lower the rate in two steps, or use latency: 'normal'";
    throw fftError('ERR_FFT_LIMIT', `latency: 'low' needs ${taps} taps at this ratio; ${cure}`);
  }
  const sinc = windowedSinc((pass + stop) / 2, ahead, rejection);
  const response: Response = (t) => (Math.abs(t) < ahead ? sinc(t) : 0);
  if (up * taps <= MAX_EXACT) {
    const table = phaseTable(response, up, taps, ahead);
    // Single precision rounds near -135 dB, and is twice as quick.
    return { table, fit: rejection <= 100 ? 'single' : 'double', taps, ahead };
  }
  // Signals here reach the edge of the band, where the fit is worst, so it gets a doubling more.
  const phases = Math.ceil(4 * stop * phasesFor(rejection));
  const table = cubicTable(response, phases, taps, ahead);
  return { table, fit: 'cubic', taps, ahead };
}

/** Turns values at NODES into coefficients, lowest power first, by way of Newton's form. */
function polynomialThrough(c: number[]): number[] {
  const last = c.length - 1;
  for (let order = 1; order <= last; order++) {
    for (let i = last; i >= order; i--) c[i] = (c[i] - c[i - 1]) / (NODES[i] - NODES[i - order]);
  }
  for (let node = last - 1; node >= 0; node--) {
    for (let i = node; i < last; i++) c[i] -= NODES[node] * c[i + 1];
  }
  return c;
}
