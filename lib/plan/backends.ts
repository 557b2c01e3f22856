import { existsSync } from 'node:fs';
import { fftError, isFftError } from '../errors';
import { addon, type OpenedBackend } from '../native/addon';
import { modulePath } from '../native/load';
import { BACKEND_NAMES, type BackendName } from './descriptor';
import { findMkl } from './find-mkl';
import { notBuilt, notOpened } from './unavailable';

export interface Backend extends OpenedBackend {
  name: BackendName;
}

export interface BackendStatus {
  name: BackendName;
  available: boolean;
  version?: string;
  /** Why it is not available. */
  reason?: string;
}

/** Each backend that has been tried, or why it failed. */
const tried = new Map<BackendName, Backend | string>();

function open(name: BackendName): Backend | string {
  if (name === 'builtin') return { name, ...addon().openBackend(name, '') };
  const file = modulePath(name);
  if (!existsSync(file)) return notBuilt(name, file);
  // CUDA 12 and 13 have a module each, and only opening one shows that it suits the driver and GPU.
  const files = [file, ...(name === 'cufft' ? [modulePath('cufft_twin')].filter(existsSync) : [])];
  const causes: string[] = [];
  for (const candidate of files) {
    try {
      return { name, ...openModule(name, candidate) };
    } catch (error) {
      if (!isFftError(error)) throw error;
      causes.push(error.message);
    }
  }
  // A library that is installed has more to say than one that is not.
  const cause = causes.find((text) => text.includes('no usable device')) ?? causes.join('; ');
  return notOpened(name, file, cause);
}

function openModule(name: BackendName, file: string): OpenedBackend {
  // oneMKL makes functions with FFTW's names global, and FFTW itself would call them.
  if (name === 'fftw') addon().preloadLibrary(file, true);
  return addon().openBackend(name, name === 'mkl' ? findMkl() : file);
}

function attempt(name: BackendName): Backend | string {
  if (!tried.has(name)) tried.set(name, open(name));
  return tried.get(name) as Backend | string;
}

/** Loads a backend on first use. */
export function getBackend(name: BackendName): Backend {
  const backend = attempt(name);
  if (typeof backend !== 'string') return backend;
  throw fftError('ERR_FFT_BACKEND_UNAVAILABLE', `backend: '${name}' is not available: ${backend}`);
}

/** The same, for any name, and undefined where `getBackend` would throw. */
export function findBackend(name: string): Backend | undefined {
  const known = BACKEND_NAMES.find((candidate) => candidate === name);
  const backend = known && attempt(known);
  return typeof backend === 'string' ? undefined : backend;
}

/** Those that this thread has opened so far. */
export function openedBackends(): Backend[] {
  return [...tried.values()].filter((backend) => typeof backend !== 'string');
}

export function backendStatus(name: BackendName): BackendStatus {
  const backend = attempt(name);
  return typeof backend === 'string'
    ? { name, available: false, reason: backend }
    : { name, available: true, version: backend.version };
}

/** Tries to load every backend, and says how each fared. */
export function backends(): BackendStatus[] {
  return BACKEND_NAMES.map(backendStatus);
}
