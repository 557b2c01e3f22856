// Amplitude spectra, scaled so that a sine of amplitude A on a bin reads A.
import { type Descriptor, fft, fftshift, magnitude, NdArray, rfft } from '../../index';
import { getWindow, type WindowName } from '../../signal';

export interface Method {
  window: WindowName;
  backend?: Descriptor['backend'];
  /** Samples are then pairs of I and Q. */
  isComplex: boolean;
}

export interface Amplitudes {
  /** One for each bin, in rising order of frequency. */
  values: Float64Array;
  /** The size of the mean that was removed. */
  offset: number;
}

/** Gives a function for frames of this length, which overwrites its samples. */
export function amplitudeMeter(
  length: number,
  { window, backend, isComplex }: Method,
): (samples: Float64Array) => Amplitudes {
  const weights = getWindow(window, length).data;
  const gain = binGain(weights, isComplex);
  return (samples) => {
    const offset = Math.hypot(
      ...(isComplex ? [0, 1] : [0]).map((part) => taper(samples, part, weights)),
    );
    const sizes = isComplex
      ? fftshift(magnitude(fft(NdArray.over(samples, 'complex128', [length]), { backend })))
      : magnitude(rfft(samples, { backend }));
    const values = sizes.data as Float64Array;
    for (let bin = 0; bin < values.length; bin++) values[bin] *= gain(bin);
    return { values, offset };
  };
}

/** Removes the mean of one part of the samples, applies the window, and returns that mean. */
function taper(samples: Float64Array, part: number, weights: Float64Array): number {
  const width = samples.length / weights.length;
  // Measured from the first sample, the mean of a constant is exact, and leaves no false peaks.
  const first = samples[part];
  let sum = 0;
  for (let at = part; at < samples.length; at += width) sum += samples[at] - first;
  const mean = first + sum / weights.length;
  for (let i = 0, at = part; at < samples.length; i++, at += width) {
    samples[at] = (samples[at] - mean) * weights[i];
  }
  return mean;
}

/** What turns a bin's magnitude into an amplitude. In a real signal, all but 0 and n/2 have a twin. */
export function binGain(window: Float64Array, isComplex: boolean): (bin: number) => number {
  const sum = window.reduce((total, weight) => total + weight, 0);
  return (bin) => (isComplex || bin === 0 || 2 * bin === window.length ? 1 : 2) / sum;
}

/** Welch's method: the root mean square of the spectra of frames that overlap by half. */
export async function averageAmplitudes(
  blocks: AsyncIterable<Float64Array>,
  length: number,
  method: Method,
): Promise<Amplitudes & { samples: number; frames: number }> {
  const width = method.isComplex ? 2 : 1;
  const measure = amplitudeMeter(length, method);
  const [frame, scratch] = [0, 1].map(() => new Float64Array(length * width));
  const hop = Math.ceil(length / 2) * width;
  const powers = new Float64Array(method.isComplex ? length : Math.floor(length / 2) + 1);
  let [filled, frames, samples, offsets] = [0, 0, 0, 0];
  for await (const block of blocks) {
    samples += block.length / width;
    for (let at = 0; at < block.length;) {
      const piece = block.subarray(at, at + frame.length - filled);
      frame.set(piece, filled);
      at += piece.length;
      if ((filled += piece.length) < frame.length) break;
      scratch.set(frame);
      const { values, offset } = measure(scratch);
      for (let bin = 0; bin < powers.length; bin++) powers[bin] += values[bin] ** 2;
      offsets += offset ** 2;
      frames++;
      frame.copyWithin(0, hop);
      filled -= hop;
    }
  }
  const root = (sum: number): number => Math.sqrt(sum / frames);
  return { values: powers.map(root), offset: root(offsets), samples, frames };
}
