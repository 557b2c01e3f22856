import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { rfft } from 'omnifft';
import { beforeEach, describe, expect, test } from 'vitest';
import { availableBackends } from '../support/backends.mjs';
import { floatWav, omnifft, read, sine, temporaryFolder } from './fixtures.mjs';

const LOW = sine(50, 1000, 1000, 0.5);
const HIGH = sine(120, 1000, 1000, 0.2);
const TONES = LOW.map((value, i) => 3 + value + HIGH[i]);

let at;
beforeEach(() => void (at = temporaryFolder()));

function spectrum(content, ...flags) {
  writeFileSync(at('in'), content);
  return omnifft('spectrum', at('in'), ...flags);
}

const json = async (...args) => JSON.parse((await spectrum(...args, '--json')).stdout);
const peak = (frequency, amplitude) => ({ frequency, amplitude: expect.closeTo(amplitude, 9) });

describe("ALSA's Front_Center.wav", () => {
  const file = '/usr/share/sounds/alsa/Front_Center.wav';
  beforeEach(({ skip }) => {
    if (existsSync(file) || process.env.CI) return;
    console.log(`Skipping a real recording: ${file} is missing (it comes with alsa-utils)`);
    skip();
  });

  test.each(availableBackends)('has its known spectrum on %s', async (backend) => {
    const { stdout } = await omnifft('spectrum', file, '--window', 'none', '--backend', backend);
    expect(stdout).toMatch(/68545 samples at 48000 Hz.*\n\n.*\n +249\.296 +0\.012254 /);
    const { data } = rfft((await read(readFileSync(file))).samples, { backend });
    expect([data[2 * 356].toFixed(6), data[2 * 356 + 1].toFixed(6)]).toEqual([
      '286.390364',
      '-307.182272',
    ]);
  });
});

test.each(['hann', 'none', 'blackman', 'flattop'])('a sine reads its amplitude: %s', async (w) => {
  expect(await json(floatWav(TONES, { rate: 1000 }), '--window', w, '--peaks', 2)).toEqual({
    sampleRate: 1000,
    samples: 1000,
    channels: 1,
    peaks: [peak(50, 0.5), peak(120, 0.2)],
  });
});

test('the first and the last bin can be peaks, and a constant has none', async () => {
  const flags = ['--rate', 8, '--window', 'none'];
  const values = sine(1, 8, 8).map((value, i) => value + 0.5 * (-1) ** i);
  expect((await json(floatWav(values), ...flags)).peaks).toEqual([peak(1, 1), peak(4, 0.5)]);
  expect((await json(floatWav(Array(99).fill(0.1)), '--plot', at('a.svg'))).peaks).toEqual([]);
  expect(readFileSync(at('a.svg'), 'utf8')).not.toMatch(/NaN|Infinity/);
});

test('channels are mixed, unless one is picked', async () => {
  const stereo = floatWav(
    LOW.flatMap((value, i) => [value, HIGH[i]]),
    { channels: 2 },
  );
  const mixed = await json(stereo, '--rate', '1kHz');
  expect(mixed).toMatchObject({ channels: 2, peaks: [peak(50, 0.25), peak(120, 0.1)] });
  expect((await json(stereo, '--rate', '1/2', '--channel', 2)).peaks).toEqual([peak(0.06, 0.2)]);
});

test('--csv has every bin up to --max-frequency', async () => {
  const flags = ['--rate', 1000, '--max-frequency', 100, '--csv', at('out.csv')];
  expect((await json(floatWav(TONES), ...flags)).peaks).toEqual([peak(50, 0.5)]);
  const { samples, frames } = await read(readFileSync(at('out.csv')), { rate: 1 });
  expect([frames, samples[50]]).toEqual([101, expect.closeTo(0.5, 9)]);
});

test('the plot has units, marks the peaks, and keeps names as text', async () => {
  const table = `"<script>&""x"" (mV)"\n${TONES.join('\n')}`;
  await spectrum(table, '--rate', 1000, '--plot', at('out.svg'), '--log-frequency');
  const svg = readFileSync(at('out.svg'), 'utf8');
  for (const label of ['Frequency (Hz)', 'Amplitude (dB re 1 mV)', '50 Hz', '120 Hz']) {
    expect(svg).toContain(`>${label}</text>`);
  }
  expect(svg).toContain('&#60;script&#62;&#38;&#34;x&#34;');
  expect(svg).not.toMatch(/<script|NaN|Infinity/);
});

test.each([
  [['--window', 'hahn'], 2, /--window .* Expected hann, hamming/],
  [['--window', 'kaiser'], 2, /kaiser:BETA/],
  [['--rate', '0'], 2, /--rate .* Expected a positive number/],
  [['--peaks', '1.5'], 2, /Expected an integer of at least 1/],
  [['--channel', '0'], 2, /Expected an integer of at least 1/],
  [['--channel', '2'], 2, /--channel 2: .* has only 1/],
  [['--column', '1'], 2, /--column does not apply to .*, a WAV file; use --channel/],
  [['--plot', 'a.png'], 2, /Plots are SVG/],
  [['--max-frequency', '1'], 2, /the first bin is already at 8 Hz/],
  [['--json', '--csv', '-'], 2, /two outputs go to standard output/],
  [['--jsno'], 2, /Did you mean --json/],
])('refuses %j', async (flags, status, message) => {
  const stderr = expect.stringMatching(message);
  expect(await spectrum(floatWav(TONES), ...flags)).toEqual({ status, stdout: '', stderr });
});

test('each kind of failure has its exit code, and leaves no output', async () => {
  const status = async (...args) => (await spectrum(...args, '--plot', at('a.svg'))).status;
  expect(await status(floatWav([]))).toBe(3);
  expect(await status(floatWav([1]))).toBe(3);
  expect(await status(floatWav([1e308, -1e308, 1e308]))).toBe(3);
  expect(await status(floatWav(TONES), '--csv', at('nowhere/a.csv'))).toBe(4);
  const absent = ['hipfft', 'cufft'].find((name) => !availableBackends.includes(name));
  if (absent) expect(await status(floatWav(TONES), '--backend', absent)).toBe(5);
  expect(readdirSync(at())).toEqual(['in']);
  expect((await omnifft('spectrum', at('none'))).stderr).toMatch(/cannot read .*: no such file/);
  expect((await omnifft('spectrum', at())).stderr).toMatch(/it is a folder/);
});
