// platform.ts for pages, workers, worklets and edge runtimes. It uses only what a worklet has.
import { fftError } from '../errors';
import type * as Node from './platform';
import { createWasmEngine } from './wasm/engine';

type Platform = typeof Node;

const absent = (): never => {
  throw fftError('ERR_FFT_UNSUPPORTED', 'this needs Node');
};

export const loadHost: Platform['loadHost'] = () => ({
  engine: createWasmEngine(),
  whyWasm: 'here, since this is not Node',
});
export const variable: Platform['variable'] = () => undefined;
export const cpuName: Platform['cpuName'] = () => ({ model: 'unknown', arch: 'wasm32' });
/** It cannot be asked. This is all that the module can address. */
export const machineBytes: Platform['machineBytes'] = () => 2 ** 31;
export const machineCores: Platform['machineCores'] = () => 1;
export const channel: Platform['channel'] = () => ({ hasSubscribers: false, publish: () => {} });
export const now: Platform['now'] = () => Date.now();
export const unclearedBuffer: Platform['unclearedBuffer'] = (bytes) => new ArrayBuffer(bytes);
export const openVendor: Platform['openVendor'] = absent;
export const readText: Platform['readText'] = absent;
