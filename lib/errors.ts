export type ErrorCode =
  | 'ERR_FFT_INVALID'
  | 'ERR_FFT_UNSUPPORTED'
  | 'ERR_FFT_BACKEND_UNAVAILABLE'
  | 'ERR_FFT_WORKSPACE'
  | 'ERR_FFT_DISPOSED'
  | 'ERR_FFT_FORMAT'
  | 'ERR_FFT_LIMIT'
  | 'ERR_FFT_MEMORY'
  | 'ERR_FFT_BACKEND';

/** What omnifft throws. The code is stable; the message is for people. */
export interface FftError extends Error {
  code: ErrorCode;
}

export const DETACHED_HINT = 'was its buffer transferred?';

export function fftError(code: ErrorCode, message: string, options?: ErrorOptions): FftError {
  const error = Object.assign(new Error(message, options), { code });
  Error.captureStackTrace?.(error, fftError);
  return error;
}

export function isFftError(error: unknown): error is FftError {
  return String((error as Partial<FftError> | undefined)?.code).startsWith('ERR_FFT_');
}

/** `field: expected …, got …; cure` */
export function invalid(field: string, expected: string, given: unknown, cure?: string): FftError {
  const message = `${field}: expected ${expected}, got ${show(given)}`;
  return fftError('ERR_FFT_INVALID', cure ? `${message}; ${cure}` : message);
}

export function allocationError(bytes: number, options?: ErrorOptions): FftError {
  const message = `cannot allocate ${showBytes(bytes)}; use smaller arrays`;
  return fftError('ERR_FFT_MEMORY', message, options);
}

/** Node's, which stands for bytes and not for samples. */
export function isBuffer(value: unknown): boolean {
  return globalThis.Buffer?.isBuffer(value) ?? false;
}

/** A short account of any value. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === 'string') return `'${value.length > 40 ? `${value.slice(0, 40)}…` : value}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) {
    if (value.length > 9 || depth > 1) return `Array(${value.length})`;
    return `[${value.map((item) => show(item, depth + 1)).join(', ')}]`;
  }
  const tag = isBuffer(value) ? 'Buffer' : Object.prototype.toString.call(value).slice(8, -1);
  if (ArrayBuffer.isView(value) && 'length' in value) return `${tag}(${value.length})`;
  if ('dtype' in value && 'shape' in value && depth === 0) {
    return `an array of dtype ${show(value.dtype, 1)} and shape ${show(value.shape, 1)}`;
  }
  return tag === 'Object' ? 'an object' : tag;
}

export function showBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 4);
  const unit = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB'][power];
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${unit}`;
}
