// All that the portable code takes from Node. The builds for the web have platform.web.ts instead.
import { channel as nodeChannel } from 'node:diagnostics_channel';
import { readFileSync } from 'node:fs';
import type { Channel } from './types';

export { variable } from './node/environment';
export { loadHost } from './node/host';
export { cpuName, machineBytes, machineCores } from './node/machine';
export { openVendor } from './node/vendors';

export const channel: (name: string) => Channel = nodeChannel;

/** Milliseconds. The `performance` global would load a module on first use. */
export function now(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

/** A buffer with any content. */
export function unclearedBuffer(bytes: number): ArrayBufferLike {
  // A Buffer holds under 4 GiB on Node 20.
  return bytes < 2 ** 32 ? Buffer.allocUnsafeSlow(bytes).buffer : new ArrayBuffer(bytes);
}

/** UTF-8, or the UTF-16 that Windows PowerShell makes of redirected output. */
export function readText(file: string): string {
  const bytes = readFileSync(file);
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8');
}
