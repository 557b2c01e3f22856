// The part of omnifft/io that works on bytes, and needs nothing of Node's.
export { decodeSignal, type Signal } from './decode';
export { encodeSignal, type SignalInput, type WriteOptions } from './encode';
export { decodeNpy, encodeNpy } from './npy/array';
export type { ReadOptions } from './options';
