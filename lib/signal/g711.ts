// The two companding laws of ITU-T G.711, between a byte and a 16-bit level. A byte has a sign,
// three bits of segment and four of step. µ-law sends the last seven inverted, and A-law every other.

/** Added to a µ-law magnitude, it puts the start of each segment on a power of two. */
const BIAS = 132;
const POSITIVE = 0x80;

export function expandMuLaw(code: number): number {
  const size = ((((~code & 15) << 3) + BIAS) << ((~code >> 4) & 7)) - BIAS;
  return code & POSITIVE ? size : -size;
}

export function compressMuLaw(level: number): number {
  const size = Math.min(Math.abs(level) + BIAS, 32767);
  const segment = segmentOf(size);
  const step = (size >> (segment + 3)) & 15;
  return (level < 0 ? 0 : POSITIVE) | (((segment << 4) | step) ^ 0x7f);
}

export function expandALaw(code: number): number {
  const segment = ((code ^ 0x55) >> 4) & 7;
  const middle = (((code ^ 0x55) & 15) << 4) + 8;
  const size = segment === 0 ? middle : (middle + 256) << (segment - 1);
  return code & POSITIVE ? size : -size;
}

export function compressALaw(level: number): number {
  const size = Math.min(Math.abs(level), 32767);
  const segment = segmentOf(size);
  // The first two segments have steps of the same size.
  const step = (size >> (Math.max(segment, 1) + 3)) & 15;
  return (level < 0 ? 0 : POSITIVE) | (((segment << 4) | step) ^ 0x55);
}

/** 0 under 256, and one more for each doubling. */
function segmentOf(size: number): number {
  return 32 - Math.clz32(size >> 8);
}
