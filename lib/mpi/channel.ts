// A communicator on which ranks agree before they act. Every call starts with the same small
// reduction, whatever the call is, so ranks that differ or fail meet there instead of hanging.
import { createHash } from 'node:crypto';
import { fftError, isFftError, show } from '../errors';
import { checkSignal } from '../engine/async';
import { type Group, mpi } from './native';
import { communicate, isBusy, locally, type Procedure, runLater, runNow } from './procedure';

/** A collective call, as one rank makes it. */
export interface Call<T> {
  name: string;
  /** Checks the arguments, at once and on this rank alone. */
  prepare(async: boolean): Prepared<T>;
}

export interface Prepared<T> {
  /** Those arguments that must be the same on every rank. */
  terms?: string;
  /** If it has fired on any rank when the call's turn comes, every rank gives the call up. */
  signal?: AbortSignal;
  run(): Procedure<T>;
}

interface Failure {
  error: unknown;
}

interface Statement {
  call: string;
  name?: string;
  code?: string;
  message?: string;
}

const EXIT = 'its exit';

export class Channel {
  static readonly #open = new Set<Channel>();

  readonly group: Group;
  readonly #subgroups = new Map<string, Group>();
  #plans = 0;

  constructor(group: Group) {
    this.group = group;
    Channel.#open.add(this);
  }

  /**
   * Meets the other ranks at their exit, on every communicator. Throws if one of them is in a call
   * instead, and the job must then abort.
   */
  static leaveAll(): void {
    const channels = [...Channel.#open];
    Channel.#open.clear();
    const handles = Float64Array.from(channels, ({ group }) => group.handle);
    const dissent = mpi().findDissent(handles, ballotFor(EXIT, false));
    if (dissent !== undefined) runNow(channels[dissent].#throwVerdict(EXIT));
  }

  call<T>(call: Call<T>): T {
    this.#checkOpen();
    if (!isBusy()) return runNow(this.#begin(call, false));
    // The calls in flight need this thread, so waiting here could never end.
    const message = `${call.name} cannot block while async calls are in flight`;
    const error = fftError('ERR_FFT_INVALID', `${message}; await them, or use its Async form`);
    runLater(this.#agree(call.name, { error })).catch(() => {});
    throw error;
  }

  async callAsync<T>(call: Call<T>): Promise<T> {
    this.#checkOpen();
    return runLater(this.#begin(call, true));
  }

  /** Runs work that may fail on some ranks only. If it does, every rank throws that error. */
  *jointly<T>(name: string, work: Procedure<T>): Procedure<T> {
    let result: T | undefined;
    let failure: Failure | undefined;
    try {
      result = yield* work;
    } catch (error) {
      failure = { error };
    }
    yield* this.#agree(name, failure);
    return result as T;
  }

  /** Every rank's value, in rank order, through JSON. */
  *share<T>(value: T): Procedure<T[]> {
    const texts = yield* communicate(mpi().allGather, this.group, JSON.stringify(value));
    return texts.map((text) => JSON.parse(text) as T);
  }

  /**
   * The ranks whose number is this rank's, in rank order. It is kept for other plans: freeing it
   * would be collective, which disposing of a plan is not.
   */
  *subgroup(numbers: readonly number[]): Procedure<Group> {
    if (numbers.every((number) => number === numbers[0])) return this.group;
    const { rank } = this.group;
    const key = numbers.join();
    const subgroup =
      this.#subgroups.get(key) ??
      (yield* communicate(mpi().split, this.group, numbers[rank], rank));
    this.#subgroups.set(key, subgroup);
    return subgroup;
  }

  /** Plans are made by all ranks together, so each gives a plan the same number. */
  numberPlan(): number {
    return ++this.#plans;
  }

  get isOpen(): boolean {
    return Channel.#open.has(this);
  }

  close(): void {
    Channel.#open.delete(this);
    for (const { handle } of [...this.#subgroups.values(), this.group]) mpi().release(handle);
  }

  #checkOpen(): void {
    if (this.isOpen) return;
    throw fftError('ERR_FFT_DISPOSED', 'the communicator has been disposed, or MPI has ended');
  }

  #begin<T>(call: Call<T>, async: boolean): Procedure<T> {
    try {
      return this.#proceed(call.name, call.prepare(async));
    } catch (error) {
      return this.#agree(call.name, { error }) as Procedure<never>;
    }
  }

  *#proceed<T>(name: string, { terms = '', signal, run }: Prepared<T>): Procedure<T> {
    yield* this.jointly(
      `${name}(${terms})`,
      locally(() => checkSignal(signal)),
    );
    return yield* run();
  }

  *#agree(call: string, failure?: Failure): Procedure<void> {
    const ballot = ballotFor(call, failure !== undefined);
    const [most, least, failed] = yield* communicate(mpi().allReduce, this.group, ballot, 'max');
    if (failed || most !== -least) yield* this.#throwVerdict(call, failure);
  }

  *#throwVerdict(call: string, failure?: Failure): Procedure<never> {
    const statements = yield* this.share<Statement>({ call, ...(failure && describe(failure)) });
    const failed = statements.findIndex(({ code }) => code !== undefined);
    if (failed >= 0) {
      const { name, code, message } = statements[failed];
      const isEveryones = statements.every((statement) => statement.message === message);
      const options = failure && !isFftError(failure.error) ? { cause: failure.error } : undefined;
      const error = new Error(isEveryones ? message : `rank ${failed}: ${message}`, options);
      throw Object.assign(error, { code }, name === error.name ? {} : { name });
    }
    const odd = statements.findIndex((statement) => statement.call !== statements[0].call);
    throw fftError(
      'ERR_FFT_INVALID',
      `rank 0 is at ${statements[0].call}, but rank ${odd} is at ${statements[odd].call}; ` +
        'every rank must make the same calls in the same order',
    );
  }
}

export function digestOf(text: string, bytes: number): number {
  return createHash('sha256').update(text).digest().readUIntBE(0, bytes);
}

/** The maximum of these over all ranks shows whether any call differs, and whether any failed. */
function ballotFor(call: string, failed: boolean): Float64Array {
  const digest = digestOf(call, 6);
  return Float64Array.of(digest, -digest, Number(failed));
}

function describe({ error }: Failure): Omit<Statement, 'call'> {
  const given: NodeJS.ErrnoException = error instanceof Error ? error : new Error(show(error));
  return { name: given.name, code: `${given.code ?? 'ERR_FFT_BACKEND'}`, message: given.message };
}
