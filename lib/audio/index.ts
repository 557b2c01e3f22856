export * from './portable';
export { createMelStream, type MelStreamOptions } from './stream';
