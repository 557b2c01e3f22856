import assert from 'node:assert/strict';
import { argmax, complex } from 'omnifft';
import { resample, Resampler } from 'omnifft/signal';
import { describe, test } from 'vitest';
import { engine } from '../../dist/engine/index.js';
import { assertClose, coded } from '../support/assertions.mjs';
import { noise } from '../support/random.mjs';
import { channelOf, chunks, join, randomArray, randomIntegers } from './support.mjs';

// Rejection in dB, and the flat share of the band.
const PRESETS = [
  ['draft', 20, 0.8],
  ['low', 60, 0.9],
  ['normal', 100, 0.92],
  ['high', 140, 0.95],
  ['perfect', 180, 0.97],
];
// One stage up and down; the interpolator up, down and steeply up; and early decimation.
const RATES = [
  [44100, 48000],
  [48000, 16000],
  [192000, 8000],
  [44100, 48001],
  [48000, 8001],
  [1000, 47000],
  [100000, 2001],
];

// Exact phases up and down, and fitted ones.
const DIRECT_RATES = [
  [8000, 48000],
  [24000, 16000],
  [44100, 48001],
  [48000, 8001],
];

const sine = (tone, rate, i) => Math.sin(1 + (2 * Math.PI * ((tone * i) % rate)) / rate);

/** The gain of a tone, and the level in dB of all else that comes out, away from the ends. */
function respond(tone, options, Type = Float64Array) {
  const { from, to } = options;
  const x = new Type(Math.ceil((1400 * from) / Math.min(from, to)));
  for (let i = 0; i < x.length; i++) x[i] = sine(tone, from, i);
  const { data } = resample(x, options);
  const first = Math.floor(0.35 * data.length);
  const y = data.subarray(first, 2 * first);
  const ideal = Array.from(y, (_, i) => (tone < to / 2 ? sine(tone, to, first + i) : 0));
  const mean = (term) => ideal.reduce((sum, value, i) => sum + term(value, y[i]), 0) / y.length;
  const gain = mean((a, b) => a * b) / mean((a) => a * a) || 0;
  return { gain, leak: 10 * Math.log10(2 * mean((a, b) => (b - gain * a) ** 2)) };
}

describe.each(PRESETS)('%s', (quality, rejection, passband) => {
  const cases = [
    ...RATES.map((rates) => [...rates, 'normal']),
    ...DIRECT_RATES.map((rates) => [...rates, 'low']),
  ];
  test.each(cases)(
    `%i to %i at %s latency is flat, and rejects ${rejection} dB`,
    (from, to, latency) => {
      const nyquist = Math.min(from, to) / 2;
      // The first side lobes are the highest. Going up, they act on the images of these tones.
      const lobes = [1, 2, 3, 4, 6, 9].map((k) => (k * (1 - passband)) / 60);
      const far = [0.02, 0.3, 0.55, 0.99].map((share) => share * (from / to - 1));
      const edge = from > to ? [0, ...lobes, ...far].map((d) => 1 + d) : lobes.map((d) => 1 - d);
      for (const share of [0.01, 0.5, passband, ...edge]) {
        const { gain, leak } = respond(Math.round(16 * share * nyquist) / 16, {
          from,
          to,
          quality,
          latency,
        });
        assert.ok(leak <= -rejection, `${leak} dB at ${share} of the band`);
        const ripple = Math.min(10 ** (-rejection / 20), 0.01);
        if (share <= passband) assert.ok(Math.abs(gain - 1) <= ripple, `gain ${gain} at ${share}`);
      }
    },
  );
});

test.each(RATES)('single precision keeps 140 dB from %i to %i', (from, to) => {
  for (const tone of [0.45 * Math.min(from, to), 0.49 * from].map(Math.round)) {
    assert.ok(respond(tone + 1, { from, to }, Float32Array).leak <= -140);
  }
});

test.each(RATES)('from %i to %i, the ends are as if silence surrounded them', (from, to) => {
  const x = noise(500);
  const padded = join([new Float64Array(from), x, new Float64Array(from >> 2)]);
  const y = resample(x, { from, to });
  assertClose(y, resample(padded, { from, to }).data.subarray(to, to + y.shape[0]), 1e-7);
});

test('4410 samples in chunks of 1, 7 and 441 give the 4800 of one shot', () => {
  const [x, options] = [noise(4410), { from: 44100, to: 48000 }];
  const expected = resample(x, options);
  assert.deepEqual(expected.shape, [4800]);
  const resampler = new Resampler(options);
  for (const size of [1, 7, 441]) {
    const parts = [...chunks(x, () => size)].map((part) => resampler.push(part));
    assertClose(join([...parts, resampler.flush()]).subarray(resampler.delay), expected, 0);
  }
});

test('any mix of pushes and pulls gives the bits of one shot, in the sizes that were stated', () => {
  const between = randomIntegers(5);
  const rate = () => between(1, 2 ** between(1, 9));
  const pairs = [...RATES, [7, 7], ...Array.from({ length: 120 }, () => [rate(), rate()])];
  pairs.forEach(([from, to], i) => {
    const channels = between(1, 3);
    const options = {
      from,
      to,
      channels,
      quality: PRESETS[i % 5][0],
      latency: i % 3 ? 'normal' : 'low',
    };
    const resampler = new Resampler(options);
    const frames = Math.ceil(
      Math.min(((3 * resampler.delay + 9000) * from) / to, 6e4, (6e4 * from) / to),
    );
    const x = noise(frames * channels, { precision: i % 2 ? 'single' : 'double' });
    const parts = [];
    for (let rest = x; rest.length > 0;) {
      const size = between(0, 2 ** between(0, 13));
      let taken = resampler.inputSizeForOutput(size);
      if (between(0, 1) === 0 && taken * channels <= rest.length) {
        assert.ok(taken === 0 || resampler.outputSizeForInput(taken - 1) < size);
        parts.push(new x.constructor(size * channels).fill(NaN));
        assert.equal(resampler.pull(rest, parts.at(-1)), taken);
      } else {
        taken = Math.min(size, rest.length / channels);
        const stated = resampler.outputSizeForInput(taken);
        parts.push(resampler.push(rest.subarray(0, taken * channels)));
        assert.equal(parts.at(-1).length, stated * channels);
      }
      rest = rest.subarray(taken * channels);
    }
    const streamed = join([...parts, resampler.flush()]);
    const expected = resample(x, options);
    assert.equal(expected.shape[0], Math.ceil((frames * to) / from) * channels);
    assertClose(streamed.subarray(resampler.delay * channels), expected, 0, `${from} to ${to}`);
    assert.ok(streamed.subarray(0, resampler.delay * channels).every((value) => value === 0));
    resampler.dispose();
  });
});

test('512 outputs at 96000 take 235 or 236 inputs at 44100', () => {
  const resampler = new Resampler({ from: 44100, to: 96000 });
  const [input, output] = [new Float32Array(236), new Float32Array(512)];
  const sizes = Array.from({ length: 100 }, () => resampler.pull(input, output));
  assert.deepEqual(new Set(sizes), new Set([235, 236]));
  assert.equal(
    sizes.reduce((a, b) => a + b),
    23520,
  );
});

test.each([
  [441, 480],
  [441, 487],
])('from %i to %i, the last second of three hours is in phase with the first', (from, to) => {
  const resampler = new Resampler({ from, to, quality: 'normal' });
  const minute = Float64Array.from({ length: 60 * from }, (_, i) => sine(101, from, i));
  let output;
  for (let i = 0; i < 180; i++) assert.equal((output = resampler.push(minute)).length, 60 * to);
  const expected = output.map((_, i) => sine(101, to, i - resampler.delay));
  assertClose(output, expected, 1e-5);
});

test('near-coprime and extreme rates take little memory', () => {
  for (const [from, to] of [
    [44100, 48001],
    [192000, 8001],
    [2 ** 31 - 1, 2 ** 31 - 2],
    [2 ** 31 - 1, 1],
    [1, 2 ** 31 - 1],
  ]) {
    const before = engine().memoryInUse().bytes;
    const resampler = new Resampler({ from, to, quality: 'perfect' });
    const held = engine().memoryInUse().bytes;
    resampler.dispose();
    const bytes = held - engine().memoryInUse().bytes;
    assert.ok(held - before <= bytes && bytes > 1e5 && bytes < 16e6, `${from} to ${to}: ${bytes}`);
  }
});

test('the steepest decimation ends at once, and keeps the area of a pulse', () => {
  const from = 2 ** 31 - 1;
  const { data } = resample(new Float64Array(1000).fill(from / 1000), { from, to: 1 });
  assertClose(data, [0.975], 1e-5); // the peak of a sinc whose cutoff is 0.975 of the band
});

test('rows, channels and complex parts are converted apart', () => {
  const options = { from: 5, to: 7 };
  const x = randomArray([2, 300]);
  const rows = x.toArray().map((row) => resample(row, options).toArray());
  assert.deepEqual(resample(x, options).toArray(), rows);
  const stereo = resample(x.data, { ...options, channels: 2 });
  assertClose(channelOf(stereo.data, 1, 2), resample(channelOf(x.data, 1, 2), options), 0);
  assertClose(resample(complex(x.data), options), stereo, 0);
});

test('equal rates copy, and nothing gives nothing', () => {
  const x = noise(10000, { precision: 'single' });
  assert.deepEqual(resample(x, { from: 8000, to: 8000 }).data, x);
  assert.equal(new Resampler({ from: 8000, to: 8000 }).delay, 0);
  assert.deepEqual(resample([], { from: 1, to: 2 }).shape, [0]);
});

test('results follow the precision option, or else the input', () => {
  const options = { from: 1, to: 2 };
  const follower = new Resampler(options);
  assert.ok(follower.push([1]) instanceof Float64Array);
  assert.ok(follower.push(new Float32Array(1)) instanceof Float32Array);
  assert.ok(follower.flush() instanceof Float32Array);
  assert.ok(new Resampler({ ...options, precision: 'single' }).push([1]) instanceof Float32Array);
});

test('pull may write over its own input', () => {
  const options = { from: 1, to: 2, quality: 'draft' };
  const x = noise(4000);
  const expected = new Resampler(options).push(x.subarray(0, 2000));
  assert.equal(new Resampler(options).pull(x, x), 2000);
  assert.deepEqual(x, expected);
});

test('bad arguments are refused, and change nothing', () => {
  const refuses = (call, message) => assert.throws(call, coded('INVALID', message));
  refuses(() => new Resampler(), /^from/);
  refuses(() => resample([1], { from: 1, to: 44.1 }), /^to/);
  refuses(() => resample([1], { from: 1, to: 2, quality: 'best' }), /^quality/);
  refuses(() => resample([1], { from: 1, to: 2, channels: 2 }), /^x: expected whole frames/);
  assert.throws(() => resample([1, 2], { from: 1, to: 2 ** 31 - 1 }), coded('LIMIT'));

  const resampler = new Resampler({ from: 3, to: 2, channels: 2 });
  refuses(() => resampler.push([1]), /^input: expected whole frames/);
  refuses(() => resampler.push(Buffer.alloc(8)), /not bytes/);
  refuses(() => resampler.pull([1, 2], [0, 0]), /^output/);
  refuses(() => resampler.pull([1, 2], new Float64Array(3)), /^output: expected whole frames/);
  refuses(
    () => resampler.pull([1, 2], new Float64Array(20)),
    /^input: expected at least 14 frames/,
  );
  refuses(() => resampler.inputSizeForOutput(-1), /^frames/);
  assert.equal(resampler.flush().length, 2 * resampler.delay);
});

test('an array of [frames, channels] is refused, and a batch of interleaved signals is not', () => {
  const options = { from: 1, to: 2, channels: 2 };
  const frames = [
    [1, 2],
    [3, 4],
    [5, 6],
  ];
  assert.throws(() => resample(frames, options), coded('INVALID', /^x: .*flatten/));
  assert.deepEqual(resample([frames.flat(), frames.flat()], options).shape, [2, 12]);
  assert.deepEqual(resample([1, 2], options).shape, [4]);
});

test.each([
  ['low', 6],
  ['normal', 12],
])('with low latency, quality %s is at most %i ms late', (quality, most) => {
  const rates = [8000, 16000, 24000, 48000];
  for (const [from, to] of rates.flatMap((a) => rates.map((b) => [a, b]))) {
    const resampler = new Resampler({ from, to, quality, latency: 'low' });
    assert.ok((1000 * resampler.delay) / to <= most, `${from} to ${to}: ${resampler.delay}`);
    const click = resampler.push(new Float32Array(from / 50).fill(1, 0, 1));
    assert.deepEqual([click.length, argmax(click)], [to / 50, resampler.delay]);
  }
});

test('the default latency keeps the delays that it was released with', () => {
  const delays = [
    [8000, 16000],
    [48000, 16000],
    [44100, 48001],
  ].map(([from, to]) => new Resampler({ from, to }).delay);
  assert.deepEqual(delays, [3692, 1848, 2016]);
});

describe.each(['normal', 'low'])('at %s latency', (latency) => {
  test.each(RATES)('padding from %i to %i is as if the signal went on so', (from, to) => {
    const rates = { from, to, latency };
    const level = resample(new Float64Array(300).fill(100), { ...rates, padMode: 'edge' });
    assert.ok(level.data.every((value) => Math.abs(value - 100) < 1e-4));
    const x = noise(from >> 4);
    const mirrored = Array.from({ length: from + (from >> 1) }, (_, i) => {
      const place = Math.abs(i - from) % (2 * x.length - 2);
      return x[Math.min(place, 2 * x.length - 2 - place)];
    });
    const y = resample(x, { ...rates, padMode: 'reflect' });
    assertClose(y, resample(mirrored, rates).data.subarray(to, to + y.length), 1e-6);
  });
});

test('a ratio too steep for padding or for low latency is refused at once', () => {
  for (const more of [{ padMode: 'edge' }, { latency: 'low' }]) {
    assert.throws(
      () => resample([1], { from: 2 ** 31 - 1, to: 1, ...more }),
      coded('LIMIT', /two steps/),
    );
  }
});
