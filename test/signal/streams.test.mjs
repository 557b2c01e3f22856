import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import * as signal from 'omnifft/signal';
import { test } from 'vitest';
import { engine } from '../../dist/engine/index.js';
import { assertClose, coded } from '../support/assertions.mjs';
import { noise } from '../support/random.mjs';
import { channelOf, chunks, directFilter, join, randomIntegers } from './support.mjs';

const { createConvolveStream, createResampleStream, createStftStream, resample, stft } = signal;

const bytesOf = (samples) => Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
const samplesOf = (parts, Type) => new Type(new Uint8Array(Buffer.concat(parts)).buffer);

/** Writes the bytes in pieces of up to `most`, and returns all that comes out. */
function through(stream, bytes, most = 5000) {
  const between = randomIntegers(bytes.length);
  const source = Readable.from(chunks(bytes, () => between(1, most)));
  return pipeline(source, stream, (output) => Readable.from(output).toArray());
}

test.each([
  [{ frameLength: 400, hop: 160 }, 150001, 90000],
  [{ frameLength: 15, hop: 1 }, 300, 3],
  [{ frameLength: 16, hop: 16 }, 9, 5],
  [{ frameLength: 33, hop: 7, padMode: 'edge' }, 70000, 999],
  [{ frameLength: 16, padMode: 'constant' }, 3, 5],
  [{ frameLength: 64, power: 1 }, 500, 99],
  [{ frameLength: 10, fftLength: 33, hop: 50, center: false }, 140000, 999],
  [{ frameLength: 70000, hop: 65000 }, 260000, 1e6],
])('the STFT stream with %j equals stft', async (options, length, most) => {
  const x = noise(length, { precision: 'single' });
  const frames = await through(createStftStream(options), bytesOf(x), most);
  const expected = (options.power ? signal.spectrogram : stft)(x, options);
  assert.deepEqual([frames.length, ...frames[0].shape], expected.shape);
  assertClose(join(frames.map(({ data }) => data)), expected);
});

test('it gives a row for each channel', async () => {
  const [x, options] = [noise(3 * 30000), { frameLength: 64, hop: 50 }];
  const stream = createStftStream({ ...options, channels: 3, precision: 'double' });
  const frames = await through(stream, bytesOf(x));
  assert.deepEqual(frames[0].shape, [3, 33]);
  const last = join(frames.map(({ data }) => data.subarray(2 * 66)));
  assertClose(last, stft(channelOf(x, 2, 3), options));
});

test('the resample stream equals resample', async () => {
  const [x, options] = [
    noise(2 * 50000, { precision: 'single' }),
    { from: 44100, to: 48001, channels: 2 },
  ];
  const parts = await through(createResampleStream(options), bytesOf(x));
  assertClose(samplesOf(parts, Float32Array), resample(x, options), 0);
});

test('the convolve stream gives the full convolution', async () => {
  const [x, taps] = [noise(3000), noise(500)];
  const parts = await through(createConvolveStream(taps, { format: 'f64le' }), bytesOf(x), 77);
  assertClose(samplesOf(parts, Float64Array), directFilter(x, taps));
});

// The bytes of -1, 0.5 and, for integers, the greatest value.
test.each([
  ['u8', '00c0ff', 7],
  ['s8', '80407f', 7],
  ['s16le', '00800040ff7f', 15],
  ['s16be', '800040007fff', 15],
  ['s24le', '000080000040ffff7f', 23],
  ['s24be', '8000004000007fffff', 23],
  ['s32le', '0000008000000040ffffff7f', 31],
  ['s32be', '80000000400000007fffffff', 31],
  ['f32le', '000080bf0000003f0000803f', Infinity],
  ['f32be', 'bf8000003f0000003f800000', Infinity],
  ['f64be', 'bff00000000000003fe00000000000003ff0000000000000', Infinity],
])('%s is read and written', async (format, hex, bits) => {
  const reader = createConvolveStream([1], { format, outputFormat: 'f64le' });
  const values = samplesOf(await through(reader, Buffer.from(hex, 'hex'), 2), Float64Array);
  assert.deepEqual([...values], [-1, 0.5, 1 - 2 ** -bits]);
  const writer = createConvolveStream([1], { format: 'f64le', outputFormat: format });
  const written = await through(writer, bytesOf(Float64Array.of(-1, 0.5, 1)));
  assert.equal(Buffer.concat(written).toString('hex'), hex);
});

/** Through a stream that changes only the format. */
async function recode(bytes, format, outputFormat) {
  const stream = createResampleStream({ from: 1, to: 1, format, outputFormat });
  return Buffer.concat(await through(stream, bytes));
}

// Tables 1 and 2 of G.711, in their own units: the size of the 16 steps of each segment, where the
// first step starts, and the bits that are inverted. A code stands for the middle of its step.
test.each([
  ['mulaw', 8192, [2, 4, 8, 16, 32, 64, 128, 256], -1, 0x7f, 8031],
  ['alaw', 4096, [2, 2, 4, 8, 16, 32, 64, 128], 0, 0x55, 4032],
])('%s has the values of G.711', async (format, fullScale, sizes, start, inverted, greatest) => {
  const [codes, middles, levels, wanted] = [[], [], [], []];
  const unit = 32768 / fullScale;
  for (let step = 0, low = start; step < 128; low += sizes[step++ >> 4]) {
    const high = low + sizes[step >> 4];
    const pair = [0x80 | (step ^ inverted), step ^ inverted];
    codes.push(...pair);
    middles.push((unit * (low + high)) / 2, (-unit * (low + high)) / 2);
    for (let level = Math.max(unit * low, 1); level < unit * high && level < 32768; level++) {
      levels.push(level, -level);
      wanted.push(...pair);
    }
  }
  assert.equal(middles.at(-2), unit * greatest);
  const shorts = (values) => bytesOf(Int16Array.from(values));
  assert.deepEqual(await recode(Buffer.from(codes), format, 's16le'), shorts(middles));
  assert.deepEqual(await recode(shorts(levels), 's16le', format), Buffer.from(wanted));
  const odd = await recode(bytesOf(Float64Array.of(0, NaN, 9, -9)), 'f64le', format);
  assert.deepEqual([...odd], [codes[0], codes[0], ...codes.slice(-2)]);
});

test('integers are rounded and clipped', async () => {
  const stream = createResampleStream({ from: 1, to: 1, format: 'f64le', outputFormat: 's16le' });
  const x = Float64Array.of(-9, 9, 1.6 / 32768, -1.6 / 32768, NaN);
  const values = samplesOf(await through(stream, bytesOf(x)), Int16Array);
  assert.deepEqual([...values], [-32768, 32767, 2, -2, 0]);
});

test.each([0, 1, 4])(
  'one large write waits for a reader with a mark of %i',
  async (highWaterMark) => {
    const stream = createStftStream({ frameLength: 8, hop: 1, highWaterMark });
    assert.equal(stream.write(Buffer.alloc(4 * 20000)), false);
    stream.write(Buffer.alloc(2));
    stream.end(Buffer.alloc(2));
    await setImmediate();
    let frames = 0;
    for await (const frame of stream) {
      assert.ok(frame.shape[0] === 5 && stream.readableLength <= highWaterMark + 1);
      if (++frames % 5000 === 0) await setImmediate();
    }
    assert.equal(frames, 20002);
  },
);

test('steep upsampling holds little of its output at a time', async () => {
  const stream = createResampleStream({ from: 1, to: 500, quality: 'draft' });
  stream.end(Buffer.alloc(4 * 4000));
  let bytes = 0;
  for await (const part of stream) {
    assert.ok(part.length + stream.readableLength <= 2 ** 19);
    bytes += part.length;
  }
  assert.equal(bytes, 4 * 4000 * 500);
});

test('no input gives no output', async () => {
  const streams = [
    createStftStream({ frameLength: 8 }),
    createResampleStream({ from: 2, to: 3 }),
    createConvolveStream([1, 2]),
  ];
  for (const stream of streams) assert.deepEqual(await through(stream, Buffer.alloc(0)), []);
});

test('input that ends badly is an error', async () => {
  const cut = createResampleStream({ from: 2, to: 3, format: 's16le', channels: 2 });
  await assert.rejects(
    through(cut, Buffer.alloc(43)),
    coded('INVALID', /3 bytes into a frame of 4/),
  );
  const short = createStftStream({ frameLength: 64 });
  await assert.rejects(through(short, Buffer.alloc(40)), coded('INVALID', /at least 33 samples/));
});

test('an abort ends a stream and frees its memory', async () => {
  const controller = new AbortController();
  const stream = createConvolveStream(noise(5000), { signal: controller.signal });
  stream.write(Buffer.alloc(2 ** 20));
  const { objects } = engine().memoryInUse();
  controller.abort();
  assert.equal(engine().memoryInUse().objects, objects - 1);
  await assert.rejects(stream.toArray(), { name: 'AbortError' });
});

test('bad options are refused', () => {
  const refuses = (call, message) => assert.throws(call, coded('INVALID', message));
  refuses(() => createStftStream({ frameLength: 8, format: 's16' }), /^format/);
  refuses(() => createStftStream({ frameLength: 8, outputFormat: 'u8' }), /unknown field/);
  refuses(() => createResampleStream({ from: 1, to: 2, outputFormat: 'wav' }), /^outputFormat/);
  refuses(() => createConvolveStream([1], { channels: 0 }), /^channels/);
});
