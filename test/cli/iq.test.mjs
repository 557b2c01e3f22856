import { readFileSync, writeFileSync } from 'node:fs';
import { decodeNpy } from 'omnifft/io';
import { beforeEach, expect, test } from 'vitest';
import { hertz } from '../../dist/cli/options.js';
import { bytesOf, floatWav, npy, omnifft, read, temporaryFolder } from './fixtures.mjs';

/** At 2 MHz: 0.4 at -250 kHz, and 0.2 at +625 kHz. */
const parts = (length) =>
  Array.from({ length }, (_, i) =>
    [Math.cos, Math.sin].map((f) => 0.4 * f((-Math.PI * i) / 4) + 0.2 * f((5 * Math.PI * i) / 8)),
  ).flat();
const IQ = parts(512);
const WAV = floatWav(IQ, { channels: 2, rate: 2e6 });

let at;
beforeEach(() => void (at = temporaryFolder()));

function run(command, name, content, ...flags) {
  writeFileSync(at(name), content);
  return omnifft(command, at(name), ...flags);
}

const peaksOf = async (...args) =>
  JSON.parse((await run('spectrum', ...args, '--json')).stdout).peaks;
const peak = (frequency, amplitude) => ({ frequency, amplitude: expect.closeTo(amplitude, 2) });
const csv = (name) =>
  readFileSync(at(name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));

test.each([
  ['a.npy', npy("'<c16'", '512,', bytesOf(Float64Array, IQ)), []],
  ['b.npy', npy("'<f4'", '512, 2', bytesOf(Float32Array, IQ)), ['--iq']],
  ['a.wav', WAV, ['--iq']],
  ['a.csv', IQ.map((v, i) => `${v.toFixed(5)}${i % 2 ? '\n' : ','}`).join(''), ['--iq']],
  [
    'a.cu8',
    bytesOf(
      Uint8Array,
      IQ.map((v) => Math.round(127.5 * (v + 1))),
    ),
    [],
  ],
  [
    'a.bin',
    bytesOf(
      Int16Array,
      IQ.map((v) => 32768 * v),
    ),
    ['--raw', 'cs16'],
  ],
  ['a.cfile', bytesOf(Float32Array, IQ), []],
])('%s has a spectrum of two sides', async (name, content, flags) => {
  for (const method of [[], ['--average', 64]]) {
    const peaks = await peaksOf(name, content, '--rate', '2M', '--peaks', 2, ...flags, ...method);
    expect(peaks).toEqual([peak(-250e3, 0.4), peak(625e3, 0.2)]);
  }
});

test('--center-frequency moves every frequency, and the band goes by those', async () => {
  const flags = ['--iq', '--center-frequency', '1.09G', '--peaks', 1, '--plot', at('a.svg')];
  expect(await peaksOf('a', WAV, ...flags)).toEqual([peak(1089.75e6, 0.4)]);
  expect(readFileSync(at('a.svg'), 'utf8')).toContain('>1089.75 MHz</text>');
  expect(await peaksOf('a', WAV, ...flags, '--min-frequency', '1090M')).toEqual([
    peak(1090.625e6, 0.2),
  ]);
  expect(await peaksOf('a', WAV, '--iq', '--max-frequency', '-100k')).toEqual([peak(-250e3, 0.4)]);
});

test.each([
  [4, [-1e6, -5e5, 0, 5e5]],
  [5, [-8e5, -4e5, 0, 4e5, 8e5]],
])('%i samples have bins at %j', async (length, frequencies) => {
  await run(
    'spectrum',
    'a',
    floatWav(parts(length), { channels: 2, rate: 2e6 }),
    '--iq',
    '--csv',
    at('b'),
  );
  expect(
    csv('b')
      .slice(1)
      .map(([frequency]) => +frequency),
  ).toEqual(frequencies);
});

test('a carrier at the centre is not removed in silence', async () => {
  const file = floatWav(
    IQ.map((v) => v + 1),
    { channels: 2 },
  );
  expect((await run('spectrum', 'a', file, '--iq')).stderr).toMatch(/of 1.41421, is at the centre/);
});

test('a spectrogram has two sides', async () => {
  const flags = ['--iq', '--frame-length', 16, '--window', 'none', '--center-frequency', '100M'];
  await run('spectrogram', 'a', WAV, ...flags, '--csv', at('b'), '--plot', at('c.svg'));
  const [header, ...frames] = csv('b');
  expect([header.length, header[1], header[16]]).toEqual([17, '99000000 Hz', '100875000 Hz']);
  const expected = { '99750000 Hz': 0.4, '100625000 Hz': 0.2 };
  header
    .slice(1)
    .forEach((name, i) => expect(+frames[9][i + 1]).toBeCloseTo(expected[name] ?? 0, 9));
  expect(readFileSync(at('c.svg'), 'utf8')).toContain('>Frequency (MHz)</text>');
});

test('resampling keeps I and Q', async () => {
  const file = bytesOf(
    Int16Array,
    IQ.map((v) => 32768 * v),
  );
  for (const out of ['b.npy', 'b.wav'])
    await run('resample', 'a.cs16', file, at(out), '--rate', '2M', '--to', '1M');
  const x = decodeNpy(readFileSync(at('b.npy')));
  const expected = { re: expect.closeTo(0, 3), im: expect.closeTo(-0.4, 3) };
  expect([x.dtype, x.shape, x.get(129)]).toEqual(['complex64', [256], expected]);
  expect((await read(readFileSync(at('b.wav')), { iq: true })).samples[129]).toEqual(expected);
});

test.each([
  [['--center-frequency', '1M'], /--center-frequency is for I\/Q/],
  [['--iq', '--log-frequency'], /cannot show 0 Hz or less/],
  [['--iq', '--channel', 2], /--channel 2: it has only 1/],
  [
    ['--iq', '--min-frequency', '1M'],
    /leave under two bins: they run from -1000000 Hz to 996094 Hz/,
  ],
  [['--rate', '2m'], /Write M for millions/],
])('refuses %j', async (flags, message) => {
  const stderr = expect.stringMatching(message);
  expect(await run('spectrum', 'a', WAV, ...flags)).toMatchObject({ status: 2, stderr });
});

test('rates take k, M and G', () => {
  const texts = ['44.1k', '8KHZ', '2.4M', '2.048MHz', '1.09G', '1/60'];
  expect(texts.map(hertz)).toEqual([44_100, 8000, 2.4e6, 2.048e6, 1.09e9, 1 / 60]);
});
