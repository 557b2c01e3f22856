import { isMainThread } from 'node:worker_threads';
import { fftError, invalid } from '../errors';
import { Channel } from './channel';
import { Communicator } from './communicator';
import { findLauncher } from './launcher';
import { type Group, mpi } from './native';
import { isBusy } from './procedure';

const TIMEOUT_SECONDS = { least: 1, usual: 30, most: 1e6 };

let world: Communicator | undefined;
/** MPI starts only once, so a refusal that came after that stands. */
let refusal: Error | undefined;

/** Starts MPI, once, and returns all the ranks of the job. Without `mpirun` that is one rank. */
export function init(): Communicator {
  if (world) return world;
  if (refusal) throw refusal;
  if (!isMainThread) {
    const message = 'init: MPI runs on the main thread only';
    throw fftError('ERR_FFT_UNSUPPORTED', `${message}; to keep it free, use the Async calls`);
  }
  const started = new Communicator(new Channel(start()), true);
  process.on('exit', (status) => leave(started, status));
  return (world = started);
}

/** An MPI that does not understand its launcher makes every process rank 0 of 1, and says nothing. */
function start(): Group {
  const timeout = readTimeout();
  const group = mpi().start(Math.round(1000 * timeout));
  const launcher = findLauncher();
  if (!launcher || launcher.size === 1 || group.size > 1) return group;
  mpi().finalize();
  throw (refusal = fftError(
    'ERR_FFT_BACKEND_UNAVAILABLE',
    `init: ${launcher.name} started ${launcher.size} processes, but ${mpi().version()} sees each ` +
      "as a job of its own; start them with that MPI's own mpirun, or give srun the --mpi that " +
      'it was built for (pmix or pmi2)',
  ));
}

function readTimeout(): number {
  const text = process.env.OMNIFFT_MPI_TIMEOUT;
  const { least, usual, most } = TIMEOUT_SECONDS;
  const seconds = text?.trim() ? Number(text) : usual;
  if (seconds === 0 || (seconds >= least && seconds <= most)) return seconds;
  throw invalid('OMNIFFT_MPI_TIMEOUT', `seconds from ${least} to ${most}, or 0 for no limit`, text);
}

/** Finalizing waits for every rank, so a rank that fails must end the job instead. */
function leave({ rank, size }: Communicator, status: number): void {
  if (status !== 0 && (size > 1 || isBusy())) return mpi().abortAtExit(status & 255 || 1);
  try {
    if (isBusy()) throw new Error('it exited with async calls in flight; await them first');
    Channel.leaveAll();
    mpi().finalize();
  } catch (error) {
    console.error(`omnifft/mpi: rank ${rank} is ending the job: ${(error as Error).message}`);
    mpi().abortAtExit(1);
  }
}
