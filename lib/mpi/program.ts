// A schedule that is ready to run: its communicators are made and its messages marshalled.
import type { Samples } from '../array/dtype';
import { now } from '../engine/platform';
import type { TypedArray } from './arrays';
import { extentOf } from './box';
import type { Channel } from './channel';
import type { LocalPlans } from './local-plans';
import { type Blocks, type Group, mpi, TABLE_AXES } from './native';
import { communicate, perform, type Procedure } from './procedure';
import type { Area, Schedule, Traffic, TransformStep, View } from './schedule';

/** Milliseconds on this rank. `exchange` includes waiting for slower ranks. */
export interface StageTimings {
  /** The axes that the stage transforms, before it hands the data on. */
  axes: readonly number[];
  transform: number;
  pack: number;
  exchange: number;
  unpack: number;
}

export type Areas = Record<Area, TypedArray>;

interface Side {
  area: Area;
  table: Float64Array;
  isStaged: boolean;
}

interface Round {
  op: 'exchange';
  group: Group;
  width: number;
  sent: Side;
  received: Side;
}

export type Program = { axes: readonly number[]; steps: (TransformStep | Round)[] }[];

const NO_STAGING = new Uint8Array(0);

export function* compile(channel: Channel, { passes }: Schedule): Procedure<Program> {
  const program: Program = [];
  for (const { axes, reshape, steps } of passes) {
    const numbers = reshape?.groups ?? [];
    const group = yield* channel.subgroup(numbers);
    const members = [...numbers.keys()].filter((i) => numbers[i] === numbers[channel.group.rank]);
    const peers = new Map(members.map((rank, peer) => [rank, peer]));
    program.push({
      axes: Object.freeze(axes),
      steps: steps.map((step) => {
        if (step.op === 'transform') return step;
        const [sent, received] = [marshal(step.sent, peers), marshal(step.received, peers)];
        return { op: 'exchange', group, width: step.width, sent, received };
      }),
    });
  }
  return program;
}

function marshal({ area, frame, messages, staged }: Traffic, peers: Map<number, number>): Side {
  const padded = (values: number[], filler: number): number[] =>
    Array<number>(TABLE_AXES - values.length)
      .fill(filler)
      .concat(values);
  const rows = messages.flatMap(({ rank, box }) => [
    peers.get(rank) as number,
    ...padded(extentOf({ start: frame.start, end: box.start }), 0),
    ...padded(extentOf(box), 1),
  ]);
  const table = Float64Array.from([...padded(extentOf(frame), 1), ...rows]);
  return { area, table, isStaged: staged > 0 };
}

/** A rank whose transform fails still takes part in every exchange, and throws at the end. */
export function* execute(
  program: Program,
  areas: Areas,
  plans?: LocalPlans,
): Procedure<StageTimings[]> {
  const samples = ({ area, offset }: View): Samples => areas[area].subarray(offset) as Samples;
  const blocks = ({ area, table, isStaged }: Side, staging: Area): Blocks => [
    areas[area],
    table,
    isStaged ? areas[staging] : NO_STAGING,
  ];
  const timings: StageTimings[] = [];
  const failures: unknown[] = [];

  for (const { axes, steps } of program) {
    const spent = { axes, transform: 0, pack: 0, exchange: 0, unpack: 0 };
    timings.push(spent);
    for (const step of steps) {
      if (step.op === 'exchange') {
        const [pack, exchange, unpack] = yield* communicate(
          mpi().exchange,
          step.group,
          step.width * areas.output.BYTES_PER_ELEMENT,
          ...blocks(step.sent, 'outbox'),
          ...blocks(step.received, 'inbox'),
        );
        spent.pack += pack;
        spent.exchange += exchange;
        spent.unpack += unpack;
      } else if (plans && failures.length === 0) {
        const start = now();
        try {
          yield* perform(plans.action(step, samples(step.from), samples(step.to)));
        } catch (error) {
          failures.push(error);
        }
        spent.transform += now() - start;
      }
    }
  }
  if (failures.length > 0) throw failures[0];
  return timings;
}
