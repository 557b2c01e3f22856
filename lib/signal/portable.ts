// All of omnifft/signal but its Node streams.
export {
  convolve,
  convolveAsync,
  type ConvolveOptions,
  correlate,
  correlateAsync,
  correlationLags,
} from './convolve';
export { Convolver, type ConvolverOptions } from './convolver';
export { czt, cztAsync, type CztOptions, zoomFft, zoomFftAsync, type ZoomFftOptions } from './czt';
export { firwin, type FirwinOptions } from './firwin';
export {
  hilbert,
  hilbertAsync,
  type HilbertOptions,
  resampleFourier,
  resampleFourierAsync,
} from './fourier';
export type { PadMode } from './inputs';
export { findPeaks, findPeaksAsync, type FindPeaksOptions, type Peaks } from './peaks';
export type { Quality } from './resample/design';
export { resamplePoly, resamplePolyAsync, type ResamplePolyOptions } from './resample/poly';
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
  type Coherence,
  coherence,
  coherenceAsync,
  type CoherenceOptions,
  type CrossSpectrum,
  csd,
  csdAsync,
  periodogram,
  periodogramAsync,
  type PeriodogramOptions,
  type PowerSpectrum,
  welch,
  welchAsync,
  type WelchOptions,
} from './welch';
export { getWindow, type Window } from './windows';
export type { WindowName } from './window-names';
