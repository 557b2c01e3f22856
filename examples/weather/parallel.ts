// A loop over bounds, shared among worker threads. This file is also each worker's program.
import { once } from 'node:events';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { advance, computeTendencies } from './dynamics';
import { computeDivergence, solveColumns, subtractGradient } from './pressure';
import type { Range, State } from './state';

type Kernel = (state: State, first: number, end: number, dt: number) => void;

/** A function cannot be posted to a worker, but its place in this list can. */
const KERNELS: Kernel[] = [
  computeTendencies,
  advance,
  computeDivergence,
  solveColumns,
  subtractGradient,
];

/** The counters in `Board.signals`. */
const [ROUND, BUSY, FAILED] = [0, 1, 2];

interface Board {
  state: State;
  threads: number;
  /** The kernel's place, the bounds of the loop, and dt. */
  job: Float64Array;
  signals: Int32Array;
}

export interface Team {
  /** Runs the kernel over a range, a share on each thread, and returns when all are done. */
  parallelFor(range: Range, kernel: Kernel, dt?: number): void;
  dispose(): Promise<unknown>;
}

export async function startTeam(state: State, threads: number): Promise<Team> {
  const job = new Float64Array(new SharedArrayBuffer(32));
  const signals = new Int32Array(new SharedArrayBuffer(12));
  const board: Board = { state, threads, job, signals };
  const workers = Array.from(
    { length: threads - 1 },
    (_, i) => new Worker(__filename, { workerData: { board, thread: i + 1 } }),
  );
  await Promise.all(workers.map((worker) => once(worker, 'message')));
  return {
    parallelFor(range, kernel, dt = 0) {
      job.set([KERNELS.indexOf(kernel), ...range, dt]);
      Atomics.store(signals, BUSY, workers.length);
      Atomics.add(signals, ROUND, 1);
      Atomics.notify(signals, ROUND);
      runShare(board, 0);
      for (let busy; (busy = Atomics.load(signals, BUSY)) > 0;) waitWhile(signals, BUSY, busy);
      if (signals[FAILED]) throw new Error(`${kernel.name} failed on a worker thread`);
    },
    dispose: () => Promise.all(workers.map((worker) => worker.terminate())),
  };
}

function runShare({ state, threads, job: [kernel, first, end, dt] }: Board, thread: number): void {
  const bound = (share: number): number => first + Math.floor(((end - first) * share) / threads);
  KERNELS[kernel](state, bound(thread), bound(thread + 1), dt);
}

/** Spins first, because a loop here is often over sooner than a thread can wake. */
function waitWhile(signals: Int32Array, index: number, value: number): void {
  for (let spin = 0; spin < 20_000; spin++) if (Atomics.load(signals, index) !== value) return;
  while (Atomics.load(signals, index) === value) Atomics.wait(signals, index, value);
}

if (parentPort && require.main === module) {
  const { board, thread } = workerData as { board: Board; thread: number };
  parentPort.postMessage('ready');
  for (let round = 0; ; round++) {
    waitWhile(board.signals, ROUND, round);
    try {
      runShare(board, thread);
    } catch {
      board.signals[FAILED] = 1;
    }
    Atomics.sub(board.signals, BUSY, 1);
    Atomics.notify(board.signals, BUSY);
  }
}
