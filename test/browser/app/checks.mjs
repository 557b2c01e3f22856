// What must hold wherever the package runs as WebAssembly: pages, workers, worklets and workerd.
import * as omnifft from 'omnifft';
import * as audio from 'omnifft/audio';
import * as io from 'omnifft/io';
import * as mpi from 'omnifft/mpi';
import * as promises from 'omnifft/promises';
import * as signal from 'omnifft/signal';
import {
  dft,
  directConvolution,
  equal,
  fails,
  matches,
  near,
  noise,
  realDft,
  sine,
} from './expect.mjs';

const { argmax, array, complex, createPlan, fft, ifft, irfft, rfft } = omnifft;

const PRECISIONS = [
  { precision: 'double', Type: Float64Array, dtype: 'complex128', bound: 1e-14 },
  { precision: 'single', Type: Float32Array, dtype: 'complex64', bound: 1e-6 },
];
const ascii = (text) => Array.from(text, (character) => character.charCodeAt(0));

/** Each has what the scope must provide, or lack, for it to apply. */
const CONDITIONS = {
  'text is decoded and encoded': () => typeof TextDecoder === 'function',
  'shared arrays are refused without isolation': () => typeof SharedArrayBuffer === 'undefined',
};

const CHECKS = {
  'the host is WebAssembly'() {
    equal(omnifft.info().host, 'wasm');
    equal(createPlan({ shape: 8, threads: 4 }).backend, 'builtin');
  },

  'complex and real transforms match the DFT'() {
    for (const { Type, dtype, bound } of PRECISIONS) {
      for (const n of [1, 2, 15, 64, 97, 360, 1009, 1024]) {
        const [z, x] = [noise(2 * n, Type), noise(n, Type)];
        const [spectrum, half] = [fft(complex(z)), rfft(x)];
        equal([spectrum.dtype, half.dtype], [dtype, dtype]);
        near(spectrum.data, dft(z), bound);
        near(half.data, realDft(x), bound);
        near(ifft(spectrum).data, z, bound);
        near(irfft(half, { n }).data, x, bound);
      }
    }
  },

  'two axes, views and cosine transforms are right'() {
    const x = array([1, 2, 3, 4], { shape: [2, 2] });
    near(omnifft.fft2(x).data, [10, 0, -2, 0, -4, 0, 0, 0]);
    near(omnifft.fft2(x.transpose()).data, [10, 0, -4, 0, -2, 0, 0, 0]);
    const y = noise(30);
    const cosine = (k) =>
      y.reduce((sum, v, j) => sum + 2 * v * Math.cos((Math.PI * k * (j + 0.5)) / 30), 0);
    near(
      omnifft.dct(y).data,
      y.map((_, k) => cosine(k)),
      1e-13,
    );
  },

  'plans run batches, in place and at an offset'() {
    for (const { precision, Type, bound } of PRECISIONS) {
      const batch = createPlan({ shape: [3, 48], axes: [1], kind: 'real', precision });
      const rows = noise(1 + 3 * 48, Type).subarray(1);
      const spectrum = batch.forward(rows, batch.createSpectrum());
      near(
        spectrum,
        [0, 48, 96].flatMap((at) => [...realDft(rows.subarray(at, at + 48))]),
        bound,
      );
      near(batch.backward(spectrum, batch.createSignal()), rows, bound);

      const inPlace = createPlan({ shape: 100, precision, placement: 'in-place' });
      const z = noise(200, Type);
      inPlace.forward(z);
      near(z, dft(noise(200)), bound);
    }
  },

  async 'promises settle with the right results'() {
    const x = noise(240);
    const plan = await omnifft.createPlanAsync({ shape: 120 });
    const [half, whole, sums] = await Promise.all([
      promises.rfft(x),
      plan.forwardAsync(x),
      signal.convolveAsync(x, [1, 2, 3]),
    ]);
    near(half.data, realDft(x));
    near(whole, dft(x));
    near(sums.data, directConvolution(x, [1, 2, 3]));
    await fails(() => promises.fft(x, { norm: 'none at all' }), 'ERR_FFT_INVALID', /norm/);
  },

  'the STFT matches the DFT, and inverts'() {
    const [x, options] = [noise(1000), { frameLength: 64, hop: 16 }];
    const frames = signal.stft(x, options);
    const hann = (i) => Math.sin((Math.PI * i) / 64) ** 2;
    const tenth = realDft(x.subarray(128, 192).map((value, i) => value * hann(i)));
    near(frames.view(10).toTypedArray(Float64Array), tenth);
    near(signal.istft(frames, { ...options, length: 1000 }).data, x);
    near(signal.spectrogram(x, options).data, omnifft.squaredMagnitude(frames).data);
  },

  "Welch's method finds a tone and its power"() {
    const options = { sampleRate: 8000, frameLength: 800, scaling: 'spectrum' };
    const { frequencies, power } = signal.welch(sine(8000, 440, 8000), options);
    near([frequencies.get(argmax(power))], [440]);
    near([power.get(44)], [0.5], 1e-12);
    equal(signal.findPeaks(power, { height: 0.01 }).indices.toArray(), [44]);
  },

  'filters match direct sums'() {
    const [x, taps] = [noise(2000), noise(300, Float64Array, 2)];
    const expected = directConvolution(x, taps);
    for (const method of ['direct', 'fft', 'overlap-save']) {
      near(signal.convolve(x, taps, { method }).data, expected);
    }
    const convolver = new signal.Convolver(taps);
    const pieces = [convolver.push(x.subarray(0, 128)), convolver.push(x.subarray(128))];
    near([...pieces[0], ...pieces[1], ...convolver.flush()], expected);
  },

  'a resampled tone is the tone at the new rate'() {
    const converted = signal.resample(sine(8820, 1000, 44100), { from: 44100, to: 48000 }).data;
    equal(converted.length, 9600);
    near(converted.subarray(3000, 6000), sine(9600, 1000, 48000).subarray(3000, 6000), 1e-6);
  },

  'mel bands, MFCCs and decibels are right'() {
    const [x, mel] = [noise(2000), { sampleRate: 16000, mels: 20 }];
    const framing = { frameLength: 400, hop: 160, padMode: 'constant' };
    const powers = signal.spectrogram(x, framing).toArray();
    const filters = audio.melFilters({ ...mel, fftLength: 400 }).toArray();
    const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
    const bands = audio.melSpectrogram(x, { ...mel, ...framing });
    near(
      bands.data,
      powers.flatMap((frame) => filters.map((filter) => dot(frame, filter))),
    );
    const cepstrum = omnifft.dct(audio.powerToDb(bands), { norm: 'ortho' });
    near(audio.mfcc(x, { ...mel, ...framing }).data, cepstrum.data, 1e-12);
    near(audio.amplitudeToDb([1, 10, 0.01]).data, [0, 20, -40]);
  },

  async 'WAV and .npy are decoded and encoded'() {
    const wav = Uint8Array.from([
      ...[...ascii('RIFF'), 44, 0, 0, 0, ...ascii('WAVEfmt '), 16, 0, 0, 0],
      ...[1, 0, 2, 0, 0x40, 0x1f, 0, 0, 0, 0x7d, 0, 0, 4, 0, 16, 0], // 16-bit stereo at 8 kHz
      ...[...ascii('data'), 8, 0, 0, 0, 0, 0x40, 0, 0x80, 0, 0x20, 0, 0xc0],
    ]);
    const sound = io.decodeSignal(wav);
    equal([sound.sampleRate, ...sound.samples.toArray()], [8000, [0.5, 0.25], [-1, -0.5]]);
    equal([...io.encodeSignal(sound, { format: 'wav', sampleFormat: 's16' })], [...wav]);
    equal(io.decodeNpy(io.encodeNpy(fft([1, 2]))), complex([3, 0, -1, 0]));
    await fails(() => io.decodeSignal(wav.subarray(0, 30)), 'ERR_FFT_FORMAT', /ends at byte 30/);
  },

  'text is decoded and encoded'() {
    const text = 'Zeit (ms);U (µV)\n0;0,0\n5;1,5\n10;0,0\n15;-1,5\n';
    const log = io.decodeSignal(new TextEncoder().encode(text));
    for (const read of [log, io.decodeSignal(io.encodeSignal(log, { format: 'csv' }))]) {
      equal([read.sampleRate, read.channelNames], [200, ['U (µV)']]);
      equal(read.samples.toArray(), [[0, 1.5, 0, -1.5]]);
    }
  },

  async 'errors keep their code and message, and leave the engine usable'() {
    const [plan, x] = [createPlan({ shape: 64 }), noise(192)];
    const input = x.subarray(0, 128);
    await fails(() => fft(x, { n: -1 }), 'ERR_FFT_INVALID', /^n: expected .* got -1/);
    await fails(() => createPlan({ shape: 2 ** 29 }), 'ERR_FFT_MEMORY', /out of memory/);
    // The module itself throws this one. So many would exhaust its stack if each left a frame there.
    for (let i = 0; i < 3000; i++) {
      await fails(() => plan.forward(input, x.subarray(64)), 'ERR_FFT_INVALID', /overlap/);
    }
    near(plan.forward(input, plan.createSpectrum()), dft(input));
    plan.dispose();
    await fails(() => plan.forward(input, new Float64Array(128)), 'ERR_FFT_DISPOSED', /disposed/);
  },

  "results and plans outlive the growth of the module's memory"() {
    const [plan, x] = [createPlan({ shape: 256, kind: 'real' }), noise(256)];
    const earlier = [rfft(x).data, plan.forward(x, plan.createSpectrum())];
    // Its input and output alone take 32 MiB, which is more than all else here needs.
    const n = 2 ** 21;
    const large = rfft(sine(n, 12345, n));
    near([large.get(12345).im, argmax(omnifft.magnitude(large))], [-n / 2, 12345]);
    const later = [rfft(x).data, plan.forward(x, plan.createSpectrum())];
    for (const spectrum of [...earlier, ...later]) near(spectrum, realDft(x));
  },

  async 'vendors, GPUs and MPI say why they are absent'() {
    const [builtin, ...vendors] = omnifft.backends();
    equal([builtin.name, builtin.available], ['builtin', true]);
    equal(vendors.map(({ name }) => name).sort(), ['cufft', 'fftw', 'hipfft', 'mkl']);
    const why = /needs the native addon.*WebAssembly/;
    for (const { name, available, reason } of vendors) {
      equal(available, false);
      matches(reason, why);
      await fails(
        () => createPlan({ shape: 8, backend: name }),
        'ERR_FFT_BACKEND_UNAVAILABLE',
        why,
      );
    }
    await fails(
      () => omnifft.toDevice([1, 2], { backend: 'cufft' }),
      'ERR_FFT_BACKEND_UNAVAILABLE',
      why,
    );
    await fails(() => mpi.init(), 'ERR_FFT_BACKEND_UNAVAILABLE', why);
  },

  async 'shared arrays are refused without isolation'() {
    const cure = /cross-origin isolated/;
    await fails(() => omnifft.zeros([8], { shared: true }), 'ERR_FFT_UNSUPPORTED', cure);
    const plan = createPlan({ shape: 8 });
    await fails(() => plan.createSignal({ shared: true }), 'ERR_FFT_UNSUPPORTED', cure);
  },

  async 'a WorkspacePool serves sync and async calls'() {
    const plan = createPlan({ shape: 1009, workspace: 'external' });
    const [pool, x] = [new omnifft.WorkspacePool(), noise(2018)];
    plan.setWorkspace(pool);
    equal([plan.workspaceBytes > 0, pool.bytes >= plan.workspaceBytes], [true, true]);
    near(plan.forward(x, plan.createSpectrum()), dft(x));
    near(await plan.forwardAsync(x), dft(x));
  },
};

/** Resolves to the names of the checks that passed and that did not apply, and to the failures. */
export async function runChecks() {
  const report = { passed: [], skipped: [], failed: [] };
  for (const [name, check] of Object.entries(CHECKS)) {
    if (CONDITIONS[name]?.() === false) {
      report.skipped.push(name);
      continue;
    }
    try {
      await check();
      report.passed.push(name);
    } catch (error) {
      report.failed.push(`${name}: ${error}\n${error.stack}`);
    }
  }
  return report;
}
