// The fast Hankel transform of scipy.fft: Hamilton's FFTLog (MNRAS 312, 257, appendix B).
import type { ArrayInput, PrecisionOf } from '../array/inputs';
import type { Complex, RealArray } from '../array/ndarray';
import { toRows } from '../array/rows';
import { checkFields, checkFinite } from '../checks';
import { invalid } from '../errors';
import type { AsyncOptions } from '../engine/async';
import { readThreads, run, runAsync, type ThreadOptions, type Work } from '../plan/work';
import { logGamma } from './gamma';
import { filterWork, type Tables } from './spectral-filter';

export interface HankelOptions extends ThreadOptions {
  /** Of the output's logarithmic grid. Default: 0. */
  offset?: number;
  /** The exponent of a power-law bias. Default: 0. */
  bias?: number;
}

const FIELDS = ['offset', 'bias', 'threads'] as const;

export type Hankel = <X extends ArrayInput>(
  a: X,
  dln: number,
  mu: number,
  options?: HankelOptions,
) => RealArray<PrecisionOf<X>>;

export type AsyncHankel = <X extends ArrayInput>(
  a: X,
  dln: number,
  mu: number,
  options?: HankelOptions & AsyncOptions,
) => Promise<RealArray<PrecisionOf<X>>>;

export function defineHankel(inverse: boolean): Hankel {
  return ((a, dln, mu, options) =>
    run(prepare(a, dln, mu, checkFields('options', options, FIELDS), inverse))) as Hankel;
}

export function defineAsyncHankel(inverse: boolean): AsyncHankel {
  return (async (a, dln, mu, options) => {
    const given = checkFields('options', options, [...FIELDS, 'signal']);
    return runAsync(prepare(a, dln, mu, given, inverse), given.signal, [a]);
  }) as AsyncHankel;
}

/** The offset nearest to `initial` at which `fht` rings least. */
export function fhtoffset(
  dln: number,
  mu: number,
  options?: { initial?: number; bias?: number },
): number {
  const { initial = 0, bias = 0 } = checkFields('options', options, ['initial', 'bias']);
  const kernel = readKernel(dln, mu, checkFinite('initial', initial), bias);
  const halfTurns = logCoefficient(kernel, Math.PI / (2 * dln)).im / Math.PI;
  return initial + (halfTurns - Math.round(halfTurns)) * dln;
}

interface Kernel {
  dln: number;
  mu: number;
  offset: number;
  bias: number;
}

function readKernel(dln: number, mu: number, offset = 0, bias = 0): Kernel {
  if (checkFinite('dln', dln) === 0) throw invalid('dln', 'a spacing other than 0', dln);
  checkFinite('mu', mu);
  return { dln, mu, offset: checkFinite('offset', offset), bias: checkFinite('bias', bias) };
}

function prepare(
  a: unknown,
  dln: number,
  mu: number,
  options: HankelOptions,
  inverse: boolean,
): Work {
  const kernel = readKernel(dln, mu, options.offset, options.bias);
  const rows = toRows('a', a);
  const { length } = rows;
  if (rows.width === 2 || length === 0) throw invalid('a', 'some real samples', a);
  const block = { length, complex: false };
  const filter = {
    name: inverse ? 'ifht' : 'fht',
    parameters: Object.values(kernel),
    forward: block,
    backward: block,
    points: length,
    reverses: true,
    tables: () => tablesOf(kernel, length, inverse),
  };
  return filterWork(rows, filter, readThreads(options));
}

/** The logarithm of 2^x Γ((μ + 1 + x) / 2) / Γ((μ + 1 - x) / 2) exp(-2iy offset), at x = bias + 2iy. */
function logCoefficient({ mu, offset, bias }: Kernel, y: number): Complex {
  const [upper, lower] = [(mu + 1 + bias) / 2, (mu + 1 - bias) / 2];
  let [top, bottom] = [logGamma(upper, y), logGamma(lower, -y)];
  if (top.re === Infinity && bottom.re === Infinity) {
    // Two poles leave the ratio of their residues.
    [top, bottom] = [logGamma(1 - lower, 0), logGamma(1 - upper, 0)];
    top.im += Math.PI * bias;
  }
  return {
    re: top.re - bottom.re + bias * Math.LN2,
    im: top.im - bottom.im + 2 * y * (Math.LN2 - offset),
  };
}

function tablesOf(kernel: Kernel, n: number, inverse: boolean): Tables {
  const { dln, offset, bias } = kernel;
  const response = new Float64Array(2 * ((n >> 1) + 1));
  for (let m = 0; 2 * m <= n; m++) {
    const { re, im } = logCoefficient(kernel, (Math.PI * m) / (n * dln));
    const isReal = m === 0 || 2 * m === n;
    const size = Math.exp(re) * (isReal ? Math.cos(im) : 1);
    const gain = (inverse ? 1 / size : size) / n;
    // Where the constant term is singular, SciPy leaves it out.
    if (m === 0 && !Number.isFinite(gain)) continue;
    response.set(isReal ? [gain, 0] : [gain * Math.cos(im), gain * Math.sin(im)], 2 * m);
  }
  if (bias === 0) return { response };
  const powerLaw = (shift: number): Float64Array =>
    Float64Array.from({ length: n }, (_, j) =>
      Math.exp((inverse ? bias : -bias) * ((j - (n - 1) / 2) * dln + shift)),
    );
  return {
    response,
    before: powerLaw(inverse ? offset : 0),
    after: powerLaw(inverse ? 0 : offset),
  };
}
