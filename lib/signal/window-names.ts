// Reads a window's name and parameters, as scipy.signal.get_window does.
import { toNdArray } from '../array/coerce';
import { checkChoice } from '../checks';
import { invalid } from '../errors';
import * as shapes from './window-shapes';

const PLAIN = {
  hann: shapes.cosineSum([0.5, 0.5]),
  hamming: shapes.cosineSum([0.54, 0.46]),
  blackman: shapes.cosineSum([0.42, 0.5, 0.08]),
  blackmanharris: shapes.cosineSum([0.35875, 0.48829, 0.14128, 0.01168]),
  nuttall: shapes.cosineSum([0.3635819, 0.4891775, 0.1365995, 0.0106411]),
  flattop: shapes.cosineSum([0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368]),
  boxcar: shapes.cosineSum([1]),
  barthann: shapes.barthann,
  bartlett: shapes.bartlett,
  bohman: shapes.bohman,
  cosine: shapes.cosine,
  lanczos: shapes.lanczos,
  parzen: shapes.parzen,
  triang: shapes.triangle,
};

/** Past this, the Bessel function overflows. */
const MAX_BETA = 700;
/** Each lobe costs a cosine for each sample. */
const MAX_LOBES = 1000;

const isNumber = (x: unknown): x is number => Number.isFinite(x);
const isPositive = (x: unknown): x is number => isNumber(x) && x > 0;
const isBeta = (x: unknown): x is number => isNumber(x) && Math.abs(x) <= MAX_BETA;

interface Family {
  /** Its parameters, for people. */
  form: string;
  make(...parameters: unknown[]): shapes.Shape | false;
}

const FAMILIES = {
  kaiser: { form: 'beta', make: (beta) => isBeta(beta) && shapes.kaiser(beta) },
  tukey: { form: 'alpha?', make: (alpha = 0.5) => isNumber(alpha) && shapes.tukey(alpha) },
  gaussian: { form: 'std', make: (std) => isPositive(std) && shapes.generalGaussian(1, std) },
  chebwin: {
    form: 'at',
    make: (at) => isNumber(at) && Math.abs(at) < 6000 && shapes.chebyshev(at),
  },
  exponential: {
    form: 'center?, tau?',
    make: (center, tau = 1) =>
      (center === undefined || isNumber(center)) &&
      isPositive(tau) &&
      shapes.exponential(center, tau),
  },
  taylor: {
    form: 'nbar?, sll?, norm?',
    make: (nbar = 4, sll = 30, norm = true) =>
      isPositive(nbar) &&
      Number.isInteger(nbar) &&
      nbar <= MAX_LOBES &&
      isPositive(sll) &&
      typeof norm === 'boolean' &&
      shapes.taylor(nbar, sll, norm),
  },
  general_cosine: {
    form: 'a',
    make: (a) => typeof a === 'object' && shapes.cosineSum(toNdArray('a', a).toJSON().data),
  },
  general_gaussian: {
    form: 'p, sig',
    make: (p, sig) => isNumber(p) && isPositive(sig) && shapes.generalGaussian(p, sig),
  },
  general_hamming: {
    form: 'alpha',
    make: (alpha) => isNumber(alpha) && shapes.cosineSum([alpha, 1 - alpha]),
  },
  kaiser_bessel_derived: {
    form: 'beta',
    make: (beta) => isBeta(beta) && shapes.kaiserBesselDerived(beta),
  },
} satisfies Record<string, Family>;

const ALIASES = {
  barthann: ['brthan', 'bth'],
  bartlett: ['bart', 'brt'],
  blackman: ['black', 'blk'],
  blackmanharris: ['blackharr', 'bkh'],
  bohman: ['bman', 'bmn'],
  boxcar: ['box', 'ones', 'rect', 'rectangular'],
  chebwin: ['cheb'],
  cosine: ['halfcosine'],
  exponential: ['poisson'],
  flattop: ['flat', 'flt'],
  gaussian: ['gauss', 'gss'],
  general_cosine: ['general cosine'],
  general_gaussian: ['general gaussian', 'general gauss', 'general_gauss', 'ggs'],
  general_hamming: ['general hamming'],
  hamming: ['hamm', 'ham'],
  hann: ['han'],
  kaiser: ['ksr'],
  kaiser_bessel_derived: ['kaiser bessel derived', 'kbd'],
  lanczos: ['sinc'],
  nuttall: ['nutl', 'nut'],
  parzen: ['parz', 'par'],
  taylor: ['taylorwin'],
  triang: ['triangle', 'tri'],
  tukey: ['tuk'],
} as const;

type Spelt<Name extends string> =
  `${Name | (typeof ALIASES)[Name & keyof typeof ALIASES][number]}${'' | '_periodic' | '_symmetric'}`;

export type WindowName =
  | Spelt<keyof typeof PLAIN | 'tukey' | 'exponential' | 'taylor'>
  | readonly [Spelt<keyof typeof FAMILIES>, ...(number | boolean | null | readonly number[])[]];

export interface NamedWindow {
  shape: shapes.Shape;
  symmetric: boolean;
  /** False if it has a centre of its own. */
  isEven: boolean;
}

export function isNamed(window: unknown): boolean {
  return typeof (Array.isArray(window) ? window[0] : window) === 'string';
}

/** A suffix on the name overrides `symmetric`. */
export function readName(
  field: string,
  value: unknown,
  n: number,
  symmetric: boolean,
): NamedWindow {
  const [given, ...listed] = Array.isArray(value) ? (value as unknown[]) : [value];
  const [, spelling = given, suffix] = /^(.*)_(periodic|symmetric)$/.exec(String(given)) ?? [];
  if (suffix) symmetric = suffix === 'symmetric';
  const name = readSpelling(field, spelling);
  const parameters = listed.map((parameter) => parameter ?? undefined);
  const family: Family | undefined = FAMILIES[name as keyof typeof FAMILIES];
  const fits = parameters.length <= (family?.form.split(',').length ?? 0);
  const shape = fits && (family ? family.make(...parameters) : PLAIN[name as keyof typeof PLAIN]);
  if (!shape) {
    const limit = family?.form === 'beta' ? ` with beta up to ${MAX_BETA}` : '';
    throw invalid(
      field,
      family ? `['${name}', ${family.form}]${limit}` : `'${name}' with no parameter`,
      value,
    );
  }
  const isEven = name !== 'exponential' || parameters[0] === undefined;
  if (symmetric && !isEven) throw invalid(field, 'no center for a symmetric window', value);
  if (name === 'kaiser_bessel_derived' && n > 0 && (!symmetric || n % 2 === 1)) {
    throw invalid(field, 'a symmetric window of even length', value, "name it 'kbd_symmetric'");
  }
  return { shape, symmetric, isEven };
}

function readSpelling(field: string, spelling: unknown): string {
  // By its letters, NumPy's name for it is nearer to 'hamming'.
  if (spelling === 'hanning')
    throw invalid(field, "a window's name", spelling, "did you mean 'hann'?");
  for (const [name, aliases] of Object.entries<readonly unknown[]>(ALIASES)) {
    if (name === spelling || aliases.includes(spelling)) return name;
  }
  return checkChoice(field, spelling ?? null, Object.keys(ALIASES));
}
