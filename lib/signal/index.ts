export * from './portable';
export {
  createConvolveStream,
  createResampleStream,
  type FilterStreamOptions,
} from './streams/filter-streams';
export type { SampleFormat } from './streams/pcm';
export type { StreamOptions } from './streams/sample-transform';
export { createStftStream, type StftStreamOptions } from './streams/stft-stream';
