import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { resample } from 'omnifft/signal';
import { beforeEach, expect, test } from 'vitest';
import { integerRatio, resampleBlocks } from '../../dist/cli/analysis/resample.js';
import { assertClose } from '../support/assertions.mjs';
import { bytesOf, floatWav, npy, omnifft, read, sine, temporaryFolder, wav } from './fixtures.mjs';

let at;
beforeEach(() => void (at = temporaryFolder()));

async function convert(content, out, ...flags) {
  writeFileSync(at('in'), content);
  return omnifft('resample', at('in'), at(out), ...flags);
}

const written = (name, options) => read(readFileSync(at(name)), options);

test.each([48000, 8000, 48001])('gives what resample() does, at %i Hz', async (to) => {
  const tones = [440, 1000, 3000].map((frequency) => sine(frequency, 44100, 30_001));
  const frames = tones[0].flatMap((_, i) => tones.map((tone) => tone[i]));
  await convert(floatWav(frames, { rate: 44100, channels: 3, mask: 7 }), 'out.wav', '--to', to);
  const { samples, ...header } = await written('out.wav');
  expect(header).toMatchObject({ sampleRate: to, channels: 3 });
  expect(readFileSync(at('out.wav')).readUInt32LE(40)).toBe(7); // the speakers
  tones.forEach((tone, channel) => {
    const actual = samples.filter((_, i) => i % 3 === channel);
    assertClose(actual, resample(tone, { from: 44100, to }));
  });
});

test.each(['u8', 's16', 's24', 's32', 'f32', 'f64'])('writes %s, and then keeps it', async (f) => {
  const values = [-1, -0.5, 0, 0.25, 0.875];
  await convert(floatWav(values), 'a.wav', '--to', '8k', '--sample-format', f);
  const file = readFileSync(at('a.wav'));
  expect([file.length % 2, file.readUInt32LE(4)]).toEqual([0, file.length - 8]);
  expect((await convert(file, 'b.wav', '--to', 8000)).stdout).toContain(`1 channel, ${f}`);
  expect(readFileSync(at('b.wav'))).toEqual(file);
  await convert(file, 'c.npy', '--to', 8000);
  expect((await written('b.wav')).samples).toEqual(values);
  expect((await written('c.npy', { rate: 1 })).samples).toEqual(values);
});

test.each([
  ['i1', Int8Array, -20],
  ['u1', Uint8Array, 50],
  ['i2', Int16Array, -2047],
  ['u2', Uint16Array, 2047],
  ['u4', Uint32Array, 3e9],
])('an array of %s keeps its dtype and its values', async (dtype, Type, level) => {
  const values = sine(1, 50, 500, 10).map((value) => level + Math.round(value));
  const file = npy(`'<${dtype}'`, '500,', bytesOf(Type, values));
  await convert(file, 'out.npy', '--rate', 100, '--to', 200);
  const out = readFileSync(at('out.npy'));
  expect(out.toString('latin1', 0, 128)).toContain(`'<${dtype}'`);
  const expected = resample(values, { from: 100, to: 200, padMode: 'edge' })
    .toArray()
    .map(Math.round);
  expect([...new Type(Uint8Array.from(out.subarray(128)).buffer)]).toEqual(expected);
});

test.each([
  ['text', (values) => values.join('\n'), 'edge'],
  ['.npy', (values) => npy("'<f8'", '400,', bytesOf(Float64Array, values)), 'edge'],
  ['WAV', floatWav, 'constant'],
])('pads %s in its own way, unless told how', async (_, toFile, usual) => {
  const values = sine(1, 50, 400).map((value) => 1013 + value);
  for (const padMode of [undefined, 'constant', 'edge', 'reflect']) {
    const flags = ['--rate', 10, '--to', 2, ...(padMode ? ['--pad-mode', padMode] : [])];
    expect((await convert(toFile(values), 'out.csv', ...flags)).stderr).toBe('');
    const expected = resample(values, { from: 10, to: 2, padMode: padMode ?? usual });
    assertClose((await written('out.csv')).samples, expected);
  }
});

test.each([
  [10, 2, 'high'],
  [44100, 48001, 'draft'],
  [1, 40, 'low'],
  [300, 1, 'normal'],
  [3, 2, 'perfect'],
])('padded blocks from %i to %i Hz, at %s, join up to resample()', async (from, to, quality) => {
  for (const padMode of ['edge', 'reflect']) {
    for (const frames of [1, 2, 77, 400, Math.ceil((1500 * from) / to) + 1001]) {
      const x = Float64Array.from({ length: 2 * frames }, (_, i) => 5 + Math.sin(i * i));
      const options = { from, to, quality, padMode, channels: 2 };
      async function* blocks() {
        for (let i = 0; i < x.length; i += 106) yield x.subarray(i, i + 106);
      }
      const output = await Readable.from(resampleBlocks(blocks(), options)).toArray();
      assertClose(
        output.flatMap((block) => [...block]),
        resample(x, options),
      );
    }
  }
});

test('clips rather than wraps, and says so', async () => {
  const flags = ['--to', 8000, '--sample-format', 's16'];
  const { stderr } = await convert(floatWav([2, -2, 0.5]), 'out.wav', ...flags);
  expect(stderr).toMatch(/2 samples were clipped/);
  expect((await written('out.wav')).samples).toEqual([32767 / 32768, -1, 0.5]);
});

test('converts slow columns, and keeps their names from being formulas', async () => {
  const rows = sine(1, 50, 1000).map((value, i) => `${i},${value}`);
  await convert(`minutes,=1+1\n${rows.join('\n')}`, 'out.csv', '--to', '1/90');
  const { sampleRate, samples, names } = await written('out.csv');
  expect([sampleRate, samples.length, names]).toEqual([1 / 90, 667, ["'=1+1"]]);
  assertClose(samples.slice(250, 400), sine(1.5, 50, 400).slice(250), 1e-6);
});

test.each([
  [1 / 60, 1 / 90, { from: 3, to: 2 }],
  [12345.6, 8000, { from: 1929, to: 1250 }],
  [0.1, 0.3, { from: 1, to: 3 }],
])('%d Hz to %d Hz is a ratio of integers', (from, to, ratio) => {
  expect(integerRatio(from, to)).toEqual(ratio);
});

test.each([
  ['out.mp3', ['--to', 8000], /cannot write \.mp3/],
  ['out.wav', ['--to', 8000, '--pad-mode', 'wrap'], /reflect, constant, edge/],
  ['out.wav', [], /required option '--to/],
  ['out.wav', ['--to', 0.5], /a WAV cannot have a rate of 0.5 Hz/],
  ['out.wav', ['--to', 1e12], /--to: expected at most/],
  ['out.npy', ['--to', 8000, '--sample-format', 's24'], /no 24-bit type/],
])('refuses %s %j', async (out, flags, message) => {
  const result = await convert(wav(bytesOf(Int16Array, [1, 2])), out, ...flags);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(readdirSync(at())).toEqual(['in']);
});

test('a fault late in the input leaves the old output as it was', async () => {
  writeFileSync(at('out.wav'), 'old');
  const broken = floatWav([...sine(1, 50, 200_000), NaN]);
  expect((await convert(broken, 'out.wav', '--to', 4000)).status).toBe(3);
  expect(readdirSync(at()).sort()).toEqual(['in', 'out.wav']);
  expect(readFileSync(at('out.wav'), 'utf8')).toBe('old');
});

test('a bad sample among interleaved ones is told by its place', async () => {
  const file = floatWav([0, 0, 0, 0, 0, NaN, 0, 0], { channels: 2 });
  const { stderr } = await convert(file, 'out.wav', '--to', 4000);
  expect(stderr).toContain(`sample 3 of channel 2 (byte ${file.length - 24}) is NaN`);
});

test.each(['False', 'True'])('keeps complex channels apart (fortran_order: %s)', async (order) => {
  const stored =
    order === 'True' ? [1, 2, 5, 6, 9, 0, 3, 4, 7, 8, 1, 2] : [1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2];
  const file = npy("'<c16'", '3, 2', bytesOf(Float64Array, stored));
  file.write(order.padEnd(5), file.indexOf('False'));
  await convert(file, 'out.csv', '--rate', 1, '--to', 1);
  expect(readFileSync(at('out.csv'), 'utf8')).toContain('\n0,1,2,3,4\n1,5,6,7,8\n2,9,0,1,2\n');
});
