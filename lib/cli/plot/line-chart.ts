import { type Axes, createAxes } from './axes';
import { drawMarkers, type Marker, type Point } from './markers';
import type { Axis } from './scale';
import { type Box, coordinate, element, type Heading } from './svg';
import { svgDocument, text } from './svg';

const COLOURS = ['#0969da', '#d1242f', '#1a7f37', '#bf8700', '#8250df', '#1b7c83', '#6e7781'];

export interface Series {
  /** Its entry in the legend. A chart with no named series has no legend. */
  name?: string;
  /** In rising order. */
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

export interface LineChart extends Heading {
  x: Axis;
  y: Axis;
  series: readonly Series[];
  /** The most important first: a label for which there is no room is left out. */
  markers?: readonly Marker[];
}

export function lineChart(chart: LineChart): string {
  const [width, height] = [860, 440];
  const longestName = Math.max(0, ...chart.series.map(({ name }) => name?.length ?? 0));
  const right = width - 30 - (longestName && 30 + 7 * longestName);
  const box = { left: 76, top: 62, right, bottom: height - 54 };
  const axes = createAxes(box, chart.x, chart.y);
  const traces = chart.series.map((series) => tracePoints(series, axes, box));
  const lines = chart.series.flatMap((series, i) => {
    const stroke = COLOURS[i % COLOURS.length];
    const pen = { fill: 'none', stroke, 'stroke-linejoin': 'round' };
    const points = traces[i].map((point) => point.map(coordinate).join()).join(' ');
    if (!series.name) return [element('polyline', { ...pen, points })];
    const y = box.top + 10 + 20 * i;
    return [
      element('polyline', { ...pen, 'stroke-width': 2, points }),
      element('path', { ...pen, 'stroke-width': 2, d: `M${right + 14} ${y}h20` }),
      text(right + 40, y + 4, series.name),
    ];
  });
  const markers = drawMarkers(chart.markers ?? [], traces, axes, box);
  return svgDocument({ ...chart, width, height }, [axes.grid, ...lines, axes.frame, ...markers]);
}

/** Keeps the top and bottom point of each pixel column: millions draw small, and no peak is lost. */
function tracePoints({ x, y }: Series, axes: Axes, box: Box): Point[] {
  const points: Point[] = [];
  const add = (i: number): void => {
    const row = Math.min(Math.max(axes.y.position(y[i]), box.top), box.bottom);
    if (!Number.isNaN(row)) points.push([axes.x.position(x[i]), row]);
  };
  const columnOf = (i: number): number => Math.round(axes.x.position(x[i]));
  for (let start = 0, end = 1; start < x.length; start = end++) {
    const column = columnOf(start);
    let [low, high] = [start, start];
    for (; end < x.length && columnOf(end) === column; end++) {
      if (y[end] < y[low]) low = end;
      if (y[end] > y[high]) high = end;
    }
    if (!(column >= box.left && column <= box.right)) continue;
    add(Math.min(low, high));
    if (low !== high) add(Math.max(low, high));
  }
  return points;
}
