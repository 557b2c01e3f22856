// Arrays for copies that one call makes and is done with. Allocating takes longer than a short
// transform, and fresh pages longer than a long copy, so the last few are used again.
import { allocateAligned } from './allocate';
import { type Precision, type Samples, samplesPrecision } from './dtype';

/** Larger ones stay only until the next full collection. */
const KEPT_BYTES = 2 ** 20;

const stack: (Samples | WeakRef<Samples> | undefined)[] = [];
let lent = 0;

/** An array with any content, which is the caller's until `releaseScratch`. */
export function borrowScratch(precision: Precision, length: number): Samples {
  const kept = stack[lent];
  let data = kept && 'deref' in kept ? kept.deref() : kept;
  if (!data || data.length < length || samplesPrecision(data) !== precision) {
    data = allocateAligned(precision, length);
    // Some edge runtimes have no WeakRef.
    stack[lent] = data.byteLength > KEPT_BYTES ? globalThis.WeakRef && new WeakRef(data) : data;
  }
  lent++;
  return data.length === length ? data : data.subarray(0, length);
}

/** Calls nest, since a getter or a subscriber may start another: each releases down to its mark. */
export function scratchMark(): number {
  return lent;
}

export function releaseScratch(mark: number): void {
  lent = mark;
}
