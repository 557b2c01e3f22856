// Scatter, gather and transpose. Each is a reshape with no transform, into a new array.
import { type Precision, samplesType, typedArrayName } from '../array/dtype';
import { type Shape, sizeOf } from '../array/shape';
import { checkFields, checkInteger } from '../checks';
import { fftError, invalid, show } from '../errors';
import { MAX_POINTS } from '../limits';
import type { SideName } from '../plan/layout';
import { allocate, checkSamples, readable, type TypedArray } from './arrays';
import { emptyBox, extentOf, volumeOf, wholeBox } from './box';
import type { Channel, Prepared } from './channel';
import type { Layout } from './layout';
import { locally, type Procedure } from './procedure';
import { type Areas, compile, execute } from './program';
import { GRAIN } from './reshape';
import { scheduleMove, WORK_AREAS } from './schedule';
import type { Distribution } from './stages';

export interface RootOptions {
  /** The rank that holds the whole array. Default: 0. */
  root?: number;
}

export interface PointsOptions {
  /** The side whose shape the array has, which matters only for a real plan. Default: the side named. */
  points?: SideName;
}

/** One side of a plan, over all its ranks. */
export interface GlobalArray extends Distribution {
  side: SideName;
  shape: Shape;
  precision: Precision;
  channel: Channel;
}

export function scatter(
  array: GlobalArray,
  global: unknown,
  options: RootOptions | undefined,
  async: boolean,
): Prepared<TypedArray> {
  const { side, shape, layout, width, precision, channel } = array;
  const root = checkRoot(options, channel);
  const from = heldWhole(array, (rank) => rank === root);
  const input =
    channel.group.rank === root
      ? readable(checkSamples('global', global, shape, width, precision), async)
      : new (samplesType(precision))(0);
  return {
    terms: `'${side}', { root: ${root} }`,
    run: () => move(channel, input, from, layout, width, async),
  };
}

export function gather(
  array: GlobalArray,
  local: unknown,
  options: RootOptions | undefined,
  async: boolean,
): Prepared<TypedArray | undefined> {
  const root = checkRoot(options, array.channel);
  const { run } = collect(array, local, (rank) => rank === root, async);
  return {
    terms: `'${array.side}', { root: ${root} }`,
    *run(): Procedure<TypedArray | undefined> {
      const global = yield* run();
      return array.channel.group.rank === root ? global : undefined;
    },
  };
}

export function allGather(
  array: GlobalArray,
  local: unknown,
  async: boolean,
): Prepared<TypedArray> {
  return collect(array, local, () => true, async);
}

export function transpose(
  from: GlobalArray,
  to: Layout,
  points: SideName,
  local: unknown,
  async: boolean,
): Prepared<TypedArray> {
  const { channel } = from;
  const type = typedArrayName(local);
  if (!type) throw invalid('local', 'a typed array', local);
  const input = readable(local as TypedArray, async);
  const held = volumeOf(from.layout[channel.group.rank]);
  // A rank that holds nothing cannot tell, and takes the word of the others.
  const width = held === 0 ? 0 : input.length / held;
  if (held > 0 && (width === 0 || !Number.isInteger(width))) {
    throw invalid('local', `the same number of values for each of ${held} points`, local);
  }
  if (width * input.BYTES_PER_ELEMENT >= 2 ** 31) {
    throw fftError('ERR_FFT_LIMIT', 'local: a point can have under 2 GiB; move it in parts');
  }
  return {
    terms: `'${from.side}', ${type}, { points: '${points}' }`,
    *run(): Procedure<TypedArray> {
      const agreed = checkWidths(yield* channel.share(width));
      return yield* move(channel, input, from.layout, to, agreed, async);
    },
  };
}

function checkWidths(widths: number[]): number {
  const first = widths.findIndex((width) => width > 0);
  const odd = widths.findIndex((width) => width > 0 && width !== widths[first]);
  if (odd < 0) return widths[first];
  throw fftError(
    'ERR_FFT_INVALID',
    `local: the ranks differ in their values per point: rank ${first} gave ${widths[first]} ` +
      `and rank ${odd} gave ${widths[odd]}; size each array by that rank's box`,
  );
}

function collect(
  array: GlobalArray,
  local: unknown,
  receives: (rank: number) => boolean,
  async: boolean,
): Prepared<TypedArray> {
  const { side, layout, width, precision, channel } = array;
  const to = heldWhole(array, receives);
  const extent = extentOf(layout[channel.group.rank]);
  const input = readable(checkSamples('local', local, extent, width, precision), async);
  return { terms: `'${side}'`, run: () => move(channel, input, layout, to, width, async) };
}

function checkRoot(options: RootOptions | undefined, { group }: Channel): number {
  const { root = 0 } = checkFields('options', options, ['root']);
  return checkInteger('root', root, 0, group.size - 1);
}

function heldWhole({ shape, layout }: GlobalArray, holds: (rank: number) => boolean): Layout {
  if (sizeOf(shape) > MAX_POINTS) {
    const message = `one rank can hold fewer than 2^31 points, and this array is ${show(shape)}`;
    throw fftError('ERR_FFT_LIMIT', `${message}; let each rank read or write its own box`);
  }
  return layout.map((_, rank) => (holds(rank) ? wholeBox(shape) : emptyBox(shape)));
}

function* move(
  channel: Channel,
  input: TypedArray,
  from: Layout,
  to: Layout,
  width: number,
  async: boolean,
): Procedure<TypedArray> {
  const { rank } = channel.group;
  const type = typedArrayName(input) as string;
  const { schedule, areas } = yield* channel.jointly(
    'the start of a move',
    locally(() => {
      const setting = { rank, bytesPerNumber: input.BYTES_PER_ELEMENT, grain: GRAIN };
      const schedule = scheduleMove(from, to, width, setting);
      const work = WORK_AREAS.map((area) => [area, allocate(type, schedule.lengths[area], async)]);
      const output = allocate(type, volumeOf(to[rank]) * width, async);
      return { schedule, areas: { ...Object.fromEntries(work), input, output } as Areas };
    }),
  );
  yield* execute(yield* compile(channel, schedule), areas);
  return areas.output;
}
