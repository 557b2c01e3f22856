import { addon, addonObstacle, engine, type OpenedBackend } from '../engine';
import { openVendor } from '../engine/platform';
import { fftError } from '../errors';
import { BACKEND_NAMES, type BackendName } from './descriptor';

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
  if (name === 'builtin') return { name, ...engine().openBackend(name, '') };
  const obstacle = addonObstacle();
  const opened = obstacle ? `it ${obstacle}` : openVendor(addon(), name);
  return typeof opened === 'string' ? opened : { name, ...opened };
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

function backendStatus(name: BackendName): BackendStatus {
  const backend = attempt(name);
  return typeof backend === 'string'
    ? { name, available: false, reason: backend }
    : { name, available: true, version: backend.version };
}

/** Tries to load every backend, and says how each fared. */
export function backends(): BackendStatus[] {
  return BACKEND_NAMES.map(backendStatus);
}
