import { decodeNpy, encodeNpy } from 'omnifft/io';
import { describe, expect, test } from 'vitest';
import { bytesOf, concat, npy, read } from './fixtures.mjs';

const SIX = bytesOf(Float64Array, [1, 2, 3, 4, 5, 6]);

test.each([
  ['<f8', bytesOf(Float64Array, [0.1, -2]), [0.1, -2]],
  ['>f4', bytesOf(Float32Array, [0.5, -2]).swap32(), [0.5, -2]],
  ['<f2', bytesOf(Uint16Array, [0xc100, 1]), [-2.5, 2 ** -24]],
  ['<i2', bytesOf(Int16Array, [16384, -32768]), [0.5, -1]],
  ['|i1', bytesOf(Int8Array, [64, -128]), [0.5, -1]],
  ['|u1', bytesOf(Uint8Array, [192, 0]), [0.5, -1]],
  ['<u2', bytesOf(Uint16Array, [49152, 0]), [0.5, -1]],
  ['>i4', bytesOf(Int32Array, [2 ** 30, -1]).swap32(), [0.5, -(2 ** -31)]],
  ['<i8', bytesOf(BigInt64Array, [7n, -3n]), [7, -3]],
  ['<u8', bytesOf(BigUint64Array, [7n, 2n ** 63n]), [7, 2 ** 63]],
])('dtype %s', async (dtype, data, values) => {
  for (const version of [1, 2, 3]) {
    const file = npy(`'${dtype}'`, '2,', data, { version });
    expect(await read(file, { rate: 10 })).toMatchObject({ samples: values, sampleRate: 10 });
  }
});

test.each([
  ['3, 2', 'False', 2, [1, 2, 3, 4, 5, 6]],
  ['2, 3', 'True', 2, [1, 2, 3, 4, 5, 6]],
  ['2, 3', 'False', 2, [1, 4, 2, 5, 3, 6]],
  ['3, 2', 'True', 2, [1, 4, 2, 5, 3, 6]],
  ['1, 6, 1', 'False', 1, [1, 2, 3, 4, 5, 6]],
])(
  'time is the longer axis of (%s), fortran_order %s',
  async (shape, fortran, channels, samples) => {
    const file = npy("'<f8'", shape, SIX, { fortran });
    expect(await read(file, { rate: 1, pipe: 5 })).toMatchObject({ channels, samples });
  },
);

const TIMED = Array.from({ length: 20 }, (_, i) => (i % 2 ? Math.sin(i) : i));

test.each([
  [npy("'<c32'", '3,', SIX), /its dtype is '<c32'/],
  [npy("'|O'", '3,', SIX), /its dtype is '\|O'/],
  [npy("[('t', '<f8')]", '6,', SIX), /its dtype is structured/],
  [npy("'<f4'", '2, 3, 2', SIX), /shape is \(2, 3, 2\), so which axis is time is unclear/],
  [npy("'<f8'", '2, 2', SIX.subarray(0, 32)), /which axis is time/],
  [npy("'<f8'", '7,', SIX), /truncated: it ends at byte 118, and the shape \(7\) needs 126/],
  [concat(npy("'<f8'", '6,', SIX), SIX), /more follows the array/],
  [npy("'<f8'", 'x', SIX), /no valid 'shape'/],
  [npy("'<f8'", '2,', bytesOf(Float64Array, [0, Infinity])), /sample 2 .* is Infinity/],
  [npy("'<f8'", '10, 2', bytesOf(Float64Array, TIMED)), /channel 1 only rises, as times do/],
  [
    npy("'<f8'", '10, 2', bytesOf(Float64Array, [0, ...TIMED.slice(0, -1)])),
    /channel 2 only rises/,
  ],
])('refuses broken file %#', async (file, message) => {
  await expect(read(file, { rate: 1 })).rejects.toThrow(message);
  await expect(read(file, { rate: 1, pipe: 16 })).rejects.toThrow(message);
});

test('has no rate', async () => {
  expect((await read(npy("'<f8'", '6,', SIX))).sampleRate).toBeUndefined();
});

test.each([
  ['3,', 'False', [1, 2, 3, 4, 5, 6]],
  ['3, 2', 'False', [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]],
  ['2, 3', 'False', [1, 2, 7, 8, 3, 4, 9, 10, 5, 6, 11, 12]],
])('a complex signal of shape (%s)', async (shape, fortran, parts) => {
  const data = bytesOf(
    Float32Array,
    parts.toSorted((a, b) => a - b),
  );
  const { samples } = await read(npy("'<c8'", shape, data, { fortran }), { pipe: 5 });
  expect(samples.flatMap(({ re, im }) => [re, im])).toEqual(parts);
});

describe('as an array', () => {
  test.each([
    ['<i2', bytesOf(Int16Array, [16384, -3]), 'float64', [16384, -3]],
    ['|u1', Buffer.of(200, 0), 'float64', [200, 0]],
    ['|b1', Buffer.of(1, 0), 'float64', [1, 0]],
    ['>i8', bytesOf(BigInt64Array, [1n - 2n ** 53n, 7n]).swap64(), 'float64', [1 - 2 ** 53, 7]],
    ['<f2', bytesOf(Uint16Array, [0xc100, 0x7c00]), 'float32', [-2.5, Infinity]],
    ['>f8', bytesOf(Float64Array, [NaN, -0]).swap64(), 'float64', [NaN, -0]],
    ['>c8', bytesOf(Float32Array, [1, 2, 3, 4]).swap32(), 'complex64', [1, 2, 3, 4]],
  ])('%s keeps its values', (descr, data, dtype, values) => {
    const x = decodeNpy(npy(`'${descr}'`, '2,', data));
    expect([x.dtype, x.shape, [...x.data]]).toEqual([dtype, [2], values]);
  });

  test.each([
    ['3, 1, 2', 'False', SIX, [3, 1, 2], [1, 2, 3, 4, 5, 6]],
    ['3, 1, 2', 'True', SIX, [3, 1, 2], [1, 4, 2, 5, 3, 6]],
    ['', 'False', SIX.subarray(0, 8), [1], [1]],
    ['4, 0', 'True', '', [4, 0], []],
  ])('(%s) with fortran_order %s comes in C order', (lengths, fortran, data, shape, values) => {
    const x = decodeNpy(npy("'<f8'", lengths, data, { fortran }));
    expect([x.shape, [...x.data]]).toEqual([shape, values]);
  });

  test('is written as NumPy writes it', () => {
    const header = "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 3)}".padEnd(117);
    const expected = concat('\x93NUMPY\x01\0\x76\0', header, '\n', SIX);
    const transposed = { data: [1, 4, 2, 5, 3, 6], shape: [2, 3], stride: [1, 2], offset: 0 };
    expect(encodeNpy(transposed)).toEqual(Uint8Array.from(expected));
  });

  test.each([
    [concat('RIFF and so on'), /it is not a \.npy file/],
    [npy("'<f8'", '1, 1, 1, 1, 1, 1, 1, 1, 6', SIX), /at most 8 axes/],
    [npy("'<f8'", '2000000000,', SIX), /truncated/],
  ])('refuses case %#', (file, message) => {
    expect(() => decodeNpy(file)).toThrow(message);
  });
});
