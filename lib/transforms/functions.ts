// The transforms of scipy.fft, with its names, conventions and results.
import { define } from './define';
import { defineHankel } from './hankel';

/** The discrete Fourier transform along one axis: X[k] = Σ x[j] exp(-2πi jk/n). */
export const fft = define('complex', 'forward', 1);
/** The inverse of `fft`. */
export const ifft = define('complex', 'backward', 1);
/** The floor(n/2) + 1 bins of non-negative frequency of a real signal. */
export const rfft = define('real', 'forward', 1);
/** The inverse of `rfft`. An odd length must be given as `n`. */
export const irfft = define('real', 'backward', 1);
/** The real spectrum of a Hermitian signal, given its first half. */
export const hfft = define('hermitian', 'forward', 1);
/** The inverse of `hfft`. */
export const ihfft = define('hermitian', 'backward', 1);
/** `fft` over the last two axes. */
export const fft2 = define('complex', 'forward', 2);
/** The inverse of `fft2`. */
export const ifft2 = define('complex', 'backward', 2);
/** `rfftn` over the last two axes. */
export const rfft2 = define('real', 'forward', 2);
/** The inverse of `rfft2`. An odd last length must be given in `s`. */
export const irfft2 = define('real', 'backward', 2);
/** `fft` over every axis. */
export const fftn = define('complex', 'forward', 'n');
/** The inverse of `fftn`. */
export const ifftn = define('complex', 'backward', 'n');
/** `rfft` along the last axis, and `fft` along the others. */
export const rfftn = define('real', 'forward', 'n');
/** The inverse of `rfftn`. An odd last length must be given in `s`. */
export const irfftn = define('real', 'backward', 'n');
/** `hfftn` over the last two axes. */
export const hfft2 = define('hermitian', 'forward', 2);
/** The inverse of `hfft2`. */
export const ihfft2 = define('hermitian', 'backward', 2);
/** `hfft` along the last axis, and `fft` along the others. */
export const hfftn = define('hermitian', 'forward', 'n');
/** The inverse of `hfftn`. */
export const ihfftn = define('hermitian', 'backward', 'n');
/** The discrete cosine transform along one axis. */
export const dct = define('dct', 'forward', 1);
/** The inverse of `dct` of the same type. */
export const idct = define('dct', 'backward', 1);
/** The discrete sine transform along one axis. */
export const dst = define('dst', 'forward', 1);
/** The inverse of `dst` of the same type. */
export const idst = define('dst', 'backward', 1);
/** `dct` over every axis. */
export const dctn = define('dct', 'forward', 'n');
/** The inverse of `dctn`. */
export const idctn = define('dct', 'backward', 'n');
/** `dst` over every axis. */
export const dstn = define('dst', 'forward', 'n');
/** The inverse of `dstn`. */
export const idstn = define('dst', 'backward', 'n');
/** The Hankel transform of order `mu`, of real samples whose logarithms of place are `dln` apart. */
export const fht = defineHankel(false);
/** The inverse of `fht`. */
export const ifht = defineHankel(true);
