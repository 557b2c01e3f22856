import { readFileSync, writeFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { melSpectrogram } from 'omnifft/audio';
import { beforeEach, expect, test } from 'vitest';
import { Overview } from '../../dist/cli/analysis/spectrogram.js';
import { assertClose } from '../support/assertions.mjs';
import { floatWav, omnifft, sine, temporaryFolder } from './fixtures.mjs';

/** 1 kHz and then 3 kHz, for 20 s each: several blocks, and more frames than a plot has columns. */
const STEPS = [...sine(1000, 8000, 160_000, 0.5), ...sine(3000, 8000, 160_000, 0.005)];

let at;
beforeEach(() => void (at = temporaryFolder()));

function spectrogram(samples, ...flags) {
  writeFileSync(at('in.wav'), floatWav(samples));
  return omnifft('spectrogram', at('in.wav'), ...flags);
}

/** The colour index of each row, top first, at a fraction of the picture's width. */
function pixelColumn(svg, fraction) {
  const png = Buffer.from(/base64,([^"]+)/.exec(svg)[1], 'base64');
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const rows = inflateSync(png.subarray(png.indexOf('IDAT') + 4));
  return Array.from({ length: height }, (_, y) => rows[y * (width + 1) + 1 + ~~(fraction * width)]);
}

test('CSV gives the amplitude at each time and frequency', async () => {
  await spectrogram(STEPS, '--csv', at('a.csv'), '--frame-length', 8, '--hop', 40_000);
  const [header, ...lines] = readFileSync(at('a.csv'), 'utf8').trim().split('\n');
  expect(header).toBe('time (s),0 Hz,1000 Hz,2000 Hz,3000 Hz,4000 Hz');
  const rows = lines.map((line) => line.split(',').map(Number));
  expect(rows.map(([time]) => time)).toEqual([0, 5, 10, 15, 20, 25, 30, 35, 40]);
  expect(rows[1][2]).toBeCloseTo(0.5, 9);
  expect(rows[7][4]).toBeCloseTo(0.005, 9);
});

test('the plot puts each tone at its time, frequency and colour', async () => {
  await spectrogram(STEPS, '--plot', at('a.svg'), '--frame-length', 128);
  const svg = readFileSync(at('a.svg'), 'utf8');
  for (const label of ['Time (s)', 'Frequency (kHz)', 'Amplitude (dBFS)']) {
    expect(svg).toContain(`>${label}</text>`);
  }
  for (const [fraction, frequency, amplitude] of [
    [0.49, 1000, 0.5],
    [0.51, 3000, 0.005],
  ]) {
    const column = pixelColumn(svg, fraction);
    const brightest = Math.max(...column);
    const row = (column.indexOf(brightest) + column.lastIndexOf(brightest) + 1) / 2;
    expect(4000 * (1 - row / column.length)).toBeCloseTo(frequency, -1);
    expect(-85 + (80 * brightest) / 255).toBeCloseTo(20 * Math.log10(amplitude), 0);
  }
});

const toMel = (hertz) => 2595 * Math.log10(1 + hertz / 700);

test('mel CSV has the bands of melSpectrogram, as amplitudes under their centres', async () => {
  const tone = sine(1000, 8000, 4000, 0.5);
  const flags = [
    '--mels',
    30,
    '--frame-length',
    256,
    '--min-frequency',
    100,
    '--max-frequency',
    '3k',
  ];
  expect((await spectrogram(tone, '--csv', at('a.csv'), ...flags)).stdout).toMatch(/30 mel bands/);
  const lines = readFileSync(at('a.csv'), 'utf8').trim().split('\n');
  const [centres, ...rows] = lines.map((line) => line.split(',').slice(1).map(parseFloat));
  const step = (toMel(3000) - toMel(100)) / 31;
  assertClose(
    centres.map(toMel),
    Array.from({ length: 30 }, (_, i) => toMel(100) + (i + 1) * step),
  );
  expect(Math.hypot(...rows[20])).toBeCloseTo(0.5, 9);
  const { data } = melSpectrogram(tone, {
    ...{ sampleRate: 8000, frameLength: 256, hop: 64, padMode: 'reflect' },
    ...{ mels: 30, minFrequency: 100, maxFrequency: 3000, scale: 'htk', norm: 'none' },
  });
  // The squares of a Hann window add up to 3/8 of its length.
  assertClose(
    rows.flat(),
    data.map((power) => Math.sqrt((4 * power) / (256 * 96))),
  );
});

test('the mel plot puts a tone and its tick at the same height', async () => {
  await spectrogram(STEPS, '--plot', at('a.svg'), '--mel');
  const svg = readFileSync(at('a.svg'), 'utf8');
  const column = pixelColumn(svg, 0.25);
  const brightest = Math.max(...column);
  const row = (column.indexOf(brightest) + column.lastIndexOf(brightest) + 1) / 2;
  const expected = column.length * (1 - toMel(1000) / toMel(4000));
  expect(Math.abs(row - expected)).toBeLessThan(column.length / 128);
  const top = Number(/<image[^>]* y="([\d.]+)"/.exec(svg)[1]);
  const baseline = Number(/ y="([\d.]+)"[^>]*>1k</.exec(svg)[1]);
  expect(baseline - 4 - top).toBeCloseTo(expected, 0);
});

test('too many mel bands are refused, and as many as advised all hold a bin', async () => {
  const click = Array.from({ length: 256 }, (_, i) => Number(i === 128));
  const flags = ['--csv', at('a.csv'), '--frame-length', 128, '--hop', 128, '--mels'];
  const { status, stderr } = await spectrogram(click, ...flags, 128);
  expect(status).toBe(2);
  await spectrogram(click, ...flags, /pass --mels (\d+) or less/.exec(stderr)[1]);
  const bands = readFileSync(at('a.csv'), 'utf8').split('\n')[2].split(',').slice(1);
  expect(Math.min(...bands)).toBeGreaterThan(0);
});

test.each([
  [['--mel', '--log-frequency'], /cannot be used with/],
  [['--mels', 2, '--log-frequency'], /cannot be used with/],
  [['--mel', '--raw', 'cu8', '--rate', 8000], /--mel is for real signals/],
])('refuses %j', async (flags, message) => {
  const result = await spectrogram(sine(1, 8, 64), '--csv', at('a.csv'), ...flags);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test('one loud frame and bin in a long signal keeps its level and place', () => {
  const overview = new Overview([0, 5, 10], 10);
  const click = Float64Array.of(0, 0, 0, 0, 0, 0, 0, 9, 0, 0, 0);
  for (let i = 0; i < 10_000; i++) overview.add(i === 7500 ? click : new Float64Array(11));
  const picture = overview.picture(10_000).map((column) => [...column]);
  expect(picture).toEqual(Array.from({ length: 10 }, (_, x) => [0, x === 7 ? 9 : 0]));
});

test.each([[[0, 0, 0, 0]], [[1, -1]], [[1, 5, 2]]])('draws %j', async (samples) => {
  for (const flags of [[], ['--log-frequency'], ['--mel']]) {
    expect((await spectrogram(samples, '--plot', at('a.svg'), ...flags)).status).toBe(0);
    expect(readFileSync(at('a.svg'), 'utf8').replace(/href=".*"/g, '')).not.toMatch(/NaN|Infinity/);
  }
});

test('needs an output, and a frame that fits', async () => {
  expect((await spectrogram([1, 2])).stderr).toMatch(/say what to write: --plot/);
  const { stderr } = await spectrogram([1, 2], '--csv', at('a'), '--frame-length', 4);
  expect(stderr).toMatch(/--frame-length 4: .* has 2 samples/);
});
