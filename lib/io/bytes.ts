// The little of Buffer that the formats need, on plain Uint8Arrays, which browsers have too.
import { tryAllocate } from '../array/allocate';
import { invalid } from '../errors';

export type Bytes = ArrayBufferView | ArrayBufferLike;

/** A plain view, also of a Buffer: the loops over bytes then see one type. */
export function toBytes(field: string, value: unknown, cure?: string): Uint8Array {
  try {
    if (ArrayBuffer.isView(value)) {
      return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    }
    if (/ArrayBuffer\]$/.test(Object.prototype.toString.call(value))) {
      return new Uint8Array(value as ArrayBuffer);
    }
  } catch {
    throw invalid(field, 'bytes that still have their memory', value);
  }
  throw invalid(field, 'a Uint8Array or an ArrayBuffer', value, cure);
}

export function allocateBytes(length: number): Uint8Array {
  return tryAllocate(length, () => new Uint8Array(length));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** One character for each byte, for signatures and short headers. */
export function toLatin1(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

export function fromLatin1(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = allocateBytes(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function toUnsigned(bytes: Uint8Array, bigEndian = false): number {
  const shiftIn = (value: number, byte: number): number => 256 * value + byte;
  return bigEndian ? bytes.reduce(shiftIn, 0) : bytes.reduceRight(shiftIn, 0);
}

/** Little-endian unsigned integers. */
export function fields(...values: [bytes: number, value?: number][]): Uint8Array {
  return Uint8Array.from(
    values.flatMap(([length, value = 0]) =>
      Array.from({ length }, (_, i) => Math.floor(value / 256 ** i) % 256),
    ),
  );
}
