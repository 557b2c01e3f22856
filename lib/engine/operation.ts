// Holds an operation of native/operations/table.cc, which is made once from a spec.
import { fftError } from '../errors';
import { engine, type CallArrays, type Handle, NO_HANDLE, type Spec } from './index';
import { callAsync } from './async';
import { sizes as buffer } from './functions';

/** It lives until it is disposed or this object is collected. */
export class Operation {
  readonly #kind: string;
  #handle: Handle;

  /** `nativeBytes` is about the most that it comes to hold. */
  constructor(
    spec: Spec,
    readonly nativeBytes: number,
  ) {
    this.#kind = spec.kind;
    this.#handle = engine().createOperation(this, spec);
  }

  run(sizes: readonly number[], ...arrays: CallArrays): void {
    engine().runOperation(this.#live(), pack(sizes), ...arrays);
  }

  /** Resolves with the output. A count of bytes in its place asks for a new one. */
  runAsync(
    sizes: readonly number[],
    [output, first, second]: CallArrays<number>,
    signal: AbortSignal | undefined,
  ): Promise<ArrayBufferView> {
    return callAsync(
      (done) => engine().runOperationAsync(done, this.#live(), pack(sizes), output, first, second),
      signal,
    );
  }

  /** Async calls in flight still finish. */
  dispose(): void {
    engine().dispose(this.#handle);
    this.#handle = NO_HANDLE;
  }

  #live(): Handle {
    if (this.#handle !== NO_HANDLE) return this.#handle;
    throw fftError('ERR_FFT_DISPOSED', `the ${this.#kind} has been disposed; create another`);
  }
}

function pack(sizes: readonly number[]): Float64Array {
  for (let i = 0; i < sizes.length; i++) buffer[i] = sizes[i];
  return buffer;
}
