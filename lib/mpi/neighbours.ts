// Arrays that pass from one rank to another, as halos do.
import { isShared, overlaps } from '../array/allocate';
import { typedArrayName } from '../array/dtype';
import { checkFields, checkInteger } from '../checks';
import { fftError, invalid } from '../errors';
import { allocate, copyBack, readable, type TypedArray } from './arrays';
import { type Channel, digestOf, type Prepared } from './channel';
import { type MessagePart, mpi } from './native';
import { communicate, locally, type Procedure } from './procedure';

/** One rank's part in a shift of data. A half whose rank is undefined is left out, as at a wall. */
export interface Transfer {
  send?: TypedArray;
  to?: number;
  /** Of the same type and length as what `from` sends. */
  receive?: TypedArray;
  from?: number;
}

interface Half {
  peer: number;
  array: TypedArray;
}

interface Halves {
  sent?: Half;
  received?: Half;
}

const MAX_BYTES = 2 ** 31 - 1;
const MAX_TRANSFERS = 1024;

export function sendReceive(channel: Channel, given: unknown, async: boolean): Prepared<void> {
  const { group } = channel;
  const transfers = checkTransfers(given, group.size);
  // Each is a line that both ends must have.
  const claims = (half: keyof Halves): string[] =>
    transfers.flatMap(({ [half]: own }, i) => {
      if (!own) return [];
      const [from, to] = half === 'sent' ? [group.rank, own.peer] : [own.peer, group.rank];
      const what = `${typedArrayName(own.array)}(${own.array.length})`;
      return `transfers[${i}]: ${what} from rank ${from} to rank ${to}`;
    });
  const [sends, receives] = [claims('sent'), claims('received')];
  const arrivals = transfers.flatMap(({ received }) =>
    received ? { ...received, inbox: writable(received.array, async) } : [],
  );
  const messages: MessagePart[] = [
    ...arrivals.flatMap(({ peer, inbox }) => ['from', peer, inbox] as const),
    ...transfers.flatMap(({ sent }) =>
      sent ? (['to', sent.peer, readable(sent.array, async)] as const) : [],
    ),
  ];

  const deliver = (): void =>
    arrivals.forEach(({ inbox, array }) => copyBack('receive', inbox, array));
  return {
    terms: `Array(${transfers.length})`,
    *run(): Procedure<void> {
      yield* checkMatched(channel, sends, receives);
      yield* communicate(mpi().sendReceive, group, ...messages);
      yield* channel.jointly('the end of sendReceive', locally(deliver));
    },
  };
}

function checkTransfers(given: unknown, ranks: number): Halves[] {
  if (!Array.isArray(given)) {
    throw invalid('transfers', 'an array of { send, to, receive, from }', given);
  }
  checkInteger('transfers.length', given.length, 0, MAX_TRANSFERS);
  // All are read before any is checked, since a getter could detach an array.
  const fields = Array.from(given as Transfer[], (transfer, i) => ({
    ...checkFields(`transfers[${i}]`, transfer, ['send', 'to', 'receive', 'from']),
  }));
  const transfers = fields.map((transfer, i) => {
    const half = (data: 'send' | 'receive', rank: 'to' | 'from'): Half | undefined => {
      if (transfer[rank] === undefined) return undefined;
      const [field, array] = [`transfers[${i}].${data}`, transfer[data] as TypedArray];
      const peer = checkInteger(`transfers[${i}].${rank}`, transfer[rank], 0, ranks - 1);
      if (!typedArrayName(array)) throw invalid(field, 'a typed array', array);
      if (array.byteLength <= MAX_BYTES) return { peer, array };
      throw fftError('ERR_FFT_LIMIT', `${field}: a transfer can have under 2 GiB; make several`);
    };
    return { sent: half('send', 'to'), received: half('receive', 'from') };
  });
  const halves = transfers.flatMap(({ sent, received }) => [sent ?? [], received ?? []].flat());
  transfers.forEach(({ received }, i) => {
    if (!received) return;
    if (!halves.some((half) => half !== received && overlaps(half.array, received.array))) return;
    throw invalid(`transfers[${i}].receive`, 'memory apart from every other array', received.array);
  });
  return transfers;
}

/** The digests of all the lines cancel if they match, so only a mistake costs a gather. */
function* checkMatched(channel: Channel, sends: string[], receives: string[]): Procedure<void> {
  const total = (lines: string[]): number =>
    lines.reduce((sum, line) => sum + digestOf(line, 4), 0);
  const balance = Float64Array.of(total(sends) - total(receives));
  const [rest] = yield* communicate(mpi().allReduce, channel.group, balance, 'sum');
  if (rest === 0) return;
  const ranks = yield* channel.share({ sends, receives });
  const sent = new Set(ranks.flatMap((rank) => rank.sends));
  const expected = new Set(ranks.flatMap((rank) => rank.receives));
  const problems = [
    ...[...sent].filter((line) => !expected.has(line)).map((line) => `${line} is not expected`),
    ...[...expected].filter((line) => !sent.has(line)).map((line) => `${line} is never sent`),
  ];
  const cure = 'both ends must name each other, in the same place in the list, with like arrays';
  throw fftError('ERR_FFT_INVALID', `${problems.slice(0, 2).join(', and ')}; ${cure}`);
}

function writable(array: TypedArray, async: boolean): TypedArray {
  if (!async || isShared(array)) return array;
  return allocate(typedArrayName(array) as string, array.length, true);
}
