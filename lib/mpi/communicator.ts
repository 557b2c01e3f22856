import { typedArrayName } from '../array/dtype';
import { checkChoice, checkInteger } from '../checks';
import { invalid } from '../errors';
import { type Call, Channel } from './channel';
import { mpi, type Reduction, REDUCTIONS } from './native';
import { sendReceive, type Transfer } from './neighbours';
import { communicate, type Procedure } from './procedure';

const MAX_INT = 2 ** 31 - 1;

type Reducible = number | ArrayLike<number>;
type Reduced<T> = T extends number ? number : Float64Array;

/** A group of ranks. Every one of them must make the same calls, in the same order. */
export class Communicator {
  /** From 0 to `size - 1`. */
  readonly rank: number;
  readonly size: number;

  readonly #channel: Channel;
  readonly #isWorld: boolean;

  /** @internal */
  constructor(channel: Channel, isWorld: boolean) {
    this.rank = channel.group.rank;
    this.size = channel.group.size;
    this.#channel = channel;
    this.#isWorld = isWorld;
  }

  /** @internal */
  static channelOf(value: unknown): Channel {
    if (typeof value === 'object' && value !== null && #channel in value) return value.#channel;
    throw invalid('communicator', 'the result of init() or split()', value);
  }

  /** Returns once every rank has called it. */
  barrier(): void {
    this.#channel.call(meeting('barrier'));
  }

  barrierAsync(): Promise<void> {
    return this.#channel.callAsync(meeting('barrier'));
  }

  /** Combines a number, or each number of an array, over all ranks. Default: 'sum'. */
  allReduce<T extends Reducible>(value: T, op?: Reduction): Reduced<T> {
    return this.#channel.call(this.#reduction(value, op)) as Reduced<T>;
  }

  allReduceAsync<T extends Reducible>(value: T, op?: Reduction): Promise<Reduced<T>> {
    return this.#channel.callAsync(this.#reduction(value, op)) as Promise<Reduced<T>>;
  }

  /**
   * Passes typed arrays between neighbours. Every rank gives as many transfers, and what it sends
   * in one of them is received in the same one.
   */
  sendReceive(transfers: readonly Transfer[]): void {
    this.#channel.call(this.#transfers(transfers));
  }

  sendReceiveAsync(transfers: readonly Transfer[]): Promise<void> {
    return this.#channel.callAsync(this.#transfers(transfers));
  }

  /** A communicator of the ranks that give the same `color`, ordered by `key`, then by rank. */
  split(color: number, key = 0): Communicator {
    const { group } = this.#channel;
    return this.#channel.call({
      name: 'split',
      prepare() {
        checkInteger('color', color, 0, MAX_INT);
        checkInteger('key', key, -MAX_INT, MAX_INT);
        return {
          *run(): Procedure<Communicator> {
            const part = yield* communicate(mpi().split, group, color, key);
            return new Communicator(new Channel(part), false);
          },
        };
      },
    });
  }

  /** Frees a communicator made by `split`, and ends the use of its plans. The world stays open. */
  dispose(): void {
    if (this.#isWorld || !this.#channel.isOpen) return;
    this.#channel.call(meeting('dispose'));
    this.#channel.close();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #transfers(transfers: unknown): Call<void> {
    return {
      name: 'sendReceive',
      prepare: (async) => sendReceive(this.#channel, transfers, async),
    };
  }

  #reduction(value: unknown, op: unknown): Call<number | Float64Array> {
    const { group } = this.#channel;
    return {
      name: 'allReduce',
      prepare() {
        const reduction = checkChoice('op', op, REDUCTIONS);
        const values = typeof value === 'number' ? Float64Array.of(value) : copyNumbers(value);
        return {
          terms: `Array(${values.length}), '${reduction}'`,
          *run(): Procedure<number | Float64Array> {
            const result = yield* communicate(mpi().allReduce, group, values, reduction);
            return typeof value === 'number' ? result[0] : result;
          },
        };
      },
    };
  }
}

/** A call that is over once the ranks have agreed to it. */
function meeting(name: string): Call<void> {
  return { name, prepare: () => ({ *run(): Procedure<void> {} }) };
}

function copyNumbers(value: unknown): Float64Array {
  const isNumbers = Array.isArray(value)
    ? value.findIndex((item) => typeof item !== 'number') < 0
    : typedArrayName(value)?.startsWith('Big') === false;
  if (!isNumbers) throw invalid('value', 'a number or an array of numbers', value);
  const values = new Float64Array(value as ArrayLike<number>);
  checkInteger('value.length', values.length, 0, MAX_INT);
  return values;
}
