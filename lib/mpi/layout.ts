// How an array is shared out: one box for each rank.
import { sameShape, type Shape } from '../array/shape';
import { fftError, show } from '../errors';
import {
  type Box,
  emptyBox,
  extentOf,
  intersect,
  isEmpty,
  meets,
  showBox,
  volumeOf,
  wholeBox,
  withRange,
} from './box';
import { splitBox } from './grid';

export type Layout = readonly Box[];

/** Ranks beyond the grid hold nothing. */
export function gridLayout(shape: Shape, grid: Shape, ranks: number): Layout {
  const boxes = splitBox(wholeBox(shape), grid);
  return Array.from({ length: ranks }, (_, rank) => boxes[rank] ?? emptyBox(shape));
}

/** The same cuts, in proportion, through an array of another shape. */
export function rescale(layout: Layout, from: Shape, to: Shape): Layout {
  const corner = (indices: Shape): Shape =>
    indices.map((i, axis) => Math.round((i / from[axis]) * to[axis]));
  return layout.map(({ start, end }) => ({ start: corner(start), end: corner(end) }));
}

export function sameLayout(a: Layout, b: Layout): boolean {
  return a.every((box, rank) =>
    isEmpty(box)
      ? isEmpty(b[rank])
      : sameShape(box.start, b[rank].start) && sameShape(box.end, b[rank].end),
  );
}

/** The axes that no box cuts: those along which each rank can transform what it has. */
export function wholeAxes(layout: Layout, shape: Shape): number[] {
  const held = layout.filter((box) => !isEmpty(box));
  return [...shape.keys()].filter((axis) =>
    held.every(({ start, end }) => end[axis] - start[axis] === shape[axis]),
  );
}

export function largestBox(layout: Layout): Box {
  return layout.reduce((largest, box) => (volumeOf(box) > volumeOf(largest) ? box : largest));
}

/** Throws unless each point of the array is in exactly one box. */
export function checkTiling(field: string, layout: Layout, shape: Shape): void {
  const cure = 'each point must belong to exactly one rank, and `end` is exclusive';
  layout.forEach((box, rank) => {
    for (let other = 0; other < rank; other++) {
      if (!meets(layout[other], box)) continue;
      const where = showBox(intersect(layout[other], box));
      const message = `${field}: the boxes of ranks ${other} and ${rank} overlap from ${where}`;
      throw fftError('ERR_FFT_INVALID', `${message}; ${cure}`);
    }
  });
  const gap = findGap(layout, wholeBox(shape));
  if (!gap) return;
  const message = `${field}: the boxes leave a gap at ${show(gap)} of shape ${show(shape)}`;
  throw fftError('ERR_FFT_INVALID', `${message}; ${cure}`);
}

/** The first point of `region` that disjoint boxes leave out, found by halving. */
function findGap(layout: Layout, region: Box): Shape | undefined {
  const covered = layout.reduce((sum, box) => sum + volumeOf(intersect(box, region)), 0);
  if (covered === volumeOf(region)) return undefined;
  if (covered === 0) return region.start;
  const axis = extentOf(region).findIndex((n) => n > 1);
  const [first, end] = [region.start[axis], region.end[axis]];
  const middle = Math.floor((first + end) / 2);
  return (
    findGap(layout, withRange(region, axis, first, middle)) ??
    findGap(layout, withRange(region, axis, middle, end))
  );
}

/**
 * Parts the ranks so that no data crosses between the parts on the way from one layout to the other.
 * Between pencils these are the rows or columns of the grid. Returns a group number for each rank.
 */
export function exchangeGroups(from: Layout, to: Layout): number[] {
  const held = from.map((box, rank) => [box, to[rank]].filter((part) => !isEmpty(part)));
  let groups = [[...from.keys()].filter((rank) => held[rank].length > 0)];
  for (const axis of from[0].start.keys()) {
    const first = held.map((boxes) => Math.min(...boxes.map(({ start }) => start[axis])));
    groups = groups.flatMap((ranks) => {
      const parts: number[][] = [];
      let reach = -1;
      for (const rank of ranks.sort((a, b) => first[a] - first[b])) {
        if (first[rank] >= reach) parts.push([]);
        parts[parts.length - 1].push(rank);
        reach = Math.max(reach, ...held[rank].map(({ end }) => end[axis]));
      }
      return parts;
    });
  }
  const numbers = from.map(() => groups.length); // idle ranks make a group of their own
  groups.forEach((ranks, group) => ranks.forEach((rank) => (numbers[rank] = group)));
  return numbers;
}
