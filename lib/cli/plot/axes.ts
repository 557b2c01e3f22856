import { type Axis, createScale, type Scale } from './scale';
import {
  type Box,
  element,
  FAINT_INK,
  GRID,
  line,
  placed,
  type SvgElement,
  text,
  textWidth,
} from './svg';

const TICK = 4;
const ROW_SPACING = 32;

export interface Axes {
  x: Scale;
  y: Scale;
  /** Goes under the data. */
  grid: SvgElement;
  /** The border, ticks and labels, which go over it. They need 70 pixels left and 50 below. */
  frame: SvgElement;
}

export function createAxes(box: Box, xAxis: Axis, yAxis: Axis): Axes {
  const { left, top, right, bottom } = box;
  const x = uncrowded(createScale(xAxis, left, right, 64));
  const y = createScale(yAxis, bottom, top, ROW_SPACING);
  const grid = element(
    'g',
    {},
    ...x.ticks.map(({ position }) => line(position, top, position, bottom, GRID)),
    ...y.ticks.map(({ position }) => line(left, position, right, position, GRID)),
  );
  const frame = element(
    'g',
    { 'text-anchor': 'middle' },
    element('rect', { ...placed(box), fill: 'none', stroke: FAINT_INK }),
    ...x.ticks.flatMap(({ position, label }) => [
      line(position, bottom, position, bottom + TICK, FAINT_INK),
      text(position, bottom + 18, label),
    ]),
    text((left + right) / 2, bottom + 38, xAxis.label),
    verticalAxis(box, 'left', y, yAxis.label),
  );
  return { x, y, grid, frame };
}

/** Keeps every second tick, or every third and so on, where labels side by side would touch. */
function uncrowded(scale: Scale): Scale {
  for (let stride = 1; ; stride++) {
    const ticks = scale.ticks.filter((_, i) => i % stride === 0);
    const isClear = ticks.slice(1).every(({ position, label }, i) => {
      const room = position - ticks[i].position;
      return room >= (textWidth(label) + textWidth(ticks[i].label)) / 2 + 4;
    });
    if (isClear) return { ...scale, ticks };
  }
}

function widestTick({ ticks }: Scale): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label)));
}

/** The room that an axis of this height needs on its left, for its ticks and its label. */
export function leftMargin(axis: Axis, height: number): number {
  return Math.ceil(widestTick(createScale(axis, height, 0, ROW_SPACING))) + 36;
}

/** Ticks and a label along one side of `box`. */
export function verticalAxis(
  box: Box,
  side: 'left' | 'right',
  scale: Scale,
  label: string,
): SvgElement {
  const edge = box[side];
  const outward = side === 'left' ? -1 : 1;
  const widest = widestTick(scale);
  const labelX = side === 'left' ? Math.max(12, edge - widest - 20) : edge + widest + 26;
  return element(
    'g',
    { 'text-anchor': side === 'left' ? 'end' : 'start' },
    ...scale.ticks.flatMap((tick) => [
      line(edge, tick.position, edge + outward * TICK, tick.position, FAINT_INK),
      text(edge + outward * (TICK + 3), tick.position + 4, tick.label),
    ]),
    text(-(box.top + box.bottom) / 2, labelX, label, {
      transform: 'rotate(-90)',
      'text-anchor': 'middle',
    }),
  );
}
