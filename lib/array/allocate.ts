import { allocationError, fftError } from '../errors';
import { machineBytes } from '../limits';
import { engine } from '../engine';
import { unclearedBuffer } from '../engine/platform';
import { type Precision, type Samples, samplesType } from './dtype';

const CACHE_LINE = 64;
const HUGE_PAGE = 2 ** 21;

/** Runs `allocate`, turning a refusal into ERR_FFT_MEMORY. */
export function tryAllocate<T>(bytes: number, allocate: () => T): T {
  // The kernel would grant this, and kill the process once it was used.
  if (bytes > HUGE_PAGE && bytes > machineBytes()) throw allocationError(bytes);
  try {
    return allocate();
  } catch (cause) {
    throw allocationError(bytes, { cause });
  }
}

function view(precision: Precision, buffer: ArrayBufferLike, offset: number, n: number): Samples {
  return precision === 'single'
    ? new Float32Array(buffer, offset, n)
    : new Float64Array(buffer, offset, n);
}

/** A page has shared memory only if it is cross-origin isolated. */
export function canShare(): boolean {
  return typeof SharedArrayBuffer === 'function';
}

/** Zeros that start on a cache line. */
export function allocateAligned<P extends Precision>(
  precision: P,
  length: number,
  shared = false,
): Samples<P> {
  const size = samplesType(precision).BYTES_PER_ELEMENT;
  const bytes = length * size + CACHE_LINE;
  if (shared && !canShare()) {
    const cure = 'serve the page cross-origin isolated, or leave `shared` out';
    throw fftError('ERR_FFT_UNSUPPORTED', `shared: there is no SharedArrayBuffer here; ${cure}`);
  }
  const whole = tryAllocate(bytes, () => {
    const buffer = shared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
    return view(precision, buffer, 0, bytes / size);
  });
  return view(precision, whole.buffer, engine().prepareMemory(whole), length) as Samples<P>;
}

/**
 * An array that the caller fills completely, alone in its buffer. Not clearing it halves the cost,
 * which for a short transform is more than the transform's own.
 */
export function allocateResult<P extends Precision>(precision: P, length: number): Samples<P> {
  const bytes = length * samplesType(precision).BYTES_PER_ELEMENT;
  const result = tryAllocate(bytes, () => view(precision, unclearedBuffer(bytes), 0, length));
  if (bytes > HUGE_PAGE) engine().prepareMemory(result);
  return result as Samples<P>;
}

/** All of a buffer that native code made. */
export function adopt(precision: Precision, { buffer }: ArrayBufferView, length: number): Samples {
  return view(precision, buffer, 0, length);
}

export function isShared(array: ArrayBufferView): boolean {
  return array.buffer[Symbol.toStringTag] === 'SharedArrayBuffer';
}

export function overlaps(a: ArrayBufferView, b: ArrayBufferView): boolean {
  return (
    a.buffer === b.buffer &&
    a.byteOffset < b.byteOffset + b.byteLength &&
    b.byteOffset < a.byteOffset + a.byteLength
  );
}
