// What the table and the plots show.
import { readFileSync, writeFileSync } from 'node:fs';
import { welch } from 'omnifft/signal';
import { beforeEach, expect, test } from 'vitest';
import { assertClose } from '../support/assertions.mjs';
import { floatWav, omnifft, read, sine, temporaryFolder } from './fixtures.mjs';

let at;
beforeEach(() => void (at = temporaryFolder()));

function run(command, content, ...flags) {
  writeFileSync(at('in'), content);
  return omnifft(command, at('in'), ...flags);
}

const sum = (...signals) => signals[0].map((_, i) => signals.reduce((total, s) => total + s[i], 0));

async function listed(content, ...flags) {
  const { stdout } = await run('spectrum', content, ...flags);
  if (flags.includes('--json')) return JSON.parse(stdout).peaks.map(({ frequency }) => frequency);
  return stdout.split('\n').slice(4).map(parseFloat);
}

/** The upright texts of a plot, each with the box that it takes at least. */
async function texts(command, content, ...flags) {
  expect((await run(command, content, ...flags, '--plot', at('a.svg'))).stderr).toBe('');
  const svg = readFileSync(at('a.svg'), 'utf8');
  return [...svg.matchAll(/<text x="([\d.]+)" y="([\d.]+)"([^>]*)>(.*?)</g)].map(
    ([, x, y, style, text]) => ({ x: +x, y: +y, text, isMarker: style.includes('"11"') }),
  );
}

// A note that is struck twice has a comb of maxima under one hump.
const struck = (frequency, start) =>
  sine(frequency, 4000, 16_000).map((v, i) => (i < start ? 0 : v * Math.exp((start - i) / 400)));
const NOTES = floatWav(
  sum(
    struck(500, 5000),
    struck(500, 9000).map((v) => v / 2),
    struck(900, 7000).map((v) => v / 2),
  ),
  { rate: 4000 },
);

test('the table lists distinct peaks, and JSON every maximum', async () => {
  expect(await listed(NOTES, '--peaks', 2)).toEqual([500, 900]);
  expect(await listed(NOTES, '--peaks', 3, '--json')).toEqual([
    500,
    expect.closeTo(500, -1),
    expect.closeTo(500, -1),
  ]);
  expect(await listed(NOTES, '--peaks', 2, '--json', '--min-distance', 100)).toEqual([500, 900]);
  expect(await listed(NOTES, '--peaks', 2, '--min-distance', 0)).toEqual([
    500,
    expect.closeTo(500, -1),
  ]);
});

test('close tones with a valley between them are distinct, unless told otherwise', async () => {
  const file = floatWav(sum(sine(1000, 8000, 8000), sine(1006, 8000, 8000, 0.1)));
  expect(await listed(file)).toEqual([1000, 1006]);
  expect(await listed(file, '--min-distance', 6)).toEqual([1000, 1006]);
  expect(await listed(file, '--min-distance', 6.5)).toEqual([1000]);
  expect(await listed(file, '--min-frequency', 1003)).toEqual([1006]);
});

test('slow data is told in periods', async () => {
  const file = `days,v\n${sine(1, 7, 364)
    .map((v, i) => `${i},${v}`)
    .join('\n')}`;
  const { stdout } = await run('spectrum', file);
  expect(stdout).toMatch(
    /one every 24 h \(364 days\).*\n\n.* Period\n +0\.00000165344 .* 7 days$/m,
  );
  const labels = (await texts('spectrum', file)).map(({ text }) => text);
  expect(labels).toEqual(expect.arrayContaining(['7 days', 'Frequency (cycles per day)']));
  expect((await run('spectrum', NOTES)).stdout).not.toContain('Period');
});

test.each(['spectrum', 'spectrogram'])(
  'the log axis of a %s is in plain hertz',
  async (command) => {
    const file = floatWav(sine(440, 48_000, 96_000), { rate: 48_000 });
    const ticks = async (...flags) =>
      (await texts(command, file, '--log-frequency', ...flags))
        .map(({ text }) => text)
        .filter((text) => /^[1-9][\d.]*k?$/.test(text));
    expect(await ticks()).toEqual(expect.arrayContaining(['100', '1k', '10k']));
    expect(await ticks()).not.toContain('5');
    expect(await ticks('--min-frequency', 300)).not.toContain('100');
  },
);

test.each([2, 15, 80, 400])('the labels of peaks %i Hz apart do not overprint', async (gap) => {
  const tones = [0, 1, 2, 3, 4].map((i) => sine(300 + gap * i, 8000, 16_000, 1 - i / 50));
  const markers = (await texts('spectrum', floatWav(sum(...tones)), '--min-distance', 0)).filter(
    ({ isMarker }) => isMarker,
  );
  expect(markers.length).toBe(5);
  for (const [i, a] of markers.entries()) {
    for (const b of markers.slice(0, i)) {
      const isApart = Math.abs(a.x - b.x) >= 3.1 * (a.text.length + b.text.length);
      expect(isApart || Math.abs(a.y - b.y) >= 11, `${a.text} and ${b.text}`).toBe(true);
    }
  }
});

test('nor do long ticks', async () => {
  const file = floatWav(sine(1, 9, 128), { channels: 2, rate: 8 });
  const all = await texts('spectrum', file, '--iq', '--center-frequency', '10.000000004G');
  const ticks = all.filter(({ text }) => /^10\.0{5}/.test(text) && !text.endsWith('Hz'));
  expect(ticks.length).toBeGreaterThan(2);
  ticks.slice(1).forEach(({ x }, i) => expect(x - ticks[i].x).toBeGreaterThan(6.7 * 12));
});

test.each([256, 255])("--average %i is Welch's method", async (frameLength) => {
  const samples = Array.from({ length: 70_000 }, (_, i) => 5 + Math.sin(i * i) + Math.sin(i));
  const { stdout } = await run(
    'spectrum',
    floatWav(samples),
    '--average',
    frameLength,
    '--csv',
    at('a'),
  );
  expect(stdout).toContain(
    `70000 samples at 8000 Hz (8.75 s), hann window, mean of 545 frames of ${frameLength}`,
  );
  const { power } = welch(samples, { sampleRate: 8000, frameLength, scaling: 'spectrum' });
  const expected = power
    .toArray()
    .map((p, bin) => Math.sqrt(bin && 2 * bin !== frameLength ? 2 * p : p));
  assertClose((await read(readFileSync(at('a')), { column: 2 })).samples, expected, 1e-12);
});

test('--average needs a frame that fits', async () => {
  const { status, stderr } = await run('spectrum', floatWav([1, 2, 3]), '--average', 4);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--average 4: .* has 3 samples/)]);
});
