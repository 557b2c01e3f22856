// Local maxima and their properties, as in scipy.signal.find_peaks.
import { toNdArray } from '../array/coerce';
import { empty } from '../array/copy';
import { isComplex, precisionOf } from '../array/dtype';
import type { ArrayInput } from '../array/inputs';
import type { NdArray } from '../array/ndarray';
import { borrowScratch, releaseScratch, scratchMark } from '../array/scratch';
import { checkFields, checkFinite } from '../checks';
import { invalid } from '../errors';
import type { AsyncOptions } from '../engine/async';
import { run, runAsync, type Work } from '../plan/work';

/** The least value, or [least, greatest], with null for an open end. */
type Bounds = number | readonly [number | null, (number | null)?];

export interface FindPeaksOptions {
  height?: Bounds;
  /** Of the drop to each neighbouring sample. */
  threshold?: Bounds;
  /** In samples. Of peaks that are nearer, the lower go. */
  distance?: number;
  prominence?: Bounds;
  /** In samples. */
  width?: Bounds;
  /** The share of its prominence below a peak at which its width is taken. Default: 0.5. */
  relHeight?: number;
}

type Column = NdArray<'float64'>;

/** What each condition adds, in the order that native/signal/peaks.cc writes it. */
const PROPERTIES = {
  height: ['peakHeights'],
  threshold: ['leftThresholds', 'rightThresholds'],
  prominence: ['prominences', 'leftBases', 'rightBases'],
  width: ['widthHeights', 'leftIps', 'rightIps', 'widths'],
} as const;
type Condition = keyof typeof PROPERTIES;
type PropertyOf<C extends Condition> = (typeof PROPERTIES)[C][number];
type Implied<Given> = Given extends 'width' ? 'width' | 'prominence' : Given & Condition;

/** A property is there if its condition was given. */
export type Peaks<Options = unknown> = { indices: Column } & Partial<
  Record<PropertyOf<Condition>, Column>
> &
  Record<PropertyOf<Implied<RequiredKeys<Options>>>, Column>;

type RequiredKeys<T> = { [K in keyof T]-?: undefined extends T[K] ? never : K }[keyof T];

const FIELDS = ['height', 'threshold', 'distance', 'prominence', 'width', 'relHeight'] as const;

export function findPeaks<const Options extends FindPeaksOptions>(
  x: ArrayInput,
  options?: Options,
): Peaks<Options> {
  const { work, names } = prepare(x, checkFields<FindPeaksOptions>('options', options, FIELDS));
  const mark = scratchMark();
  try {
    work.out = borrowScratch('double', work.shape[0]);
    return toColumns(run(work), names) as Peaks<Options>;
  } finally {
    releaseScratch(mark);
  }
}

export async function findPeaksAsync<const Options extends FindPeaksOptions & AsyncOptions>(
  x: ArrayInput,
  options?: Options,
): Promise<Peaks<Options>> {
  const fields = [...FIELDS, 'signal'] as const;
  const given = checkFields<FindPeaksOptions & AsyncOptions>('options', options, fields);
  const { work, names } = prepare(x, given);
  return toColumns(await runAsync(work, given.signal, []), names) as Peaks<Options>;
}

function prepare(
  x: unknown,
  options: FindPeaksOptions,
): { work: Work<'float64'>; names: string[] } {
  const values = toNdArray('x', x);
  if (isComplex(values.dtype) || values.shape.length > 1) {
    throw invalid('x', 'a flat array of real values', x);
  }
  const { distance = 1, relHeight = 0.5 } = options;
  if (checkFinite('distance', distance) < 1) throw invalid('distance', 'at least 1', distance);
  if (checkFinite('relHeight', relHeight) < 0) throw invalid('relHeight', 'at least 0', relHeight);
  const bounds: Partial<Record<Condition, object>> = {};
  const names = ['indices'];
  for (const name of Object.keys(PROPERTIES) as Condition[]) {
    bounds[name] = readBounds(name, options[name]);
    const implied = name === 'prominence' && options.width !== undefined;
    if (bounds[name] || implied) names.push(...PROPERTIES[name]);
  }
  const precision = precisionOf(values.dtype);
  return {
    work: {
      spec: { kind: 'findPeaks', precision, ...bounds, distance, relHeight, threads: 1 },
      workBytes: 0,
      sizes: [values.length],
      inputs: [values],
      dtype: 'float64',
      // Room for a peak at every other sample. Only the pages that are used take memory.
      shape: [values.length === 0 ? 0 : 1 + (values.length >> 1) * names.length],
    },
    names,
  };
}

function readBounds(field: string, value: unknown): { least: number; most: number } | undefined {
  if (value === undefined) return undefined;
  const list: unknown[] = Array.isArray(value) ? value : [value ?? NaN];
  const [least, most] = [list[0] ?? -Infinity, list[1] ?? Infinity];
  if (
    list.length > 2 ||
    [least, most].some((end) => typeof end !== 'number' || Number.isNaN(end))
  ) {
    throw invalid(field, 'a least value, or [least, greatest] with null for an open end', value);
  }
  return { least: least as number, most: most as number };
}

function toColumns(result: Column, names: string[]): Record<string, Column> {
  const count = result.length > 0 ? result.data[0] : 0;
  const columns: Record<string, Column> = {};
  names.forEach((name, i) => {
    columns[name] = empty('float64', [count]);
    columns[name].data.set(result.data.subarray(1 + i * count, 1 + (i + 1) * count));
  });
  return columns;
}
