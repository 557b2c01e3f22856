// STFT, convolution and resampling, with the allocation of their results, beside their peers.
const assert = require('node:assert/strict');
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { Convolver, convolve, getWindow, resample, Resampler, stft } = require('omnifft/signal');
const { calling, timeInTurns } = require('../../dist/bench/timing');
const { engine } = require('../../dist/engine/index');
const { importPeer, outFolder, PythonPeer } = require('../peer');
const { duration, megabytes, ratio, round, timing } = require('../report');

const TYPES = { float32: Float32Array, float64: Float64Array };
const TOLERANCE = { float32: 1e-5, float64: 1e-12 };

const noise = (dtype, n) => new TYPES[dtype](n).map(() => 2 * Math.random() - 1);
const against = (own, peer) => [timing(peer), ratio(peer.median / own.median)];

function assertAgree(name, actual, expected, dtype) {
  const error = Math.hypot(...expected.map((value, i) => value - actual[i]));
  assert.ok(error <= TOLERANCE[dtype] * Math.hypot(...expected), `${name} and omnifft disagree`);
}

/** Collects outside the clock: V8 would otherwise let gigabytes of results pile up. */
function tidily({ name, time }) {
  return { name, time: (count) => (globalThis.gc(), time(count)) };
}

/** The loop that one would write, but with no padding at the ends. */
function fftJsLoop(FFT, x, frameLength, hop) {
  const fft = new FFT(frameLength);
  const window = getWindow('hann', frameLength).data;
  const [frame, spectrum] = [new Float64Array(frameLength), new Float64Array(2 * frameLength)];
  const half = spectrum.subarray(0, frameLength + 2);
  return () => {
    const frames = 1 + Math.floor((x.length - frameLength) / hop);
    const result = new x.constructor(frames * half.length);
    for (let t = 0; t < frames; t++) {
      for (let i = 0; i < frameLength; i++) frame[i] = x[t * hop + i] * window[i];
      fft.realTransform(spectrum, frame);
      result.set(half, t * half.length);
    }
    return result;
  };
}

async function stftRow({ python, save }, rate, frameLength, hop, dtype) {
  const x = noise(dtype, 600 * rate);
  const options = { frameLength, hop };
  const [frame, reals] = [20, frameLength + 2];
  const head = x.subarray(0, 50 * hop);
  const expected = [...stft(head, options).data.subarray(frame * reals, (frame + 1) * reals)];
  const args = { file: save('x', x), dtype, frame_length: frameLength, hop, frame };
  const scipy = await python.prepare('ShortTimeFFT', args);
  assertAgree('ShortTimeFFT', scipy.reply, expected, dtype);
  const contenders = [tidily(calling('omnifft', () => stft(x, options))), scipy];
  if (Number.isInteger(Math.log2(frameLength))) {
    const { default: FFT } = await importPeer('fft.js');
    const at = (frame - frameLength / 2 / hop) * reals;
    assertAgree('fft.js', fftJsLoop(FFT, head, frameLength, hop)().subarray(at), expected, dtype);
    contenders.push(tidily(calling('fft.js', fftJsLoop(FFT, x, frameLength, hop))));
  }
  // One after another, not in turns: a virtual machine hands memory that has been free for seconds
  // back to its host, and fetching it again would take longer than the transforms.
  const [own] = await timeInTurns(contenders.slice(0, 1), { batches: 11 });
  const peers = [];
  // These take seconds a run.
  for (const peer of contenders.slice(1))
    peers.push(...(await timeInTurns([peer], { batches: 3 })));
  const cells = peers.flatMap((peer) => against(own, peer));
  return [timing(own), ...cells, ...Array(4 - cells.length).fill('-')];
}

async function convolveRow({ python, save }, length, dtype) {
  const [x, taps] = [noise(dtype, 1e6), noise(dtype, length)];
  const [start, count] = [654321, 100];
  const files = { file: save('x', x), taps_file: save('taps', taps) };
  const scipy = await python.prepare('oaconvolve', { ...files, dtype, start, count });
  assertAgree('oaconvolve', convolve(x, taps).data.subarray(start), scipy.reply, dtype);
  const convolver = new Convolver(taps);
  assertAgree('Convolver', convolver.push(x).subarray(start), scipy.reply, dtype);
  const stream = () => {
    for (let at = 0; at < x.length; at += 1024) convolver.push(x.subarray(at, at + 1024));
  };
  const contenders = [calling('omnifft', () => convolve(x, taps)), scipy, calling('push', stream)];
  const [own, peer, pushed] = await timeInTurns(contenders, { batchMs: 50, batches: 7 });
  return [timing(own), ...against(own, peer), timing(pushed)];
}

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The least-squares sinusoid, of any phase, and what it leaves. */
function fitTone(values, angles) {
  const [s, c] = [angles.map(Math.sin), angles.map(Math.cos)];
  const [ss, sc, cc, vs, vc] = [dot(s, s), dot(s, c), dot(c, c), dot(values, s), dot(values, c)];
  const [a, b] = [vs * cc - vc * sc, vc * ss - vs * sc].map((part) => part / (ss * cc - sc * sc));
  return { gain: Math.hypot(a, b), rest: values.map((value, i) => value - a * s[i] - b * c[i]) };
}

/**
 * The worst rejection and the passband, from one long signal of steady tones. Whatever a tone leaves
 * that is not the same tone, or anything at all from over the output's band, counts against it.
 */
async function measureResponse(convert, from, to, dtype) {
  const nyquist = Math.min(from, to) / 2;
  const steps = (n, first, step) => Array.from({ length: n }, (_, i) => first + i * step);
  const shares = [...steps(8, 0.1, 0.1), ...steps(150, 0.85, 0.001)];
  const beyond = [...steps(60, 1.0001, 0.0005), ...steps(40, 1.03, (from / to - 1.03) / 40)];
  const tones = [...shares, ...(from > to ? beyond : [])].map((share) => share * nyquist);
  // Each tone lasts a fifth of a second, and only the middle of that is read.
  const angle = (t, i, rate) => (2 * Math.PI * tones[t] * (5 * i - t * rate)) / (5 * rate);
  const x = new TYPES[dtype](Math.floor((tones.length * from) / 5));
  const y = await convert(x.map((_, i) => Math.sin(angle(Math.floor((5 * i) / from), i, from))));
  let [leak, passband, flat] = [0, 0, true];
  tones.forEach((tone, t) => {
    const indices = steps(Math.round(to / 25), Math.round(((t + 0.4) * to) / 5), 1);
    const values = indices.map((i) => y[i]);
    const { gain, rest } =
      tone < nyquist
        ? fitTone(
            values,
            indices.map((i) => angle(t, i, to)),
          )
        : { gain: 0, rest: values };
    leak = Math.max(leak, (2 * dot(rest, rest)) / rest.length);
    flat &&= Math.abs(20 * Math.log10(gain)) <= 0.01;
    if (flat) passband = tone / nyquist;
  });
  return [`${round(-10 * Math.log10(leak))} dB`, `${round(100 * passband)}%`];
}

async function resampleRow({ python, save }, from, to, quality, recipe, dtype) {
  const ours = (x) => resample(x, { from, to, quality }).data;
  const prepare = (x, more) =>
    python.prepare('soxr', {
      file: save('x', x),
      dtype,
      rates: [from, to],
      quality: recipe,
      ...more,
    });
  const theirs = async (x) => {
    const file = save('y', '');
    await prepare(x, { output_file: file });
    return new TYPES[dtype](new Uint8Array(readFileSync(file)).buffer);
  };
  const x = noise(dtype, 60 * from);
  const contenders = [calling('omnifft', () => ours(x)), await prepare(x)];
  const [own, peer] = await timeInTurns(contenders, { batchMs: 40, batches: 7 });
  const [ourResponse, theirResponse] = [
    await measureResponse(ours, from, to, dtype),
    await measureResponse(theirs, from, to, dtype),
  ];
  return [timing(own), ...against(own, peer), ourResponse.join(', '), theirResponse.join(', ')];
}

function presetRow(_, from, to, quality) {
  const before = engine().memoryInUse().bytes;
  const resampler = new Resampler({ from, to, quality });
  const bytes = engine().memoryInUse().bytes - before;
  resampler.dispose();
  return [duration((1e9 * resampler.delay) / to), megabytes(bytes)];
}

const DTYPES = Object.keys(TYPES);
const RATES = [
  [44100, 48000],
  [48000, 16000],
  [44100, 48001],
];
const TABLES = [
  {
    title: 'STFT of 10 minutes',
    columns: ['omnifft', 'ShortTimeFFT', 'Lead', 'fft.js loop', 'Lead'],
    cases: DTYPES.flatMap((dtype) => [
      [16000, 400, 160, dtype],
      [48000, 2048, 512, dtype],
    ]),
    label: (rate, frame, hop, dtype) => `stft ${rate / 1000} kHz, ${frame}/${hop}, ${dtype}`,
    measure: stftRow,
  },
  {
    title: 'Convolution of 10^6 samples',
    columns: ['convolve', 'oaconvolve', 'Lead', 'Convolver, 1024 a push'],
    cases: DTYPES.flatMap((dtype) => [16, 4096, 96000].map((taps) => [taps, dtype])),
    label: (taps, dtype) => `convolve ${taps} taps, ${dtype}`,
    measure: convolveRow,
  },
  {
    title: 'Resampling of 1 minute',
    columns: ['omnifft', 'soxr', 'Lead', 'omnifft: rejection, band', 'soxr: rejection, band'],
    cases: RATES.flatMap((rates) => [
      [...rates, 'high', 'HQ', 'float32'],
      [...rates, 'perfect', 'VHQ', 'float64'],
    ]),
    label: (from, to, quality, recipe, dtype) =>
      `resample ${from} to ${to}, ${quality} and ${recipe}, ${dtype}`,
    measure: resampleRow,
    note: 'The band is the share of the lower Nyquist frequency that is flat within 0.01 dB.',
  },
  {
    title: 'One channel of a Resampler',
    columns: ['Delay', 'Native memory'],
    cases: RATES.flatMap((rates) => ['low', 'high', 'perfect'].map((name) => [...rates, name])),
    label: (from, to, quality) => `Resampler ${from} to ${to}, ${quality}`,
    measure: presetRow,
  },
];

module.exports = async (report, { match }) => {
  const python = new PythonPeer('signals.py');
  const folder = mkdtempSync(path.join(outFolder, 'signal-'));
  const save = (name, samples) => {
    writeFileSync(path.join(folder, name), samples);
    return path.join(folder, name);
  };
  try {
    report.text(`One thread; ${(await python.prepare('versions')).reply}.`);
    for (const { title, columns, cases, label, measure, note } of TABLES) {
      const rows = [];
      for (const args of cases.filter((values) => match.test(label(...values)))) {
        report.progress(label(...args));
        rows.push([label(...args), ...(await measure({ python, save }, ...args))]);
        await python.forget();
      }
      if (rows.length > 0) report.table([title, ...columns], rows);
      if (rows.length > 0 && note) report.text(note);
    }
  } finally {
    python.close();
    rmSync(folder, { recursive: true });
  }
};
