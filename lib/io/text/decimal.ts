// Decimal numbers straight from bytes, rounded correctly. Making a string for `Number` takes five
// times as long, so it is left for the rare number that these sums cannot settle.
import { ASCII } from './text';

const { MINUS, PLUS, SMALL_E, SPACE, TAB, ZERO } = ASCII;

/** Under this, one more digit still leaves an exact double. */
const FULL = 1e14;

/** 10^22 is the last power of ten that is an exact double. */
const MAX_EXACT = 22;

/** Beyond this, the sums below could overflow or underflow. */
const MAX_EXPONENT = 200;

/** Powers of ten, each as the nearest double and what that leaves over. */
const POWERS = Float64Array.from({ length: MAX_EXPONENT + 1 }, (_, i) => Number(`1e${i}`));
const POWER_RESTS = POWERS.map((power, i) => Number(BigInt(`1${'0'.repeat(i)}`) - BigInt(power)));

export function ascii(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at]);
  return text;
}

/** NaN unless the bytes are only a sign, digits with the byte `point` among them, and an exponent. */
export function parseDecimal(bytes: Uint8Array, start: number, end: number, point: number): number {
  while (start < end && (bytes[start] === SPACE || bytes[start] === TAB)) start++;
  while (start < end && (bytes[end - 1] === SPACE || bytes[end - 1] === TAB)) end--;
  const isNegative = bytes[start] === MINUS;
  if (isNegative || bytes[start] === PLUS) start++;
  let at = start;
  let pointAt = -1;
  // The first 15 digits that count, and the rest.
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== point || pointAt >= 0) break;
      pointAt = at;
    } else if (high < FULL) {
      high = 10 * high + digit;
    } else {
      low = 10 * low + digit;
      lowDigits++;
    }
  }
  if (at - start <= (pointAt < 0 ? 0 : 1)) return NaN;
  const written = at < end ? parseExponent(bytes, at, end) : 0;
  if (Number.isNaN(written)) return NaN;
  const exponent = written + (pointAt < 0 ? 0 : pointAt + 1 - at);

  let value = NaN;
  if (lowDigits === 0 && Math.abs(exponent) <= MAX_EXACT) {
    // One operation on two exact doubles rounds once (Clinger, 1990).
    value = exponent < 0 ? high / POWERS[-exponent] : high * POWERS[exponent];
  } else if (lowDigits <= 15 && Math.abs(exponent) <= MAX_EXPONENT) {
    value = scaleLong(high, low, POWERS[lowDigits], exponent);
  }
  if (Number.isNaN(value)) value = Number(ascii(bytes, start, end).replace(',', '.'));
  return isNegative ? -value : value;
}

function parseExponent(bytes: Uint8Array, at: number, end: number): number {
  if ((bytes[at++] | 32) !== SMALL_E) return NaN;
  const isNegative = bytes[at] === MINUS;
  if (isNegative || bytes[at] === PLUS) at++;
  let value = at < end ? 0 : NaN;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    value = digit >= 0 && digit <= 9 ? 10 * value + digit : NaN;
  }
  return isNegative ? -value : value;
}

/**
 * (high × shift + low) × 10^exponent, worked out to some 95 bits as a sum of two doubles. NaN if
 * that lies too near the middle between two doubles to tell which is nearer.
 */
function scaleLong(high: number, low: number, shift: number, exponent: number): number {
  const shifted = high * shift;
  const digits = shifted + low;
  const digitsRest = productError(high, shift) + (low - (digits - shifted));
  const power = POWERS[Math.abs(exponent)];
  const powerRest = POWER_RESTS[Math.abs(exponent)];
  const rough = exponent < 0 ? digits / power : digits * power;
  const rest =
    exponent < 0
      ? (digits - rough * power - productError(rough, power) + digitsRest - rough * powerRest) /
        power
      : productError(digits, power) + digitsRest * power + digits * powerRest;
  const value = rough + rest;
  return value + 1.0001 * (rest - (value - rough)) === value ? value : NaN;
}

/** What rounding takes from a × b (Dekker, 1971). */
function productError(a: number, b: number): number {
  const aTop = topHalf(a);
  const bTop = topHalf(b);
  return aTop * bTop - a * b + aTop * (b - bTop) + (a - aTop) * bTop + (a - aTop) * (b - bTop);
}

function topHalf(x: number): number {
  const scaled = (2 ** 27 + 1) * x;
  return scaled - (scaled - x);
}
