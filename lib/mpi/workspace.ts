// The memory in which a distributed transform holds its data between steps.
import { isShared, overlaps } from '../array/allocate';
import { type Precision, type Samples, samplesType } from '../array/dtype';
import { fftError } from '../errors';
import { engine } from '../engine';
import { attachWorkspace, type Workspace, WorkspacePool } from '../plan/workspace';
import { type Schedule, WORK_AREAS, type WorkArea } from './schedule';

const CACHE_LINE = 64;
const HUGE_PAGE = 2 ** 21;

/** The memory of one call. */
export interface Lease {
  areas: Record<WorkArea, Samples>;
  /** For the local plans. */
  scratch: Workspace;
}

/**
 * Ordinary plans take turns in a pool step by step, and would overwrite what waits between two
 * steps. That lies in a second pool, which distributed plans share and which goes with the first.
 */
const companions = new WeakMap<object, WorkspacePool>();

function companionOf(pool: WorkspacePool, scratchBytes: number): WorkspacePool {
  const area = pool.reserve(scratchBytes);
  const companion = companions.get(area) ?? new WorkspacePool();
  companions.set(area, companion);
  return companion;
}

export class WorkAreas {
  /** Any buffer of this size will do, whatever its alignment. */
  readonly bytes: number;

  readonly #precision: Precision;
  /** In the order of WORK_AREAS, each in whole cache lines. */
  readonly #areaBytes: number[];
  readonly #scratchBytes: number;
  #source: WorkspacePool | ArrayBufferView | undefined;

  constructor(schedules: Schedule[], precision: Precision, scratchBytes: number) {
    const size = samplesType(precision).BYTES_PER_ELEMENT;
    this.#precision = precision;
    this.#areaBytes = WORK_AREAS.map((area) =>
      wholeLines(size * Math.max(...schedules.map(({ lengths }) => lengths[area]))),
    );
    this.#scratchBytes = wholeLines(scratchBytes);
    // Within a host, MPI copies twice as fast from huge pages. A buffer has them only in its middle,
    // so the messages get that much room on each side.
    const [slice, outbox, inbox, first, second] = this.#areaBytes;
    const tail = Math.max(first + second + this.#scratchBytes, slice < HUGE_PAGE ? 0 : HUGE_PAGE);
    this.bytes = CACHE_LINE + slice + outbox + inbox + tail;
  }

  attach(workspace: unknown): void {
    if (!(workspace instanceof WorkspacePool)) {
      this.#source = attachWorkspace(workspace, this.bytes)();
      return;
    }
    companionOf(workspace, this.#scratchBytes).reserve(this.bytes);
    this.#source = workspace;
  }

  detach(): void {
    this.#source = undefined;
  }

  lease(operands: ArrayBufferView[], async: boolean): Lease {
    const source = this.#source;
    if (source instanceof WorkspacePool) {
      const memory = companionOf(source, this.#scratchBytes).reserve(this.bytes);
      return { ...this.#divide(memory), scratch: source };
    }
    if (!source || source.byteLength < this.bytes) {
      const cure = `call setWorkspace with ${this.bytes} bytes or a WorkspacePool`;
      throw refusal(`${source ? 'it has been detached or shrunk' : 'none is set'}; ${cure}`);
    }
    if (async && !isShared(source)) {
      throw refusal('async calls need a SharedArrayBuffer or a WorkspacePool');
    }
    if (operands.some((operand) => overlaps(operand, source))) {
      throw refusal('it overlaps the input or the output; use separate memory');
    }
    return this.#divide(source);
  }

  #divide(memory: ArrayBufferView): Lease {
    const Type = samplesType(this.#precision);
    const buffer = memory.buffer as ArrayBuffer;
    let offset = memory.byteOffset + engine().prepareMemory(memory);
    const take = (bytes: number): Samples => {
      offset += bytes;
      return new Type(buffer, offset - bytes, bytes / Type.BYTES_PER_ELEMENT);
    };
    const areas = Object.fromEntries(WORK_AREAS.map((area, i) => [area, take(this.#areaBytes[i])]));
    return { areas: areas as Lease['areas'], scratch: take(this.#scratchBytes) };
  }
}

function wholeLines(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
}

function refusal(problem: string): Error {
  return fftError('ERR_FFT_WORKSPACE', `workspace: ${problem}`);
}
