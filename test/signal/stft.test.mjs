import assert from 'node:assert/strict';
import { array, complex, zeros } from 'omnifft';
import { getWindow, istft, stft } from 'omnifft/signal';
import { describe, test } from 'vitest';
import { assertClose, coded } from '../support/assertions.mjs';
import { noise } from '../support/random.mjs';
import { directStft, PRECISIONS, randomArray, randomIntegers, TOLERANCE } from './support.mjs';

function* randomCases(precision) {
  const between = randomIntegers(1);
  for (let i = 0; i < 60; i++) {
    const frameLength = between(1, 48);
    const fftLength = frameLength + (i % 3 === 0 ? between(1, 9) : 0);
    const hop = between(1, frameLength);
    const width = i % 4 === 1 && fftLength > 2 ? 2 : 1;
    const x = randomArray([fftLength + between(0, 20 * hop)], { precision, width });
    yield [
      x,
      { frameLength, fftLength, hop, center: i % 2 === 0 || i % 5 === 0, window: 'hamming' },
    ];
  }
}

describe.each(PRECISIONS)('in %s precision', (precision) => {
  test('stft equals direct sums', () => {
    for (const [x, options] of randomCases(precision)) {
      const frames = directStft(x, getWindow('hamming', options.frameLength).data, options);
      const spectrum = stft(x, options);
      assert.equal(spectrum.dtype, precision === 'single' ? 'complex64' : 'complex128');
      assert.deepEqual(spectrum.shape, [frames.length, frames[0].length]);
      assertClose(spectrum, frames.flat(2), TOLERANCE[precision], JSON.stringify(options));
    }
  });

  test('istft undoes it', () => {
    for (const [x, given] of randomCases(precision)) {
      const hop = Math.ceil(given.hop / 2);
      const options = {
        ...given,
        hop,
        center: given.center || given.fftLength > given.frameLength,
      };
      const back = istft(stft(x, options), options);
      assert.equal(back.dtype, x.dtype);
      assert.ok(x.shape[0] - back.shape[0] < hop);
      assertClose(back, x.data.subarray(0, back.data.length), 3 * TOLERANCE[precision]);
    }
  });

  test.each([400, 1009, 2048, 20000])('a round trip with frames of %i keeps every sample', (n) => {
    const x = noise(21 * n + 3, { precision });
    const back = istft(stft(x, { frameLength: n }), { frameLength: n, length: x.length });
    assertClose(back, x, TOLERANCE[precision]);
  });
});

test('the defaults are a Hann window, centred frames and a hop of a quarter', () => {
  // The first frame is [3, 2, 1, 2] under the window [0, 0.5, 1, 0.5].
  const spectrum = stft([1, 2, 3, 4], { frameLength: 4 });
  assert.deepEqual(spectrum.shape, [5, 3]);
  assertClose(spectrum.data.subarray(0, 12), [3, 0, -1, 0, -1, 0, 4, 0, -2, 1, 0, 0]);
  assert.equal(stft(noise(64), { frameLength: 8, fftLength: 32 }).shape[0], 9);
});

test('leading axes are a batch, in any layout', () => {
  const options = { frameLength: 16, hop: 5 };
  const x = array(noise(600), { shape: [2, 3, 100], order: 'F' });
  const spectrum = stft(x, options);
  assert.deepEqual(spectrum.shape, [2, 3, 21, 9]);
  assert.deepEqual(spectrum.toArray()[1][2], stft(x.toArray()[1][2], options).toArray());
  assertClose(istft(spectrum, { ...options, length: 100 }), x.toArray().flat(2));
  assert.deepEqual(stft(zeros([0, 100]), options).shape, [0, 21, 9]);
});

test('a window may be given as samples', () => {
  const [x, window] = [randomArray([50]), noise(10)];
  const options = { fftLength: 10, hop: 13, center: true };
  const expected = directStft(x, window, options).flat(2);
  assertClose(stft(x, { ...options, frameLength: 10, window }), expected);
});

test.each([15, 16, 400])('a NaN spoils only the frames of %i that hold it', (frameLength) => {
  const x = noise(40 * frameLength);
  x[7 * frameLength + 3] = NaN;
  const frames = stft(x, { frameLength, hop: frameLength, center: false }).toArray();
  const spoilt = [...frames.keys()].filter((t) => frames[t].some(({ re }) => Number.isNaN(re)));
  assert.deepEqual(spoilt, [7]);
});

test('istft of a spectrum that no signal has is the least-squares signal', () => {
  // Frames [2, 2] and [4, 4] overlap in one sample, where the window is 2 and then 1.
  const spectrum = complex([4, 0, 0, 0, 8, 0, 0, 0], { shape: [2, 2] });
  const options = { frameLength: 2, hop: 1, window: [1, 2], center: false };
  assertClose(istft(spectrum, options), [2, (2 * 2 + 4) / 5, 2]);
  assertClose(istft(spectrum, { ...options, length: 5 }), [2, 1.6, 2, 0, 0]);
  assertClose(istft(spectrum, { ...options, length: 1 }), [2]);
});

test('istft refuses what cannot be inverted', () => {
  const refuses = (options, message) => {
    const all = { frameLength: 16, ...options };
    assert.throws(() => istft(stft(noise(200), all), all), coded('INVALID', message));
  };
  refuses({ hop: 16 }, /^hop: .*smaller hop/);
  refuses({ hop: 17, window: 'boxcar' }, /^hop/);
  refuses({ window: new Float64Array(16) }, /^hop/);
  const gap = Float64Array.from({ length: 16 }, (_, i) => Number(i !== 2));
  refuses({ center: false, window: gap }, /^window: it is zero at sample 2.*center: true/);
});

test('istft gives 0 for the samples at the ends that no window covers', () => {
  const x = noise(100);
  const roundTrip = (options, input = x) => istft(stft(input, options), options).data;
  assertClose(roundTrip({ frameLength: 16, center: false }), x.with(0, 0), 1e-14);
  const narrow = { frameLength: 16, fftLength: 20, window: 'boxcar', center: false };
  assertClose(roundTrip(narrow), x.slice().fill(0, 0, 2).fill(0, 98));
  // In single precision, the next sample under so long a window is lost to rounding too.
  const long = noise(8192, { precision: 'single' });
  const restored = roundTrip({ frameLength: 4096, center: false }, long);
  assert.deepEqual([...restored.subarray(0, 2)].map(Math.abs), [0, 0]);
  assertClose(restored.subarray(99, -99), long.subarray(99, -99), 1e-5);
});

test('`axis` says where time runs, both ways', () => {
  const [x, options] = [randomArray([100, 3]), { frameLength: 16, axis: 0 }];
  const spectrum = stft(x, options);
  assert.deepEqual(spectrum, stft(x.transpose(), { frameLength: 16 }));
  assertClose(istft(spectrum, options), x);
});

test('bad arguments are refused', () => {
  const x = noise(100);
  const refuses = (options, message, input = x) =>
    assert.throws(() => stft(input, options), coded('INVALID', message));
  refuses(undefined, /^frameLength/);
  refuses({ frameLength: 8, hopLength: 2 }, /unknown field 'hopLength'/);
  refuses({ frameLength: 8, hop: 0 }, /^hop/);
  refuses({ frameLength: 8, fftLength: 7 }, /^fftLength/);
  refuses({ frameLength: 8, center: 1 }, /^center/);
  refuses({ frameLength: 8, window: [1, 2] }, /^window.*\(8\)/);
  refuses({ frameLength: 2, window: [1, NaN] }, /^window\[1\]/);
  refuses({ frameLength: 200 }, /^x: expected at least 101 samples/);
  refuses({ frameLength: 101, center: false }, /^x: expected at least 101 samples/);
  refuses({ frameLength: 8 }, /not bytes/, Buffer.alloc(100));
  assert.throws(() => stft(noise(2 ** 18), { frameLength: 2 ** 16, hop: 1 }), coded('LIMIT'));
  assert.throws(() => stft(x, { frameLength: 2 ** 31 - 1 }), coded('LIMIT'));

  for (const spectrum of [x, zeros([4, 5]), stft(x, { frameLength: 10 }), complex([1, 2])]) {
    assert.throws(() => istft(spectrum, { frameLength: 8 }), coded('INVALID', /\[frames, 5\]/));
  }
});

test('istft recovers a last sample under the tail of a window, where the precision allows', () => {
  const options = { frameLength: 4096, hop: 2048 };
  const roundTrip = (x) => istft(stft(x, options), { ...options, length: x.length });
  const x = noise(32767);
  // The window is 2.4e-6 there, and rounding errors are divided by that.
  assert.ok(roundTrip(x).data.every((value, i) => Math.abs(value - x[i]) < 1e-15 / 2.4e-6));
  const message = /^window: it is too near zero at sample 32766 .*; use a smaller hop/;
  assert.throws(() => roundTrip(Float32Array.from(x)), coded('INVALID', message));
});

test.each([
  ['reflect', [3, 2], [4, 3]],
  ['constant', [0, 0], [0, 0]],
  ['edge', [1, 1], [5, 5]],
])('padMode %s pads as NumPy does', (padMode, before, after) => {
  const [x, options] = [[1, 2, 3, 4, 5], { frameLength: 4, hop: 1, window: 'hamming' }];
  const expected = stft([...before, ...x, ...after], { ...options, center: false });
  assert.deepEqual(stft(x, { ...options, padMode }), expected);
});

test('only reflection needs more than half a frame', () => {
  const options = { frameLength: 200, fftLength: 1024, hop: 100 };
  assert.throws(() => stft(noise(300), options), coded('INVALID', /padMode: 'constant'/));
  assert.deepEqual(stft(noise(300), { ...options, padMode: 'constant' }).shape, [4, 513]);
  assert.deepEqual(stft([1], { ...options, padMode: 'edge' }).shape, [1, 513]);
});
