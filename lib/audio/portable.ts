// All of omnifft/audio but its Node stream.
export { amplitudeToDb, type DecibelOptions, powerToDb } from './decibels';
export { melFilters, type MelOptions } from './filters';
export {
  melSpectrogram,
  melSpectrogramAsync,
  type MelSpectrogramOptions,
  mfcc,
  mfccAsync,
  type MfccOptions,
} from './mel';
export { whisperFeatures, whisperFeaturesAsync, type WhisperOptions } from './whisper';
