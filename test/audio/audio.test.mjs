// test/signal/reference.test.mjs holds the values against librosa's.
import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { complex, zeros } from 'omnifft';
import * as audio from 'omnifft/audio';
import { resample, spectrogram } from 'omnifft/signal';
import { test } from 'vitest';
import { assertClose, coded } from '../support/assertions.mjs';
import { noise } from '../support/random.mjs';

const { amplitudeToDb, melFilters, melSpectrogram, mfcc, powerToDb, whisperFeatures } = audio;
const framing = { frameLength: 400, hop: 160 };
const options = { sampleRate: 16000, mels: 40, ...framing };

test('every mel band is its filter times the spectrogram, on any threads and into `out`', () => {
  const x = noise(50000);
  const filters = melFilters({ sampleRate: 16000, mels: 40, fftLength: 400 }).toArray();
  const expected = spectrogram(x, { ...framing, padMode: 'constant' })
    .toArray()
    .flatMap((frame) => filters.map((row) => row.reduce((sum, w, bin) => sum + w * frame[bin], 0)));
  const bands = melSpectrogram(x, options);
  assertClose(bands, expected);
  const out = zeros(bands.shape, { order: 'F' });
  assert.equal(melSpectrogram(x, { ...options, out, threads: 2 }), out);
  assert.deepEqual(out.toTypedArray(), bands.data);
});

test('a NaN spoils only the frames that hold it', () => {
  const bands = melSpectrogram(noise(9000).with(4000, NaN), options);
  const spoilt = [...bands].flatMap(({ data }, frame) => (data.some(Number.isNaN) ? frame : []));
  assert.deepEqual(spoilt, [24, 25, 26]);
});

test('the stream gives the frames of the whole signal', async () => {
  const x = noise(90000, { precision: 'single' });
  const bytes = Buffer.from(x.buffer);
  const source = Readable.from([bytes.subarray(0, 1001), bytes.subarray(1001)]);
  const frames = await source.pipe(audio.createMelStream(options)).toArray();
  assert.deepEqual(
    frames.flatMap((frame) => [...frame]),
    [...melSpectrogram(x, options).data],
  );
});

test.for([Float32Array, Float64Array])('decibels are accurate all over the range', (Type) => {
  const [least, most, ulp] = Type === Float32Array ? [-44, 38, 2 ** -23] : [-322, 308, 2 ** -52];
  const x = Type.from(noise(3000), (r, i) =>
    i % 2 ? 1 + r / 3 : 10 ** (least + ((r + 1) / 2) * (most - least)),
  );
  powerToDb(x, { floor: Type.of(10 ** least)[0], range: null }).data.forEach((level, i) => {
    const exact = 10 * Math.log10(x[i]);
    assert.ok(Math.abs(level - exact) <= 4 * ulp * Math.abs(exact), `${level} for ${x[i]}`);
  });
  assertClose(amplitudeToDb(Type.of(-10, 0), { range: Infinity }), [20, -100]);
  assert.deepEqual(powerToDb(Type.of(NaN, Infinity, 1)).toArray(), [NaN, Infinity, 0]);
  assert.deepEqual(powerToDb([]).shape, [0]);
});

test("Whisper's features are those of 30 s at 16 kHz, whatever is given", async () => {
  const x = noise(33 * 8000, { precision: 'single' });
  const expected = whisperFeatures(resample(x, { from: 8000, to: 16000 }));
  assert.deepEqual([expected.dtype, expected.shape], ['float32', [80, 3000]]);
  assertClose(await audio.whisperFeaturesAsync(x, { sampleRate: 8000 }), expected, 1e-5);
  assert.ok(whisperFeatures([]).data.every((value) => Math.abs(value + 1.5) < 1e-6));
});

const x = noise(1000);
test.each([
  [() => melSpectrogram(x, framing), 'INVALID', /^sampleRate/],
  [() => melSpectrogram(complex(x), options), 'INVALID', /^x: expected real samples/],
  [() => melSpectrogram(x, { ...options, minFrequency: 8000 }), 'INVALID', /^minFrequency/],
  [() => melSpectrogram(x, { ...options, mels: 1e9 }), 'LIMIT', /2\^31/],
  [() => melFilters({ sampleRate: 1, fftLength: 2 ** 30 }), 'LIMIT', /2\^31/],
  [() => mfcc(x, { ...options, coefficients: 41 }), 'INVALID', /^coefficients: .*1 to 40/],
  [() => powerToDb(x, { floor: 0 }), 'INVALID', /^floor/],
  [() => powerToDb(x, { reference: 'min' }), 'INVALID', /^reference/],
  [() => amplitudeToDb(x, { range: -1 }), 'INVALID', /^range/],
  [() => whisperFeatures([x, x]), 'INVALID', /mix the channels/],
  [() => whisperFeatures(x, { mels: 64 }), 'INVALID', /^mels/],
])('%s is refused', (call, code, message) => assert.throws(call, coded(code, message)));
