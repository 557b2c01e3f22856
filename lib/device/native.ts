// The raw entry points of native/hosts/node/device.cc. An undefined stream is the device's own.
import { addon, type Callback, type Handle, type Ticket } from '../engine';
import { callAsync, checkSignal } from '../engine/async';
import type { PlanSpec } from '../engine/recipe';

export type Done = Callback<undefined> | undefined;

/** Those that take `done` enqueue their work at once, and call it when the work has ended. */
interface DeviceAddon {
  /** Lines for a bug report. */
  deviceDescribe(backend: string, device: number): string;
  deviceCreateStream(owner: object, backend: string, device: number): Handle;
  /** Blocks if there is no `done`. */
  deviceSynchronize(done: Done, stream: Handle): Ticket;
  /** Zeros if there is no `source`. */
  deviceAllocate(
    owner: object,
    backend: string,
    device: number,
    bytes: number,
    source?: ArrayBufferView,
    stream?: Handle,
  ): Handle;
  deviceUpload(memory: Handle, source: ArrayBufferView, stream?: Handle): void;
  deviceCopy(memory: Handle, source: Handle, stream?: Handle): void;
  /** Blocks if there is no `done`. */
  deviceDownload(done: Done, memory: Handle, target: ArrayBufferView, stream?: Handle): Ticket;
  /** Calls on host arrays that are given `workspace` will have their work area in `memory`. */
  deviceLend(memory: Handle, workspace: ArrayBufferView): void;
  deviceCreateProgram(owner: object, spec: PlanSpec, direction: 'forward' | 'backward'): Handle;
  /** Never blocks. */
  deviceLaunch(
    done: Done,
    program: Handle,
    input: Handle | undefined,
    output: Handle,
    workspace?: Handle,
    stream?: Handle,
  ): Ticket;
}

export function native(): DeviceAddon {
  return addon('a GPU') as unknown as DeviceAddon;
}

/** Work on a stream cannot be taken back, so only a signal that has already fired stops the call. */
export async function enqueueAsync(
  start: (done: Done) => Ticket,
  signal?: AbortSignal,
): Promise<void> {
  checkSignal(signal);
  await callAsync<undefined>(start);
}
