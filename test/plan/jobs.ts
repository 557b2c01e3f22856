// Typical strict user code. Compiled by types.test.mjs, and never run.
import {
  add,
  argmax,
  array,
  type ArrayJson,
  complex,
  type ComplexArray,
  conjugate,
  divide,
  fftshift,
  irfft,
  magnitude,
  multiply,
  type NdArray,
  polar,
  type Precision,
  type RealArray,
  rfft,
  squaredMagnitude,
  subtract,
} from 'omnifft';
import * as signal from 'omnifft/signal';

const [f32, f64, pcm] = [new Float32Array(8), new Float64Array(8), new Int16Array(8)];
const [frames, rates] = [{ frameLength: 4 }, { from: 2, to: 3 }];
declare const precision: Precision;
declare const unknown: NdArray;

export const singles: Float32Array[] = [
  signal.resample(f32, rates).data,
  signal.resample(rfft(f32), rates).data,
  signal.welch(f32, { sampleRate: 1 }).power.data,
  signal.stft(f32, frames).data,
  signal.spectrogram([f32, f32], frames).data,
  signal.spectrogram(f32, { ...frames, out: f32 }),
  signal.istft(signal.stft(f32, frames), frames).data,
  signal.convolve(f32, f32).data,
  signal.hilbert(f32).data,
  signal.zoomFft(f32, [0, 1]).data,
  signal.csd(f32, f32, { sampleRate: 1 }).power.data,
  signal.resamplePoly(f32, 2, 3, { window: ['kaiser', 8] }).data,
  signal.correlate(rfft(f32), f32).data,
  new signal.Convolver(f32).push(f64),
  new signal.Convolver(f64, { precision: 'single' }).flush(),
  new signal.Resampler(rates).push(f32),
  new signal.Resampler({ ...rates, precision: 'single' }).push(f64),
  new signal.Resampler({ ...rates, precision: 'single' }).flush(),
  irfft(multiply(rfft(f32), conjugate(rfft(f32)))).data,
  divide(1, add(f32, 2)).data,
  polar(f32, 0).data,
  squaredMagnitude(rfft(f32), { out: f32 }),
  fftshift(f32).reshape([2, -1]).transpose().view(0, [1, 3]).toTypedArray(),
  magnitude(rfft(f32).toJSON()).data,
  array(f64).toTypedArray(Float32Array),
];

export const doubles: Float64Array[] = [
  signal.resample(pcm, rates).data,
  signal.stft([[1, 2]], frames).data,
  signal.welch(f32, { sampleRate: 1 }).frequencies.data,
  signal.convolve(f32, [1, 2]).data,
  new signal.Convolver([1, 2]).push(f32),
  subtract(f32, f64).data,
  add(1, 2).data,
  signal.resamplePoly(f32, 2, 3, { window: signal.firwin(9, 0.3) }).data,
  signal.findPeaks(f32, { width: 2 }).prominences.data,
];

export async function later(): Promise<Float32Array[]> {
  const spectrum = await signal.stftAsync(f32, frames);
  return [
    (await signal.istftAsync(spectrum, frames)).data,
    (await signal.spectrogramAsync(f32, frames)).data,
    (await signal.welchAsync(f32, { sampleRate: 1 })).power.data,
    (await signal.convolveAsync(f32, f32)).data,
    (await signal.resampleAsync(f32, rates)).data,
  ];
}

// @ts-expect-error a double operand makes the result double
multiply(f32, f64).data satisfies Float32Array;
// @ts-expect-error the precision is not known
new signal.Resampler({ ...rates, precision }).push(f32) satisfies Float32Array;
// @ts-expect-error nor is this dtype
add(unknown, 1).get(0) satisfies number;
// @ts-expect-error no condition asked for it
signal.findPeaks(f32, { height: 1 }).widths.data satisfies Float64Array;
// @ts-expect-error a misspelt option
new signal.Resampler({ ...rates, qualty: 'low' });

// The names of the types take any precision.
export const filters: [signal.Convolver, signal.Convolver, signal.Resampler, signal.Resampler] = [
  new signal.Convolver(f32),
  new signal.Convolver(f32, { precision: 'double' }),
  new signal.Resampler(rates),
  new signal.Resampler({ ...rates, precision: 'single' }),
];
const [convolver, resampler] = [new signal.Convolver(f32), new signal.Resampler(rates)];
export const held: [signal.Convolver, signal.Resampler] = [convolver, resampler];
const twoSided: ComplexArray = signal.istft(signal.stft(complex(f32), frames), frames);
signal.istft<ComplexArray>(twoSided, frames).get(0).im satisfies number;
export const power: signal.PowerSpectrum = signal.welch(f32, { sampleRate: 1 });
export const level: RealArray = magnitude(unknown);

array(f32).toTypedArray(Int16Array) satisfies Int16Array;
new Blob([array(f32).toTypedArray(Uint8ClampedArray)]);
rfft(f32).toJSON() satisfies ArrayJson<'complex64'>;
(argmax(level) + level.length) satisfies number;
for (const item of level)
  if (typeof item !== 'number') item.data satisfies Float32Array | Float64Array;
