// Dots on a line chart, with labels that cover neither each other, nor a dot, nor the lines.
import type { Axes } from './axes';
import { type Box, element, FAINT_INK, line, type SvgElement, text, textWidth } from './svg';

const COLOUR = '#d1242f';
const RADIUS = 3;
const FONT_SIZE = 11;
const LINE_HEIGHT = 14;

export type Point = [x: number, y: number];

export interface Marker {
  x: number;
  y: number;
  label: string;
}

/** The middle of its baseline. */
interface Label {
  dot: Marker;
  x: number;
  y: number;
}

export function drawMarkers(
  markers: readonly Marker[],
  traces: Point[][],
  axes: Axes,
  box: Box,
): SvgElement[] {
  const dots = markers
    .map(({ x, y, label }) => ({ x: axes.x.position(x), y: axes.y.position(y), label }))
    .filter(({ x, y }) => x >= box.left - 0.5 && x <= box.right + 0.5 && y <= box.bottom);
  const near = besideDots(dots, skylineOf(traces, box), box);
  const labels = near ?? inOneRow(dots, box);
  const style = { 'text-anchor': 'middle', 'font-size': FONT_SIZE };
  return [
    ...(near ? [] : labels).map(({ dot, x, y }) => line(dot.x, dot.y, x, y + 3, FAINT_INK)),
    ...dots.map(({ x, y }) => element('circle', { cx: x, cy: y, r: RADIUS, fill: COLOUR })),
    ...labels.map(({ dot, x, y }) => text(x, y, dot.label, style)),
  ];
}

function reachOf({ label }: Marker): number {
  return textWidth(label, FONT_SIZE) / 2 + 1;
}

/** Each label right above its dot or next to it, if all of them have room there. */
function besideDots(dots: Marker[], skyline: Float64Array, box: Box): Label[] | undefined {
  const taken: Box[] = [];
  const labels: Label[] = [];
  for (const dot of dots) {
    // Too near to another dot, a label would seem to be that one's.
    const others = dots.filter((other) => other !== dot).map(({ x, y }) => around(x, y, 8, 8));
    const isFree = (place: Box): boolean =>
      place.left >= box.left &&
      place.right <= box.right &&
      place.top >= box.top &&
      skyline.subarray(Math.floor(place.left), place.right + 2).every((y) => y >= place.bottom) &&
      ![...taken, ...others].some((other) => overlap(place, other));
    const [reach, above] = [reachOf(dot), dot.y - RADIUS - 1 - LINE_HEIGHT / 2];
    const place = [
      ...[0, reach - 2, 2 - reach].map((shift) => [dot.x + shift, above]),
      ...[reach + 5, -reach - 5].map((shift) => [dot.x + shift, dot.y]),
    ]
      .map(([x, y]) => around(x, y, reach, LINE_HEIGHT / 2))
      .find(isFree);
    if (!place) return undefined;
    taken.push(place);
    labels.push({ dot, x: place.left + reach, y: place.bottom - 3 });
  }
  return labels;
}

/** Along the top, in the order of their dots, so that the lines down to those do not cross. */
function inOneRow(dots: Marker[], box: Box): Label[] {
  const room = (dot: Marker): number => reachOf(dot) + 3;
  let width = 0;
  const labels = dots
    .filter((dot) => (width += 2 * room(dot)) <= box.right - box.left)
    .sort((a, b) => a.x - b.x)
    .map((dot) => ({ dot, x: dot.x, y: box.top + LINE_HEIGHT }));
  /** Pushes each label off the one before it, starting at an edge. */
  const pushed = (side: 1 | -1, places: number[]): number[] => {
    let edge = side > 0 ? box.left : box.right;
    const moved = [...places];
    for (const i of side > 0 ? labels.keys() : [...labels.keys()].reverse()) {
      const least = edge + side * room(labels[i].dot);
      moved[i] = side > 0 ? Math.max(moved[i], least) : Math.min(moved[i], least);
      edge = moved[i] + side * room(labels[i].dot);
    }
    return moved;
  };
  // The mean of both ways keeps a crowd centred over its dots.
  const wanted = labels.map(({ x }) => x);
  const [a, b] = [pushed(-1, pushed(1, wanted)), pushed(1, pushed(-1, wanted))];
  return labels.map((label, i) => ({ ...label, x: (a[i] + b[i]) / 2 }));
}

/** For each column of pixels, the highest that a line reaches in it. */
function skylineOf(traces: Point[][], box: Box): Float64Array {
  const skyline = new Float64Array(Math.ceil(box.right) + 2).fill(Infinity);
  for (const points of traces) {
    points.forEach(([x, y], i) => {
      const [fromX, fromY] = points[Math.max(i - 1, 0)];
      const [first, last] = [Math.round(fromX), Math.round(x)];
      for (let column = first; column <= last; column++) {
        const height = last > first ? fromY + ((y - fromY) * (column - first)) / (last - first) : y;
        skyline[column] = Math.min(skyline[column], height);
      }
    });
  }
  return skyline;
}

function around(x: number, y: number, reachX: number, reachY: number): Box {
  return { left: x - reachX, right: x + reachX, top: y - reachY, bottom: y + reachY };
}

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}
