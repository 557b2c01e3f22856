import { canShare, tryAllocate } from '../array/allocate';
import { fftError, show } from '../errors';
import { engine } from '../engine';

/** Memory for a plan with `workspace: 'external'`. */
export type Workspace = ArrayBufferLike | ArrayBufferView | WorkspacePool;

/** One shared area for many plans, as large as the largest of them needs. They take turns in it. */
export class WorkspacePool {
  #area: Float64Array | undefined;

  /** The size of the area now held. */
  get bytes(): number {
    return this.#area?.byteLength ?? 0;
  }

  /** Lets go of the area. Calls in flight keep it until they end, and the next call makes another. */
  release(): void {
    this.#area = undefined;
  }

  /** @internal */
  reserve(bytes: number): Float64Array {
    if (this.#area && this.#area.byteLength >= bytes) return this.#area;
    try {
      return (this.#area = allocateArea(bytes));
    } catch {
      // V8 collects before it gives up on an allocation, so this can make room.
      this.release();
      return (this.#area = allocateArea(bytes));
    }
  }
}

function allocateArea(bytes: number): Float64Array {
  // Doubles, because an array of bytes ends at 4 GiB on Node 20.
  const Memory = canShare() ? SharedArrayBuffer : ArrayBuffer;
  const allocate = (): Float64Array => new Float64Array(new Memory(Math.ceil(bytes / 8) * 8));
  const area = tryAllocate(bytes, allocate);
  engine().prepareMemory(area);
  return area;
}

/** Checks a workspace, and returns a way to reach its memory at each call. */
export function attachWorkspace(workspace: unknown, bytes: number): () => ArrayBufferView {
  if (workspace instanceof WorkspacePool) {
    workspace.reserve(bytes);
    return () => workspace.reserve(bytes);
  }
  const isView = ArrayBuffer.isView(workspace);
  if (!isView && !isAnyArrayBuffer(workspace)) {
    const expected = 'a SharedArrayBuffer, an ArrayBuffer, a view or a WorkspacePool';
    throw refusal(expected, show(workspace), 'of these, a pool cannot be posted to a worker');
  }
  const buffer = isView ? workspace.buffer : workspace;
  // A DataView throws if it is asked about a detached buffer.
  const size = buffer.byteLength && workspace.byteLength;
  if (size < bytes) throw refusal(`at least ${bytes} bytes`, size, 'allocate plan.workspaceBytes');
  const area = bytes ? viewOf(buffer, isView ? workspace.byteOffset : 0, bytes) : new Uint8Array();
  return () => area;
}

/** Also one of another realm. A view can be made only on the real thing, whatever its tag says. */
function isAnyArrayBuffer(value: unknown): value is ArrayBufferLike {
  try {
    return new DataView(value as ArrayBuffer, 0, 0).buffer === value;
  } catch {
    return value instanceof ArrayBuffer; // detached
  }
}

function viewOf(buffer: ArrayBufferLike, offset: number, bytes: number): ArrayBufferView {
  if (bytes <= 2 ** 32) return new Uint8Array(buffer, offset, bytes);
  if (offset % 8 === 0) return new Float64Array(buffer, offset, bytes / 8);
  throw refusal('a byteOffset that is a multiple of 8 above 4 GiB', offset, 'move the view');
}

function refusal(expected: string, given: string | number, cure: string): Error {
  return fftError('ERR_FFT_WORKSPACE', `workspace: expected ${expected}, got ${given}; ${cure}`);
}
