import { decodeSignal } from 'omnifft/io';
import { describe, expect, test } from 'vitest';
import { readRecording } from '../../dist/io/formats.js';
import { Source } from '../../dist/io/source.js';
import { OUTPUT_FORMATS } from '../../dist/io/write-samples.js';
import { wavHeader } from '../../dist/io/wav/write.js';
import { bytesOf, chunk, concat, floatWav, int, read, wav } from './fixtures.mjs';

const VALUES = [-1, -0.5, 0, 0.25, 0.875, -0.125];
const PCM16 = bytesOf(
  Int16Array,
  VALUES.map((value) => value * 32768),
);

describe.each([
  ['a file', undefined],
  ['a pipe', 7],
])('from %s', (_, pipe) => {
  const samples = async (file, options) => (await read(file, { pipe, ...options })).samples;

  test.each([5, 8, 12, 16, 20, 24, 32, 36, 45, 53, 64])('%i-bit PCM', async (bits) => {
    const bytes = Math.ceil(bits / 8);
    const values = [...VALUES, 2 ** (1 - bits), -(2 ** (1 - bits))];
    for (const magic of ['RIFF', 'RIFX', 'RF64', 'BW64']) {
      const stored = values.map((v) => (bytes === 1 ? v + 1 : v) * 2 ** (8 * bytes - 1));
      const data = concat(...stored.map((value) => int(bytes, value, magic === 'RIFX')));
      for (const mask of [undefined, 3]) {
        expect(await samples(wav(data, { bits, magic, mask, channels: 2 }))).toEqual(values);
      }
    }
  });

  test('floats, which may exceed full scale', async () => {
    const single = bytesOf(Float32Array, [1.5, -3]);
    expect(await samples(wav(single, { tag: 3, bits: 32, mask: 4 }))).toEqual([1.5, -3]);
    const swapped = wav(single.swap32(), { tag: 3, bits: 32, magic: 'RIFX' });
    expect(await samples(swapped)).toEqual([1.5, -3]);
    expect(await samples(floatWav([0.1, 1e-300]))).toEqual([0.1, 1e-300]);
  });

  test.each([
    ['µ-law', 7, [0xff, 0xfe, 0x7e, 0xcf, 0x80, 0x00], [0, 8, -8, 924, 32124, -32124]],
    ['A-law', 6, [0xd5, 0x55, 0xc5, 0xe5, 0xaa, 0x2a], [8, -8, 264, 1056, 32256, -32256]],
  ])('%s', async (_, tag, codes, values) => {
    const file = wav(Buffer.from(codes), { tag, bits: 8 });
    expect(await samples(file)).toEqual(values.map((value) => value / 32768));
  });

  test.each([
    ['24 valid bits in 32', { mask: 4, bits: 32, validBits: 24 }],
    ['24 bits in 4 bytes', { bits: 24, bytes: 4 }],
  ])('%s', async (_, options) => {
    const data = bytesOf(Int32Array, [2 ** 30, -256]);
    expect(await samples(wav(data, options))).toEqual([0.5, -(2 ** -23)]);
  });

  test.each([
    [
      'chunks on both sides',
      { before: chunk('bext', Buffer.alloc(603)), after: chunk('LIST', 'a') },
    ],
    ['an odd chunk with no padding', { before: chunk('LIST', 'abc', { pad: 0 }) }],
    ["a chunk that holds the word 'data'", { before: chunk('JUNK', 'data\x02\0\0\0ab') }],
    ['an ID3 tag at the end', { after: 'ID3\x03\0\0\0\0\0\0' }],
    ['chunks of unknown kinds', { after: concat(chunk('abcd', 'odd'), chunk('efgh', 'ab')) }],
    ['a list that is cut short', { after: chunk('LIST', 'INFO', { size: 90 }) }],
    ['an ID3v1 tag', { after: 'TAGtitle'.padEnd(128) }],
    ['zeros at the end', { after: Buffer.alloc(100) }],
    ['RF64 with a chunk at the end', { magic: 'RF64', after: chunk('LIST', 'abcd') }],
    ["ffmpeg's unknown length", { size: 0xffffffff }],
    ["SoX's", { size: 0x7fffeffc, channels: 3 }],
    ["arecord's", { size: 0x80000000 }],
    ['a length that was never filled in', { size: 0 }],
    ['the unknown length of RF64', { size: -1, magic: 'RF64' }],
  ])('%s', async (_, options) => {
    expect(await samples(wav(PCM16, options))).toEqual(VALUES);
  });

  const sized = (riffSize, dataSize) => {
    const file = wav(PCM16, { size: dataSize });
    file.writeUInt32LE(riffSize, 4);
    return file;
  };

  test.each([
    [concat(wav(PCM16), 'Exported by Example 2.0 \xc2\xa9\r\n\0'), /the 29 bytes .* are no chunk/],
    [wav(PCM16, { after: 'text inside the RIFF chunk' }), /from byte 56, are no chunk/],
    [concat(wav(PCM16), Buffer.alloc(9000, 255)), /the 9000 bytes/],
    [concat(wav(PCM16), '\x01\x99\x02\x98\x03\x97\x04\x96\x05'), /the 9 bytes/],
    [sized(48, 56), /promises 56 bytes .* but the RIFF chunk and the file both end after 12/],
    [sized(56, 56), /both end after 12/],
    [sized(48, 0), /gives a length of 0, so the RIFF chunk's 12 bytes were read/],
    [wav(concat(PCM16, 'a')), /in the middle of a frame, at byte 57, and that frame was left out/],
  ])('lengths that disagree, where the file shows which is right: case %#', async (file, note) => {
    const notes = [expect.stringMatching(note)];
    expect(await read(file, { pipe })).toMatchObject({ samples: VALUES, notes });
  });

  test('a wrong RIFF size alone is no matter, but does not excuse a cut', async () => {
    for (const size of [0, 36, 56, 1000]) {
      expect(await read(sized(size, 12), { pipe })).toMatchObject({ samples: VALUES, notes: [] });
    }
    for (const size of [0, 56, 1000])
      await expect(samples(sized(size, 20))).rejects.toThrow(/trunc/);
  });

  test('an empty data chunk is not an unknown length', async () => {
    expect(await samples(wav('', { after: chunk('LIST', 'abcdefgh') }))).toEqual([]);
  });

  test.each([
    [wav(PCM16).subarray(0, 50), /truncated: .* 12 bytes .* after 6 of them, at byte 50/],
    [wav(PCM16).subarray(0, 30), /ends at byte 30, inside the 'fmt ' chunk that starts at byte 12/],
    [wav(PCM16).subarray(0, 36), /ends at byte 36, before any data chunk/],
    [wav(PCM16, { size: 2 }), /ends the samples at byte 46, but what follows is not a chunk/],
    [wav('samples like letters', { bits: 8, size: 2 }), /at byte 46, but what follows is not/],
    [wav('..TAGs are longer', { bits: 8, size: 2 }), /at byte 46, but what follows is not/],
    [
      wav('..abcd\x02\0\0\0and then more', { bits: 8, size: 2 }),
      /at byte 46, but what follows is not/,
    ],
    [
      concat(wav(PCM16, { after: chunk('LIST', 'ab') }), wav(PCM16)),
      /a second WAV file starts at byte 66/,
    ],
    [wav(PCM16, { size: -1 >>> 0, channels: 4 }), /middle of a frame, at byte 56/],
    [concat(wav(PCM16), wav(PCM16)), /a second WAV file starts at byte 56/],
    [wav(PCM16, { tag: 0x11, bits: 4 }), /compressed \(IMA ADPCM\); convert it with `ffmpeg/],
    [wav(PCM16, { channels: 0 }), /0 channels/],
    [wav(PCM16, { rate: 0 }), /sample rate of 0; .* `rate`/],
    [wav(PCM16, { bits: 24, bytes: 2 }), /frames of 2 bytes for 1 × 24-bit PCM/],
    [wav(PCM16, { before: Buffer.alloc(9, 1) }), /expected a chunk at byte 36/],
    [wav(bytesOf(Int32Array, [1, -5]), { bits: 24, bytes: 4 }), /the scale is unknown/],
    [floatWav([0, 0, 0, NaN], { channels: 2 }), /sample 2 of channel 2 \(byte 68\) is NaN/],
    ['fLaC\0\0\0\x22', /it is FLAC/],
    ['', /it is empty/],
  ])('refuses broken file %#', async (file, message) => {
    await expect(samples(file)).rejects.toThrow(message);
  });

  test('ignoreLength reads the whole frames that are there', async () => {
    const options = { ignoreLength: true };
    expect(await samples(wav(PCM16).subarray(0, 51), options)).toEqual(VALUES.slice(0, 3));
    expect(await samples(wav(PCM16, { size: 2 }), options)).toEqual(VALUES);
  });
});

test('a file that is cut anywhere is refused', async () => {
  const file = wav(PCM16, { magic: 'RF64', mask: 3, channels: 2, before: chunk('LIST', 'abc') });
  for (let length = 4; length < file.length; length++) {
    await expect(read(file.subarray(0, length))).rejects.toThrow(/^truncated/);
  }
});

test('a length that has wrapped round at 4 GiB is mended from the size of the file', () => {
  const file = wav(PCM16);
  const source = new Source(file.length + 2 ** 32);
  source.room(file.length).set(file);
  source.supplied(file.length);
  const { frames, notes } = readRecording(source, {}).next().value;
  expect([frames, notes]).toEqual([2 ** 31 + 6, [expect.stringMatching(/overflowed/)]]);
});

test.each([1, 2, 3])('16-bit PCM of %i channels is exact in either precision', async (channels) => {
  const values = Array.from({ length: channels * 33_333 }, (_, i) => ((i * 77) % 65_536) - 32_768);
  const file = wav(bytesOf(Int16Array, values), { channels });
  for (const precision of ['double', 'single']) {
    const { samples } = decodeSignal(file, { precision });
    const stored = samples.transpose().toTypedArray();
    expect(values.every((value, i) => value === 32_768 * stored[i])).toBe(true);
  }
});

test('frames are not split between blocks', async () => {
  const values = Array.from({ length: 3 * 50_000 }, (_, i) => i);
  const { samples } = await read(floatWav(values, { channels: 3 }), { pipe: 9973 });
  expect(samples.join()).toBe(values.join());
});

test('a header turns into RF64 just where RIFF runs out, and keeps its reserved length', async () => {
  const layout = { sampleRate: 48000, channels: 2, format: OUTPUT_FORMATS.s16 };
  const most = Math.floor((2 ** 32 - 1 - 72) / 4);
  const [short, long] = [most, most + 1].map((n) => Buffer.from(wavHeader(layout, n, true)));
  expect([short, long].map((header) => header.toString('latin1', 0, 4))).toEqual(['RIFF', 'RF64']);
  expect(long.length).toBe(wavHeader(layout, undefined, true).length);
  expect(long.readBigUInt64LE(20)).toBe(BigInt(long.length - 8 + 4 * (most + 1)));
  await expect(read(wavHeader(layout, 2 ** 33))).rejects.toThrow(`promises ${2 ** 35} bytes`);
});
