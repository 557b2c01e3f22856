export {
  convolve,
  convolveAsync,
  type ConvolveOptions,
  correlate,
  correlateAsync,
} from './convolve';
export { Convolver, type ConvolverOptions } from './convolver';
export type { PadMode } from './inputs';
export type { Quality } from './resample/design';
export { resample, resampleAsync, type ResampleOptions } from './resample/resample';
export { Resampler, type ResamplerOptions } from './resample/resampler';
export {
  istft,
  istftAsync,
  type IstftOptions,
  spectrogram,
  spectrogramAsync,
  type SpectrogramOptions,
  stft,
  stftAsync,
  type StftOptions,
} from './stft';
export {
  createConvolveStream,
  createResampleStream,
  type FilterStreamOptions,
} from './streams/filter-streams';
export type { SampleFormat } from './streams/pcm';
export type { StreamOptions } from './streams/sample-transform';
export { createStftStream, type StftStreamOptions } from './streams/stft-stream';
export { type PowerSpectrum, welch, welchAsync, type WelchOptions } from './welch';
export { getWindow, type Window, type WindowName } from './windows';
