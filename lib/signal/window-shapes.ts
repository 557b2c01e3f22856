// The windows of scipy.signal.windows, each as a formula for its symmetric form.
import { complex } from '../array/create';
import { fft } from '../transforms/functions';

/** Given a length of at least 2, it gives the value at each index. */
export type Shape = (length: number) => (index: number) => number;

/** An even function on [-1, 1], whose ends lie `beyond` samples past the window's. */
function even(value: (x: number) => number, beyond = 0): Shape {
  return (n) => (i) => value(Math.abs(2 * i - (n - 1)) / (n - 1 + 2 * beyond));
}

/** Term k is its coefficient times cos(k π x). */
export function cosineSum(terms: readonly number[]): Shape {
  return even((x) => {
    let sum = terms[0] ?? 0;
    for (let k = 1; k < terms.length; k++) sum += terms[k] * Math.cos(k * Math.PI * x);
    return sum;
  });
}

export const bartlett = even((x) => 1 - x);
export const barthann = even((x) => 0.62 - 0.24 * x + 0.38 * Math.cos(Math.PI * x));
export const bohman = even((x) =>
  x === 1 ? 0 : (1 - x) * Math.cos(Math.PI * x) + Math.sin(Math.PI * x) / Math.PI,
);
export const cosine = even((x) => Math.cos((Math.PI * x) / 2), 0.5);
export const lanczos = even(sinc);
export const parzen = even((x) => (x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * (1 - x) ** 3), 0.5);
export const triangle: Shape = (n) => even((x) => 1 - x, n % 2 === 0 ? 0.5 : 1)(n);

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

export function tukey(alpha: number): Shape {
  const share = Math.min(alpha, 1);
  return even((x) => (x <= 1 - share ? 1 : 0.5 - 0.5 * Math.cos((Math.PI * (1 - x)) / share)));
}

export function generalGaussian(p: number, sigma: number): Shape {
  return (n) => (i) => Math.exp(-0.5 * Math.abs((i - (n - 1) / 2) / sigma) ** (2 * p));
}

export function exponential(center: number | undefined, tau: number): Shape {
  return (n) => (i) => Math.exp(-Math.abs(i - (center ?? (n - 1) / 2)) / tau);
}

/** On [-1, 1]. */
export function kaiserCurve(beta: number): (x: number) => number {
  const peak = besselI0(beta);
  return (x) => besselI0(beta * Math.sqrt(1 - x * x)) / peak;
}

export function kaiser(beta: number): Shape {
  return even(kaiserCurve(beta));
}

/** The power series, whose terms are all positive. */
function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * Number.EPSILON; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** For an even length: the roots of the running sums of a Kaiser window. */
export function kaiserBesselDerived(beta: number): Shape {
  return (n) => {
    const term = kaiser(beta)(n / 2 + 1);
    let sum = 0;
    const sums = Float64Array.from({ length: n / 2 + 1 }, (_, i) => (sum += term(i)));
    return (i) => Math.sqrt(sums[Math.min(i, n - 1 - i)] / sum);
  };
}

/** Dolph's window: its spectrum is a Chebyshev polynomial, with side lobes `attenuation` dB down. */
export function chebyshev(attenuation: number): Shape {
  return (n) => {
    const order = n - 1;
    const edge = Math.cosh(Math.acosh(10 ** (Math.abs(attenuation) / 20)) / order);
    const spectrum = new Float64Array(2 * n);
    for (let k = 0; k < n; k++) {
      const angle = (Math.PI * k) / n;
      const x = edge * Math.cos(angle);
      const sign = x < 0 && order % 2 === 1 ? -1 : 1;
      const size = Math.abs(x);
      const level =
        size > 1 ? Math.cosh(order * Math.acosh(size)) : Math.cos(order * Math.acos(size));
      // The phase, (n - 1) times the angle, moves the centre from index 0 to the middle.
      const turned = (k % 2 === 0 ? sign : -sign) * level;
      spectrum.set([turned * Math.cos(angle), -turned * Math.sin(angle)], 2 * k);
    }
    const { data } = fft(complex(spectrum), { backend: 'builtin' });
    const peak = data.reduce((most, value, i) => (i % 2 === 0 && value > most ? value : most));
    return (i) => data[2 * i] / peak;
  };
}

/** Taylor's window: `lobes` side lobes stand nearly `level` dB down. */
export function taylor(lobes: number, level: number, normalised: boolean): Shape {
  const a = Math.acosh(10 ** (level / 20)) / Math.PI;
  const dilation = lobes ** 2 / (a ** 2 + (lobes - 0.5) ** 2);
  const terms = [1];
  for (let m = 1; m < lobes; m++) {
    let term = m % 2 === 1 ? 1 : -1;
    for (let k = 1; k < lobes; k++) {
      term *= 1 - m ** 2 / dilation / (a ** 2 + (k - 0.5) ** 2);
      if (k !== m) term /= 1 - m ** 2 / k ** 2;
    }
    terms.push(term);
  }
  const at = (x: number): number =>
    terms.reduce((sum, t, k) => sum + t * Math.cos(k * Math.PI * x));
  const peak = normalised ? at(0) : 1;
  return even((x) => at(x) / peak, 0.5);
}
