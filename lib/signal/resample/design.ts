// Chooses the stages that convert one rate to another. Pure: native/signal/resampler.cc runs them.
//
//   [decimate by 8]...  ->  the sharp filter, with a ratio of small numbers  ->  [interpolator]
//
// The sharp filter runs as FFTs of two lengths, and alone serves all the usual audio rates. For any
// other pair it leaves the signal oversampled twice, so that a short interpolator can finish. For
// low latency, the interpolator is the sharp filter.
import { checkChoice, checkInteger } from '../../checks';
import { Recent } from '../../recent';
import { isSmooth } from '../../transforms/fast-length';
import { directTable, type InterpolationTable, interpolationTable, lowPass } from './filters';

/** The rejection from the lower Nyquist frequency up, in dB, and the flat share of the band below. */
const PRESETS = {
  high: { rejection: 140, passband: 0.95 },
  draft: { rejection: 20, passband: 0.8 },
  low: { rejection: 60, passband: 0.9 },
  normal: { rejection: 100, passband: 0.92 },
  perfect: { rejection: 180, passband: 0.97 },
};
export type Quality = keyof typeof PRESETS;
const QUALITIES = Object.keys(PRESETS) as Quality[];

const MAX_RATE = 2 ** 31 - 1;
/** Past these, the blocks of one stage would leave the cache or add much to the delay. */
const MAX_STAGE_RATIO = 32;
const MAX_STAGE_TERM = 512;
const DECIMATION = 8;
/** A block is at least this many filters long, so that at most a quarter of it is overlap. */
const FILTERS_PER_BLOCK = 4;
/** At the lower rate. Shorter transforms spend their time on overhead. */
const MIN_BLOCK = 128;
/** Inputs that a direct design takes at a time: 20 ms at 48 kHz. */
const DIRECT_ROOM = 1024;

export interface RateOptions {
  /** Samples a second. Only the ratio matters. */
  from: number;
  to: number;
  /** Default: 'high'. */
  quality?: Quality;
  /** Interleaved. Default: 1. */
  channels?: number;
  /** 'low' leaves only the filter's own delay, for more work. Default: 'normal'. */
  latency?: 'normal' | 'low';
}

export const RATE_FIELDS = ['from', 'to', 'quality', 'channels', 'latency'] as const;

export interface SpectralStage {
  inLength: number;
  outLength: number;
  inHop: number;
  outHop: number;
  /** The zeros that go before its input. */
  lead: number;
  taps: Float64Array;
}

export interface Design {
  /** to / from, in lowest terms. */
  up: number;
  down: number;
  stages: SpectralStage[];
  /** Its outputs are numerator / denominator of its inputs apart, and `lead` zeros go first. */
  interpolator?: InterpolationTable & { lead: number; numerator: number; denominator: number };
  /** Output frames by which the last that can be computed may trail the input. */
  delay: number;
  /** The most frames that then wait after the last stage. */
  backlog: number;
}

const recent = new Recent<Design>(({ stages, interpolator }) =>
  stages.reduce((size, { taps }) => size + taps.length, interpolator?.table.length ?? 0),
);

export function readDesign(options: Partial<RateOptions>): Design {
  const from = checkInteger('from', options.from, 1, MAX_RATE);
  const to = checkInteger('to', options.to, 1, MAX_RATE);
  const quality = checkChoice('quality', options.quality, QUALITIES);
  const latency = checkChoice('latency', options.latency, ['normal', 'low']);
  const make = latency === 'low' && from !== to ? directDesign : design;
  return recent.get(`${from} ${to} ${quality} ${latency}`, () =>
    make(...reduce(to, from), quality),
  );
}

/** An upper bound on a design's native memory. */
export function designBytes({ stages, backlog, interpolator }: Design, channels: number): number {
  const blocks = stages.reduce((sum, stage) => sum + stage.inLength + stage.outLength, 0);
  return 8 * (channels * (blocks + backlog) + 6 * blocks + 3 * (interpolator?.table.length ?? 0));
}

function design(up: number, down: number, quality: Quality): Design {
  if (up === down) return { up, down, stages: [], delay: 0, backlog: 4096 };
  const { rejection, passband } = PRESETS[quality];
  const stages: SpectralStage[] = [];
  // The ratio that is still to do, and the lag so far in output frames.
  let [l, m] = [up, down];
  let lag = 0;
  // A filter rings before the signal starts, and the next must hear that: so many early samples.
  let early = 0;
  const addStage = (
    stageUp: number,
    stageDown: number,
    taps: Float64Array,
    earlyOut: number,
  ): void => {
    const half = taps.length >> 1;
    const blocks = chooseBlocks(stageUp, stageDown, taps.length);
    stages.push({ ...blocks, lead: (earlyOut * stageDown) / stageUp + half - early, taps });
    early = earlyOut;
    lag += ((blocks.inLength - half - 1) * l) / m;
    [l, m] = reduce(l * stageDown, m * stageUp);
  };

  while (m > MAX_STAGE_RATIO * l) {
    // These are short whatever their rejection, so they are made too good to add to the ripple.
    const taps = lowPass(l / m / 2, 0.5 / DECIMATION, Math.max(rejection, 100));
    addStage(1, DECIMATION, taps, Math.ceil((early + taps.length / 2) / DECIMATION));
  }
  const edge = Math.min(l / m, 1) / 2;
  const sharp = lowPass(passband * edge, edge, rejection);
  const table = fitsOneStage(l, m) ? undefined : interpolationTable(rejection);
  if (table) addStage(...reduce(2, smoothBelow(m / l)), sharp, table.taps / 2);
  else addStage(l, m, sharp, 0);

  const interpolator = table && { ...table, lead: 0, numerator: m, denominator: l };
  const taps = interpolator?.taps ?? 0;
  const delay = Math.ceil(lag + ((taps / 2) * l) / m);
  // A pull can also leave the outputs of one input frame behind.
  const backlog = Math.ceil(((delay + 2 + up / down) * m) / l) + taps;
  return { up, down, stages, interpolator, delay, backlog };
}

/** One filter, summed directly, so that nothing waits for a block to fill. */
function directDesign(up: number, down: number, quality: Quality): Design {
  const { rejection, passband } = PRESETS[quality];
  const edge = Math.min(up / down, 1) / 2;
  const table = directTable(passband * edge, edge, rejection, up);
  const interpolator = {
    ...table,
    lead: table.taps - table.ahead,
    numerator: down,
    denominator: up,
  };
  const delay = Math.ceil((table.ahead * up) / down);
  const backlog = Math.ceil(((delay + 2 + up / down) * down) / up) + table.taps + DIRECT_ROOM;
  return { up, down, stages: [], interpolator, delay, backlog };
}

function chooseBlocks(
  up: number,
  down: number,
  taps: number,
): Omit<SpectralStage, 'lead' | 'taps'> {
  // In units of `down` inputs, which give `up` outputs.
  const overlap = Math.ceil((taps - 1) / down);
  let units = 2;
  while (units < FILTERS_PER_BLOCK * overlap || units * Math.min(up, down) < MIN_BLOCK) units *= 2;
  const hop = units - overlap;
  return {
    inLength: units * down,
    outLength: units * up,
    inHop: hop * down,
    outHop: hop * up,
  };
}

function fitsOneStage(l: number, m: number): boolean {
  return l <= MAX_STAGE_RATIO * m && Math.min(l, m) <= MAX_STAGE_TERM && isSmooth(l * m);
}

/** The greatest smooth number up to x, or 1. */
function smoothBelow(x: number): number {
  let n = Math.max(Math.floor(x), 1);
  while (!isSmooth(n)) n--;
  return n;
}

/** ceil(frames * up / down), exactly. */
export function convertedLength(frames: number, up: number, down: number): number {
  return Number((BigInt(frames) * BigInt(up) + BigInt(down - 1)) / BigInt(down));
}

export function reduce(a: number, b: number): [number, number] {
  let [divisor, rest] = [a, b];
  while (rest > 0) [divisor, rest] = [rest, divisor % rest];
  return [a / divisor, b / divisor];
}
