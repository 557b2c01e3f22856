// Files are built here byte by byte, with none of the package's own writers.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decodeSignal, openSignal } from 'omnifft/io';
import { onTestFinished } from 'vitest';

/** Gives the path of a name in a folder that lasts as long as the test. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'omnifft-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return (name = '') => join(folder, name);
}

/** Bytes as a stream, in pieces of `step`. */
export async function* piecesOf(bytes, step) {
  for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
}

/** Reads a whole file, with its samples interleaved. With `pipe`, it comes in pieces of that size. */
export async function read(content, { pipe, ...options } = {}) {
  const bytes = Buffer.from(content);
  const signal = pipe
    ? await openSignal(piecesOf(bytes, pipe), options)
    : decodeSignal(bytes, options);
  const samples = [];
  for await (const block of pipe ? signal : [signal.samples]) {
    const rows = options.mono ? [block.toArray()] : block.toArray();
    rows[0].forEach((_, i) => rows.forEach((row) => samples.push(row[i])));
  }
  const { sampleRate, channelNames: names, notes } = signal;
  return {
    samples,
    sampleRate,
    names,
    notes,
    channels: names.length,
    frames: samples.length / names.length,
  };
}

export function sine(frequency, rate, length, amplitude = 1) {
  return Array.from(
    { length },
    (_, i) => amplitude * Math.sin((2 * Math.PI * frequency * i) / rate),
  );
}

export function int(bytes, value, bigEndian = false) {
  const hex = BigInt.asUintN(8 * bytes, BigInt(value)).toString(16);
  const buffer = Buffer.from(hex.padStart(2 * bytes, '0'), 'hex');
  return bigEndian ? buffer : buffer.reverse();
}

export const bytesOf = (Type, values) => Buffer.from(Type.from(values).buffer);

export const concat = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));

export function chunk(id, body, { size = body.length, bigEndian, pad = body.length % 2 } = {}) {
  return concat(id, int(4, size, bigEndian), body, Buffer.alloc(pad));
}

export function wav(data, options = {}) {
  const { tag = 1, channels = 1, rate = 8000, bits = 16, bytes = Math.ceil(bits / 8) } = options;
  const { magic = 'RIFF', before = '', after = '', mask, validBits = bits, size } = options;
  const bigEndian = magic === 'RIFX';
  const field = (length, value) => int(length, value, bigEndian);
  const guid = [field(4, tag), field(2, 0), field(2, 16), Buffer.from('800000aa00389b71', 'hex')];
  const fmt = concat(
    field(2, mask === undefined ? tag : 0xfffe),
    field(2, channels),
    field(4, rate),
    field(4, rate * channels * bytes),
    field(2, channels * bytes),
    field(2, bits),
    ...(mask === undefined ? [] : [field(2, 22), field(2, validBits), field(4, mask), ...guid]),
  );
  const isLong = magic.endsWith('64');
  const body = concat(
    chunk('fmt ', fmt, { bigEndian }),
    before,
    chunk('data', data, { size: isLong ? -1 : size, bigEndian }),
    after,
  );
  if (!isLong) {
    const riffSize = Math.min(4 + body.length - data.length + (size ?? data.length), 2 ** 32 - 1);
    return concat(magic, field(4, riffSize), 'WAVE', body);
  }
  const ds64 = concat(int(8, 40 + body.length), int(8, size ?? data.length), int(12, 0));
  return concat(magic, int(4, -1), 'WAVE', chunk('ds64', ds64), body);
}

export const floatWav = (values, options) =>
  wav(bytesOf(Float64Array, values), { tag: 3, bits: 64, ...options });

export function npy(descr, shape, data, { fortran = 'False', version = 1 } = {}) {
  const header = `{'descr': ${descr}, 'fortran_order': ${fortran}, 'shape': (${shape}), }  \n`;
  const size = int(version === 1 ? 2 : 4, header.length);
  return concat('\x93NUMPY', [version, 0], size, header, data);
}
