import { checkFields } from '../checks';
import type { Handle } from '../engine';
import { type DeviceStream as PublicStream, notAStream } from '../plan/devices';
import { checkLocation, DeviceObject, type DeviceOptions, type Location } from './location';
import { enqueueAsync, native } from './native';

export class DeviceStream extends DeviceObject implements PublicStream {
  synchronize(): void {
    native().deviceSynchronize(undefined, this.handleAt(this, 'stream'));
  }

  synchronizeAsync(): Promise<void> {
    return enqueueAsync((done) => native().deviceSynchronize(done, this.handleAt(this, 'stream')));
  }

  get [Symbol.toStringTag](): string {
    return 'DeviceStream';
  }
}

export function createStream(options: DeviceOptions): DeviceStream {
  const where = checkLocation(checkFields('options', options, ['backend', 'device']));
  return new DeviceStream(where, (owner) =>
    native().deviceCreateStream(owner, where.backend, where.device),
  );
}

export function checkStream(stream: unknown): DeviceStream | undefined {
  if (stream === undefined || stream instanceof DeviceStream) return stream;
  throw notAStream(stream);
}

export function streamHandle(stream: unknown, where: Location): Handle | undefined {
  return checkStream(stream)?.handleAt(where, 'stream');
}
