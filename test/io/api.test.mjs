import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { array, complex } from 'omnifft';
import * as io from 'omnifft/io';
import { describe, expect, test } from 'vitest';
import { coded } from '../support/assertions.mjs';
import { root } from '../support/process.mjs';
import { bytesOf, floatWav, npy, piecesOf, read, sine, temporaryFolder, wav } from './fixtures.mjs';

const { decodeSignal, encodeSignal, openSignal, readSignal, writeSignal } = io;

const STEREO = wav(bytesOf(Int16Array, [16384, 8192, -16384, 0, 0, 4096]), { channels: 2 });
const ROWS = [
  [0.5, -0.5, 0],
  [0.25, 0, 0.125],
];
const LONG = floatWav(sine(1, 50, 3 * 50_000), { channels: 3 });

const throwing = (code, message) =>
  expect.objectContaining({ ...coded(code), message: expect.stringMatching(message) });

test('exports these functions and no more', () => {
  expect(
    Object.keys(io)
      .filter((name) => name !== 'default')
      .sort()
      .join(' '),
  ).toBe('decodeNpy decodeSignal encodeNpy encodeSignal openSignal readSignal writeSignal');
});

test("the functions on bytes use nothing of Node's", () => {
  const folder = join(root, 'dist/io');
  const files = new Set([join(folder, 'portable.js')]);
  for (const file of files) {
    const code = fs.readFileSync(file, 'utf8').replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, '');
    expect(code, file).not.toMatch(/\bBuffer\b|\bprocess\b|require\("[^.]/);
    for (const [, path] of code.matchAll(/require\("(.+?)"\)/g)) {
      const next = `${join(dirname(file), path)}.js`;
      if (next.startsWith(folder)) files.add(next);
    }
  }
  expect(files.size).toBeGreaterThan(30);
});

describe('decodeSignal', () => {
  test('gives [channels, frames]', () => {
    const { samples, ...rest } = decodeSignal(STEREO);
    expect([samples.dtype, samples.toArray()]).toEqual(['float64', ROWS]);
    expect(rest).toEqual({ sampleRate: 8000, channelNames: ['channel 1', 'channel 2'], notes: [] });
  });

  test.each([
    [{ channel: 2 }, 'float64', [ROWS[1]], ['channel 2']],
    [{ channel: 2, mono: true }, 'float64', ROWS[1], ['channel 2']],
    [{ mono: true, precision: 'single' }, 'float32', [0.375, -0.25, 0.0625], ['mix']],
    [{ iq: true }, 'complex128', [ROWS[0].map((re, i) => ({ re, im: ROWS[1][i] }))], ['channel 1']],
    [
      { iq: false, interpolate: true, rate: undefined },
      'float64',
      ROWS,
      ['channel 1', 'channel 2'],
    ],
  ])('with %j', (options, dtype, values, names) => {
    const { samples, channelNames } = decodeSignal(STEREO, options);
    expect([samples.dtype, samples.toArray(), channelNames]).toEqual([dtype, values, names]);
  });

  test('takes any view or buffer, at any alignment, and leaves it alone', () => {
    const padded = Uint8Array.from([7, ...STEREO, 7]);
    const views = [padded.subarray(1, -1), new DataView(padded.buffer, 1, STEREO.length)];
    for (const bytes of [...views, Uint8Array.from(STEREO).buffer]) {
      expect(decodeSignal(bytes).samples.toArray()).toEqual(ROWS);
    }
    const row = Buffer.from('1,5,2,7');
    expect([decodeSignal(row).samples.toArray(), String(row)]).toEqual([[[1, 5, 2, 7]], '1,5,2,7']);
  });

  test.each([
    [[1, -1], /cancel in the mix, which is silent; read one alone with `channel`/],
    [[1, -0.9], /cancel in the mix, which is 26 dB weaker/],
    [[1, -0.5, -0.5], /cancel/],
    [[1, 1]],
    [[1, 0]],
    [[0, 0]],
  ])('says if channels with the gains %j cancel', async (gains, note) => {
    const frames = sine(1, 50, 500).flatMap((v) => gains.map((gain) => 1e6 + gain * v));
    const file = floatWav(frames, { channels: gains.length });
    for (const pipe of [undefined, 999]) {
      const { notes } = await read(file, { mono: true, pipe });
      expect(notes).toEqual(note ? [expect.stringMatching(note)] : []);
    }
  });

  test.each([
    ['cu8', Uint8Array, [255, 0], [1, -1]],
    ['cs8', Int8Array, [64, -128], [0.5, -1]],
    ['cs16', Int16Array, [16384, -8192], [0.5, -0.25]],
    ['cf32', Float32Array, [1.5, -2], [1.5, -2]],
  ])('reads raw %s', async (raw, Type, stored, [re, im]) => {
    const file = bytesOf(Type, [...stored, ...stored.toReversed()]);
    const samples = [
      { re, im },
      { re: im, im: re },
    ];
    for (const pipe of [undefined, 3]) {
      expect(await read(file, { raw, pipe })).toMatchObject({ samples, sampleRate: undefined });
      await expect(read(file.subarray(1), { raw, pipe })).rejects.toThrow(`inside a ${raw} sample`);
    }
  });

  test('finds two columns for I and Q', async () => {
    const samples = [
      { re: 1, im: 5 },
      { re: 7, im: 2 },
    ];
    const expected = { samples, sampleRate: 1, names: ['I + j Q'] };
    expect(await read('t_s,I,Q\n0,1,5\n1,7,2', { iq: true })).toMatchObject(expected);
  });

  test.each([
    ['a.wav', {}, 'INVALID', /bytes: expected a Uint8Array .*; readSignal takes a path/],
    [STEREO, { chanel: 1 }, 'INVALID', /did you mean 'channel'/],
    [STEREO, { channel: 0 }, 'INVALID', /channel: expected an integer of at least 1/],
    [STEREO, { column: [] }, 'INVALID', /column: expected a name, or a position/],
    [STEREO, { delimiter: 'ab' }, 'INVALID', /delimiter: expected 'tab'/],
    [STEREO, { channel: 3 }, 'INVALID', /`channel: 3`: it has only 2/],
    [STEREO, { skip: 0 }, 'INVALID', /`skip` does not apply to this input, a WAV file/],
    [LONG, { iq: true }, 'INVALID', /`iq` needs two channels or columns, but it has 3/],
    [STEREO.subarray(0, 50), {}, 'FORMAT', /^truncated: .*`ignoreLength: true`/],
    [Buffer.from('OggS'), {}, 'FORMAT', /it is Ogg, .* `ffmpeg -i FILE out.wav`/],
    [floatWav([1e99]), { precision: 'single' }, 'FORMAT', /1e\+99, which needs `precision/],
    [
      floatWav([1e99, 0], { channels: 2 }),
      { precision: 'single', iq: true },
      'FORMAT',
      /need `precision/,
    ],
    [Buffer.from('1e99'), { precision: 'single' }, 'FORMAT', /need `precision: 'double'`/],
  ])('refuses case %#', (bytes, options, code, message) => {
    expect(() => decodeSignal(bytes, options)).toThrow(throwing(code, message));
  });
});

describe('encodeSignal', () => {
  const text = (signal) => new TextDecoder().decode(encodeSignal(signal, { format: 'csv' }));

  test('writes the bytes that a WAV has', () => {
    const file = encodeSignal({ samples: ROWS, sampleRate: 8000 }, { sampleFormat: 's16' });
    expect(file).toEqual(Uint8Array.from(STEREO));
  });

  test('keeps the precision of the samples, unless told otherwise', () => {
    const bits = (samples) => encodeSignal({ samples, sampleRate: 1 })[34];
    expect([bits(Float32Array.of(1)), bits([0.1])]).toEqual([32, 64]);
    const clipped = encodeSignal({ samples: [2, -2, 0], sampleRate: 1 }, { sampleFormat: 'u8' });
    expect([...clipped.subarray(44)]).toEqual([255, 0, 128, 0]);
  });

  test('writes CSV with names, and with times if there is a rate', () => {
    expect(text({ samples: ROWS, sampleRate: 2, channelNames: ['a,b', '=1'] })).toBe(
      `time (s),"a,b",'=1\n0,0.5,0.25\n0.5,-0.5,0\n1,0,0.125\n`,
    );
    expect(text({ samples: complex([1], [2]) })).toBe('channel 1 I,channel 1 Q\n1,2\n');
  });

  test.each([
    [[1, 2], {}, /signal: expected \{ samples, sampleRate \}/],
    [{ samples: [1] }, {}, /sampleRate: expected a positive number/],
    [{ samples: [1], sampleRate: 0.5 }, {}, /a WAV cannot have a rate of 0.5 Hz/],
    [{ samples: [1, NaN], sampleRate: 1 }, {}, /a finite number at frame 1, got NaN/],
    [{ samples: [1e99], sampleRate: 1 }, { sampleFormat: 'f32' }, /too large for 32-bit floats/],
    [{ samples: [[[1]]], sampleRate: 1 }, {}, /samples: expected \[frames\], or \[channels/],
    [{ samples: [1] }, { format: 'mp3' }, /format: expected one of/],
    [{ samples: [1] }, { format: 'csv', sampleFormat: 's16' }, /does not apply to CSV/],
    [{ samples: [1], channelNames: [] }, { format: 'csv' }, /channelNames: expected a string/],
    [{ samples: complex([1], [2]) }, { format: 'npy', sampleFormat: 's16' }, /no complex integers/],
  ])('refuses case %#', (signal, options, message) => {
    expect(() => encodeSignal(signal, options)).toThrow(throwing('INVALID', message));
  });
});

describe('readSignal and openSignal', () => {
  test('give what decodeSignal does, from a path, a URL or a stream', async () => {
    const path = temporaryFolder()('a');
    fs.writeFileSync(path, LONG);
    const expected = Buffer.from(decodeSignal(LONG, { mono: true }).samples.data.buffer);
    const { samples } = await readSignal(pathToFileURL(path), { mono: true });
    expect(expected.equals(Buffer.from(samples.data.buffer))).toBe(true);
    const stream = () => fs.createReadStream(path);
    for (const origin of [() => path, stream, () => Readable.toWeb(stream())]) {
      const reader = await openSignal(origin(), { mono: true });
      expect(reader).toMatchObject({ sampleRate: 8000, frames: 50_000, channelNames: ['mix'] });
      const blocks = await Readable.from(reader).toArray();
      expect(blocks.length).toBeGreaterThan(1);
      expect(
        expected.equals(Buffer.concat(blocks.map(({ data }) => Buffer.from(data.buffer)))),
      ).toBe(true);
    }
  });

  test('the promise can be iterated too', async () => {
    const blocks = [];
    for await (const block of openSignal(piecesOf(STEREO, 5))) blocks.push(block.toArray());
    expect(blocks).toEqual([ROWS]);
  });

  test('a stream is closed after a break, by close() and on an error', async () => {
    const streams = [LONG, LONG, Buffer.alloc(99, 'fLaC')].map((b) =>
      Readable.from(piecesOf(b, 50)),
    );
    const blocks = (await openSignal(streams[0]))[Symbol.asyncIterator]();
    await blocks.next();
    await blocks.return();
    await (await openSignal(streams[1])).close();
    await expect(openSignal(streams[2])).rejects.toMatchObject(coded('FORMAT', /FLAC/));
    expect(streams.map(({ destroyed }) => destroyed)).toEqual([true, true, true]);
  });

  test("a raw file is known by its extension, unless it is a WAV's", async () => {
    const at = temporaryFolder();
    fs.writeFileSync(at('a.CS8'), Buffer.of(64, 32));
    fs.writeFileSync(at('b.cs16'), STEREO);
    expect((await readSignal(at('a.CS8'))).samples.toArray()).toEqual([[{ re: 0.5, im: 0.25 }]]);
    expect((await readSignal(at('b.cs16'))).samples.toArray()).toEqual(ROWS);
  });

  test("errors name the file, and the system's keep their codes", async () => {
    const at = temporaryFolder();
    fs.writeFileSync(at('a'), '');
    fs.writeFileSync(at('b'), npy("'<f8'", '1,', bytesOf(Float64Array, [NaN])));
    await expect(readSignal(at('a'))).rejects.toEqual(throwing('FORMAT', /a: it is empty$/));
    const blocks = Readable.from(openSignal(at('b'))).toArray();
    await expect(blocks).rejects.toEqual(throwing('FORMAT', /b: sample 1 .* is NaN$/));
    await expect(readSignal(at('none'))).rejects.toMatchObject({ code: 'ENOENT' });
    await expect(readSignal(STEREO)).rejects.toEqual(throwing('INVALID', /see decodeSignal/));
    await expect(openSignal(STEREO)).rejects.toEqual(throwing('INVALID', /decodeSignal takes/));
    await expect(openSignal(Readable.from(['1']))).rejects.toEqual(throwing('INVALID', /encoding/));
  });
});

describe('writeSignal', () => {
  const signal = { samples: array(ROWS), sampleRate: 8000 };

  test.each([
    ['a.WAV', undefined, 'wav'],
    ['a.csv', undefined, 'csv'],
    ['a.npy', undefined, 'npy'],
    ['a', undefined, 'wav'],
    ['a.dat', { format: 'csv' }, 'csv'],
  ])('writes %s with %j as %s', async (name, options, format) => {
    const at = temporaryFolder();
    await writeSignal(at(name), signal, options);
    expect(Uint8Array.from(fs.readFileSync(at(name)))).toEqual(encodeSignal(signal, { format }));
    expect(fs.readdirSync(at())).toEqual([name]);
  });

  test('leaves the old file if it fails', async () => {
    const at = temporaryFolder();
    fs.writeFileSync(at('a.wav'), 'old');
    const samples = new Float64Array(200_000).fill(NaN, -1);
    await expect(writeSignal(at('a.wav'), { samples, sampleRate: 1 })).rejects.toThrow(/NaN/);
    await expect(writeSignal(at('a.mp3'), signal)).rejects.toThrow(/cannot write \.mp3/);
    expect([fs.readdirSync(at()), fs.readFileSync(at('a.wav'), 'utf8')]).toEqual([
      ['a.wav'],
      'old',
    ]);
  });

  test.skipIf(process.platform === 'win32')('keeps a link and the permissions', async () => {
    const at = temporaryFolder();
    fs.writeFileSync(at('a'), 'old');
    fs.chmodSync(at('a'), 0o660);
    fs.symlinkSync('a', at('link'));
    await writeSignal(at('link'), signal);
    expect((await readSignal(at('a'))).samples.toArray()).toEqual(ROWS);
    expect(fs.statSync(at('a')).mode & 0o777).toBe(0o660);
  });
});
