// Loads the module of a vendor's backend.
import { existsSync } from 'node:fs';
import { isFftError } from '../../errors';
import type { Addon, OpenedBackend, VendorName } from '../types';
import { findMkl } from './find-mkl';
import { modulePath } from './load';
import { notBuilt, notOpened } from './unavailable';

/** The backend, or why it cannot be used. */
export function openVendor(addon: Addon, name: VendorName): OpenedBackend | string {
  const file = modulePath(name);
  if (!existsSync(file)) return notBuilt(name, file);
  // CUDA 12 and 13 have a module each, and only opening one shows that it suits the driver and GPU.
  const files = [file, ...(name === 'cufft' ? [modulePath('cufft_twin')].filter(existsSync) : [])];
  const causes: string[] = [];
  for (const candidate of files) {
    try {
      return openModule(addon, name, candidate);
    } catch (error) {
      if (!isFftError(error)) throw error;
      causes.push(error.message);
    }
  }
  // A library that is installed has more to say than one that is not.
  const cause = causes.find((text) => text.includes('no usable device')) ?? causes.join('; ');
  return notOpened(name, file, cause);
}

function openModule(addon: Addon, name: VendorName, file: string): OpenedBackend {
  // oneMKL makes functions with FFTW's names global, and FFTW itself would call them.
  if (name === 'fftw') addon.preloadLibrary(file, true);
  return addon.openBackend(name, name === 'mkl' ? findMkl(addon) : file);
}
