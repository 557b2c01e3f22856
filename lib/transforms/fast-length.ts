import { checkBoolean, checkFields, checkInteger } from '../checks';

interface FastLengthOptions {
  real?: boolean;
}

/** The least length from n up with no prime factor above 11, or above 5 if `real`, as in SciPy. */
export function nextFastLen(n: number, options?: FastLengthOptions): number {
  return nearest(n, options, true);
}

/** The greatest such length up to n. */
export function prevFastLen(n: number, options?: FastLengthOptions): number {
  return nearest(n, options, false);
}

/** Tries each odd part, with the power of two that brings it nearest. */
function nearest(n: number, options: FastLengthOptions | undefined, upwards: boolean): number {
  const real = checkBoolean('real', checkFields('options', options, ['real']).real);
  if (checkInteger('n', n, 0, Number.MAX_SAFE_INTEGER) === 0) return 0;
  const primes = real ? [3, 5] : [3, 5, 7, 11];
  let best = upwards ? 2 * n : 0;
  const visit = (odd: number, first: number): void => {
    if (odd > (upwards ? best : n)) return;
    let length = odd;
    while (upwards ? length < n : 2 * length <= n) length *= 2;
    best = upwards ? Math.min(best, length) : Math.max(best, length);
    for (let i = first; i < primes.length; i++) visit(odd * primes[i], i);
  };
  visit(1, 0);
  return best;
}

/** True if the engine has a butterfly for each prime factor. */
export function isSmooth(n: number): boolean {
  for (const prime of [2, 3, 5, 7, 11, 13]) while (n > 1 && n % prime === 0) n /= prime;
  return n === 1;
}

/** The most that a complex transform in double precision takes, with a few arrays of its length. */
export function transformBytes(n: number): number {
  return n * (isSmooth(n) ? 96 : 256);
}
