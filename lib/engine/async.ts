import { invalid, isFftError } from '../errors';
import { checkQueueCap } from '../limits';
import { engine, type Callback, type Ticket } from './index';

export interface AsyncOptions {
  /** Cancels the call while it is queued. One that has started runs to its end. */
  signal?: AbortSignal;
}

/** Throws if the signal is not one, or has fired. */
export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal === undefined) return;
  if (typeof signal?.addEventListener !== 'function' || typeof signal.aborted !== 'boolean') {
    throw invalid('signal', 'an AbortSignal', signal);
  }
  if (signal.aborted) throw abortError(signal);
}

/** Shaped like the AbortError of Node's own modules. */
function abortError(signal: AbortSignal): Error {
  const error = new Error('The operation was aborted', { cause: signal.reason });
  return Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

// One listener serves all the calls on a signal: Node warns at the eleventh, and adding each one
// takes longer than the last.
const watchers = new WeakMap<AbortSignal, { actions: Set<() => void>; listener: () => void }>();

/** Runs `action` on abort, unless the function returned has been called. */
function onAbort(signal: AbortSignal, action: () => void): () => void {
  let watcher = watchers.get(signal);
  if (!watcher) {
    const actions = new Set<() => void>();
    watcher = { actions, listener: () => actions.forEach((run) => run()) };
    watchers.set(signal, watcher);
  }
  const { actions, listener } = watcher;
  if (actions.size === 0) signal.addEventListener('abort', listener);
  actions.add(action);
  return () => {
    actions.delete(action);
    if (actions.size === 0) signal.removeEventListener('abort', listener);
  };
}

/** The promises, closures and references of one call, as native/hosts/node/async_calls.cc counts them. */
const CALL_BYTES = 2048;
let waitingBytes = 0;

/** Throws while the calls in flight hold more than `limits.queuedBytes`. */
export function checkQueueRoom(): void {
  checkQueueCap(engine().queuedBytes() + waitingBytes);
}

/** Counts a call that cannot start yet as in flight, until the function returned is first called. */
export function holdWhileWaiting(arrayBytes: number): () => void {
  let held = CALL_BYTES + arrayBytes;
  waitingBytes += held;
  return () => {
    waitingBytes -= held;
    held = 0;
  };
}

/** Starts a native async call at once, and settles with its outcome. */
export async function callAsync<T>(
  start: (done: Callback<T>) => Ticket,
  signal?: AbortSignal,
): Promise<T> {
  checkSignal(signal);
  checkQueueRoom();
  let forget: (() => void) | undefined;
  try {
    return await new Promise<T>((resolve, reject) => {
      const ticket = start((error, result) => (error ? reject(error) : resolve(result)));
      if (!signal) return;
      forget = onAbort(signal, () => void (engine().cancel(ticket) && reject(abortError(signal))));
    });
  } catch (error) {
    // Errors from job threads have no stack; here it leads back to the caller's await.
    if (isFftError(error)) Error.captureStackTrace?.(error);
    throw error;
  } finally {
    forget?.();
  }
}

/** `shared.then(use)`, but an abort ends the wait. Others may be waiting for `shared`: it goes on. */
export function whenReady<T, R>(
  shared: Promise<T>,
  use: (value: T) => Promise<R>,
  signal?: AbortSignal,
): Promise<R> {
  if (!signal) return shared.then(use);
  return new Promise((resolve, reject) => {
    checkSignal(signal);
    const forget = onAbort(signal, () => {
      forget();
      reject(abortError(signal));
    });
    const begin = (value: T): Promise<R> => {
      forget();
      checkSignal(signal);
      return use(value);
    };
    shared.then(begin).finally(forget).then(resolve, reject);
  });
}
