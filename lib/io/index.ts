export { openSignal, readSignal, type SignalReader } from './node/read';
export { writeSignal } from './node/write';
export * from './portable';
