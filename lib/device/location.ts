// Which GPU something is on, and the life of the native objects there.
import { checkInteger } from '../checks';
import { fftError, invalid } from '../errors';
import { engine, type Handle, NO_HANDLE } from '../engine';
import { getBackend } from '../plan/backends';
import { BACKEND_NAMES, type BackendName } from '../plan/descriptor';
import { checkGpuBackend, type GpuBackend } from '../plan/devices';

export interface DeviceOptions {
  backend: GpuBackend;
  /** The GPU's index. Default: 0. */
  device?: number;
}

export type Location = Required<DeviceOptions>;

/** Also opens the backend. */
export function checkLocation({ backend, device = 0 }: Partial<DeviceOptions>): Location {
  if (!BACKEND_NAMES.includes(backend as BackendName)) {
    throw invalid('backend', "'cufft' or 'hipfft'", backend, 'a GPU is used only when named');
  }
  const location = {
    backend: checkGpuBackend('backend', backend as BackendName),
    device: checkInteger('device', device, 0, 2 ** 31 - 1),
  };
  getBackend(location.backend);
  return location;
}

function showLocation({ backend, device }: Location): string {
  return `${backend} device ${device}`;
}

/** A native object on one GPU. */
export abstract class DeviceObject {
  readonly backend: GpuBackend;
  /** The GPU's index. */
  readonly device: number;
  #handle: Handle;

  /** @internal */
  constructor({ backend, device }: Location, create: (owner: object) => Handle) {
    this.backend = backend;
    this.device = device;
    this.#handle = create(this);
  }

  /** Lets go of it now. Work that has been queued still finishes. */
  dispose(): void {
    engine().dispose(this.#handle);
    this.#handle = NO_HANDLE;
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** @internal Throws unless it is alive and at `where`. */
  handleAt(where: Location, field: string): Handle {
    if (this.#handle === NO_HANDLE) {
      throw fftError('ERR_FFT_DISPOSED', `${field}: it has been disposed; create another`);
    }
    if (this.backend === where.backend && this.device === where.device) return this.#handle;
    const message = `${field}: expected one on ${showLocation(where)}, got one on ${showLocation(this)}`;
    throw fftError('ERR_FFT_INVALID', `${message}; a call works on one device`);
  }
}
