import { checkFields, checkPositive } from './checks';
import { fftError, showBytes } from './errors';
import { machineBytes } from './engine/platform';

export { machineBytes };

export const MAX_RANK = 8;
export const MAX_POINTS = 2 ** 31 - 1;

const configured: { planBytes?: number; queuedBytes?: number } = {};

/** Limits on what requests may take. Each thread has its own. */
export const limits = {
  /** The cap on a plan's tables and workspace. It starts at half of the machine's memory. */
  get planBytes(): number {
    return configured.planBytes ?? Math.floor(machineBytes() / 2);
  },

  /** New async calls are refused while those in flight hold more. It starts at a quarter. */
  get queuedBytes(): number {
    return configured.queuedBytes ?? Math.floor(machineBytes() / 4);
  },

  configure(options: { planBytes?: number; queuedBytes?: number }): void {
    const given = checkFields('options', options, ['planBytes', 'queuedBytes']);
    const { planBytes = limits.planBytes, queuedBytes = limits.queuedBytes } = given;
    Object.assign(configured, {
      planBytes: checkPositive('planBytes', planBytes),
      queuedBytes: checkPositive('queuedBytes', queuedBytes),
    });
  },
};

export function checkMemoryCap(what: string, bytes: number): void {
  if (bytes <= limits.planBytes) return;
  throw fftError(
    'ERR_FFT_LIMIT',
    `${what} needs ${showBytes(bytes)}, over the cap of ${showBytes(limits.planBytes)}; ` +
      'transform less at a time, or raise it with limits.configure({ planBytes })',
  );
}

export function checkQueueCap(heldBytes: number): void {
  if (heldBytes <= limits.queuedBytes) return;
  throw fftError(
    'ERR_FFT_LIMIT',
    `the async calls in flight hold ${showBytes(heldBytes)}, over the cap of ` +
      `${showBytes(limits.queuedBytes)}; await some first, use shared arrays, which are not ` +
      'copied, or raise it with limits.configure({ queuedBytes })',
  );
}
