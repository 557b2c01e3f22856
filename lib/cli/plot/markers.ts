// Dots on a line chart, with labels that cover neither each other, nor a dot, nor the lines.
import type { Axes } from './axes';
import { type Box, element, FAINT_INK, line, type SvgElement, text, textWidth } from './svg';

const COLOUR = '#d1242f';
const RADIUS = 3;
const FONT_SIZE = 11;
const LINE_HEIGHT = 14;

/** How many lines above its dot a label may go. */
const MAX_RISE = 8;

export type Point = [x: number, y: number];

export interface Marker {
  x: number;
  y: number;
  label: string;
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
  const taken = dots.map(({ x, y }) => around(x, y, RADIUS, RADIUS));
  const skyline = skylineOf(traces, box);
  const isFree = (place: Box): boolean => !taken.some((other) => overlap(place, other));
  const isInSky = ({ left, top, right, bottom }: Box): boolean =>
    left >= box.left &&
    right <= box.right &&
    top >= box.top &&
    skyline.subarray(Math.floor(left), Math.ceil(right) + 1).every((y) => y >= bottom);

  return dots.flatMap((dot) => {
    const circle = element('circle', { cx: dot.x, cy: dot.y, r: RADIUS, fill: COLOUR });
    const choice = placesFor(dot).find(({ place, stem }) => isInSky(place) && isFree(place) && (!stem || isFree(stem)));
    if (!choice) return [circle];
    const { place, stem } = choice;
    taken.push(place, ...(stem ? [stem] : []));
    const style = { 'text-anchor': 'middle', 'font-size': FONT_SIZE };
    const label = text((place.left + place.right) / 2, place.bottom - 3, dot.label, style);
    return stem ? [line(dot.x, stem.bottom, dot.x, stem.top, FAINT_INK), circle, label] : [circle, label];
  });
}

/** The nearest first. A label that is raised has a stem, down to its dot. */
function placesFor({ x, y, label }: Marker): { place: Box; stem?: Box }[] {
  const reach = textWidth(label, FONT_SIZE) / 2 + 1;
  const foot = y - RADIUS - 1;
  return Array.from({ length: MAX_RISE }, (_, rise) => {
    const bottom = foot - rise * LINE_HEIGHT;
    const stem = rise > 0 ? { left: x - 1, right: x + 1, top: bottom, bottom: foot } : undefined;
    return [0, reach - 2, 2 - reach].map((shift) => ({
      place: around(x + shift, bottom - LINE_HEIGHT / 2, reach, LINE_HEIGHT / 2),
      stem,
    }));
  }).flat();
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
