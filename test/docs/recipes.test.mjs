// The manual's test runs each recipe. This one gives them work whose answer is known.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { add, argmax, array, magnitude, multiply, subtract } from 'omnifft';
import { whisperFeatures } from 'omnifft/audio';
import { encodeSignal } from 'omnifft/io';
import { convolve } from 'omnifft/signal';
import { expect, test } from 'vitest';
import { relativeError } from '../support/assertions.mjs';
import { root } from '../support/process.mjs';
import { noise } from '../support/random.mjs';
import { parseBlocks } from './blocks.mjs';

const blocks = parseBlocks('docs/recipes.md');

function recipe(name) {
  const { code } = blocks.find((block) => block.code.includes(`function ${name}(`));
  const load = new Function('require', 'console', `${code}\nreturn ${name};`);
  return load(createRequire(`${root}package.json`), { log() {} });
}

const sine = (frequency, length, amplitude = 1) =>
  Float32Array.from({ length }, (_, i) => amplitude * Math.sin(2 * Math.PI * frequency * i));

test('no recipe has a loop', () => {
  for (const { code } of blocks)
    expect(code).not.toMatch(/\b(for|while) \(|\.(map|forEach|from)\(\{|\.reduce\(/);
});

test('the spectrum reads the amplitude of a sine', () => {
  const [frequency, amplitude] = recipe('spectrum')(add(sine(0.055, 8000, 0.3), 5), 8000).peak;
  expect(frequency).toBe(440);
  expect(amplitude).toBeCloseTo(0.3, 6);
});

const SPEECH = '/usr/share/sounds/alsa/Front_Center.wav';

test.skipIf(!existsSync(SPEECH))("and the top peak of alsa-utils' Front_Center.wav", () => {
  const pcm = new Int16Array(new Uint8Array(readFileSync(SPEECH).subarray(44)).buffer);
  const [frequency, amplitude] = recipe('spectrum')(pcm, 48000, 'boxcar').peak;
  expect([frequency.toFixed(3), (amplitude / 32768).toFixed(6)]).toEqual(['249.296', '0.012254']);
});

test('the low-pass filter halves a wave at its cutoff, in that colour alone', () => {
  const wave = (i, amplitude) =>
    i % 3 === 1 ? 100 + amplitude * [0, 1, 0, -1][Math.floor(i / 3) % 4] : 30;
  const pixels = Buffer.from(Array.from({ length: 5 * 8 * 3 }, (_, i) => wave(i, 80)));
  expect([...recipe('lowPass')(pixels, 5, 8, 0.25)]).toEqual(
    Array.from(pixels, (_, i) => wave(i, 40)),
  );
});

test('phase correlation finds a shift either way', () => {
  const scene = array(noise(80 * 90), { shape: [80, 90] });
  const [image, moved] = [scene.view([10, 73], [10, 81]), scene.view([3, 66], [14, 85])];
  expect(recipe('shiftBetween')(image, moved)).toEqual([7, -4]);
});

test('GCC-PHAT finds a delay in noise, either way', () => {
  const sound = noise(5000);
  const [early, late] = [sound.subarray(37, 4037), add(sound.subarray(0, 4500), noise(4500))];
  expect(recipe('delayBetween')(early, late, 1000)).toBe(0.037);
  expect(recipe('delayBetween')(late, early, 1000)).toBe(-0.037);
});

test('the gate takes most of the noise off a tone', () => {
  const [tone, hiss] = [sine(0.03, 30000), noise(30000, { precision: 'single' })];
  const noisy = subtract(tone, hiss);
  const gated = recipe('gate')(noisy, noise(20000, { precision: 'single' }));
  expect(gated.dtype).toBe('float32');
  expect(relativeError(gated.data, tone)).toBeLessThan(0.3 * relativeError(noisy.data, tone));
  expect(recipe('gate')(new Float32Array(2000), new Float32Array(2000)).data).not.toContain(NaN);
});

test('the envelope spectrum finds the rate of the hits', () => {
  const ringing = multiply(sine(0.3, 10000), add(sine(0.0087, 10000), 1));
  const { frequencies, power } = recipe('envelopeSpectrum')(
    add(ringing, sine(0.003, 10000, 9)),
    10000,
    [2500, 3500],
  );
  expect(frequencies.get(argmax(power))).toBeCloseTo(87, 9);
});

test('the transfer function of a two-point mean is a cosine', () => {
  const input = noise(50000);
  const { response, coherence } = recipe('transferFunction')(
    input,
    convolve(input, [0.5, 0.5]).view([0, -1]),
    1,
  );
  expect(magnitude(response).get(256)).toBeCloseTo(Math.SQRT1_2, 2);
  expect(coherence.get(256)).toBeGreaterThan(0.999);
});

test('the band-pass filter keeps the tone in its band, in time', () => {
  const tone = sine(0.1, 5000);
  const kept = recipe('bandPass')([add(tone, sine(0.01, 5000))], 8000, 500, 1100).view(
    0,
    [600, -600],
  );
  expect(relativeError(kept.data, tone.subarray(600, -600))).toBeLessThan(0.01);
});

test('the zoom parts two tones', () => {
  const tones = recipe('tonesBetween')(
    add(sine(0.05, 8000), sine(0.05045, 8000)),
    8000,
    390,
    410,
    0.5,
  );
  expect(tones.map((hertz) => Math.round(5 * hertz) / 5)).toEqual([400, 403.6]);
});

test("Whisper's input comes from a WAV file at any rate", () => {
  const bytes = encodeSignal(
    { samples: sine(1000 / 44100, 44100), sampleRate: 44100 },
    { format: 'wav' },
  );
  const { data, dims } = recipe('whisperInput')(bytes);
  const expected = whisperFeatures(sine(1000 / 16000, 16000));
  expect(dims).toEqual([1, 80, 3000]);
  expect(argmax(array(data, { shape: [80, 3000] }).view(null, 50))).toBe(
    argmax(expected.view(null, 50)),
  );
});

test('the telephone stream answers a packet at once', async () => {
  const stream = recipe('fromTelephone')();
  stream.write(Buffer.alloc(160, 0xce));
  const [packet] = await once(stream, 'data');
  expect(packet.length).toBe(2 * (320 - 178));
});
