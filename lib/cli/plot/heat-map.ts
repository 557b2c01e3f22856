import { createAxes, leftMargin, verticalAxis } from './axes';
import { encodePng } from './png';
import { type Axis, createScale } from './scale';
import { type Box, element, FAINT_INK, type Heading, placed } from './svg';
import { svgDocument, type SvgElement } from './svg';

// Lightness rises all the way, so the order of levels survives grey print and colour blindness.
const RAMP = [
  [6, 5, 20],
  [40, 16, 88],
  [106, 26, 122],
  [176, 48, 104],
  [232, 98, 56],
  [250, 174, 52],
  [253, 248, 190],
];

const PALETTE = Uint8Array.from({ length: 3 * 256 }, (_, i) => {
  const place = (Math.floor(i / 3) / 255) * (RAMP.length - 1);
  const stop = Math.min(Math.floor(place), RAMP.length - 2);
  const [from, to] = [RAMP[stop][i % 3], RAMP[stop + 1][i % 3]];
  return Math.round(from + (to - from) * (place - stop));
});

export interface HeatMap extends Heading {
  x: Axis;
  y: Axis;
  /** Values beyond its ends take the ends' colours. */
  colour: Axis;
  /** Left to right, each from the bottom up. Together they fill the axes. */
  columns: readonly ArrayLike<number>[];
}

const [WIDTH, HEIGHT] = [860, 420];
const BOX = { left: 76, top: 62, right: WIDTH - 112, bottom: HEIGHT - 54 };

/** The most columns and rows that each get a pixel. With more, a viewer may drop thin lines. */
export const RESOLUTION = { columns: BOX.right - BOX.left, rows: BOX.bottom - BOX.top };

export function heatMap(map: HeatMap): string {
  // Long ticks, as a radio's are, widen the page.
  const extra = Math.max(leftMargin(map.y, RESOLUTION.rows) - BOX.left, 0);
  const box = { ...BOX, left: BOX.left + extra, right: BOX.right + extra };
  const bar = { ...box, left: box.right + 16, right: box.right + 30 };
  const ramp = Uint8Array.from({ length: 256 }, (_, row) => 255 - row);
  return svgDocument({ ...map, width: WIDTH + extra, height: HEIGHT }, [
    image(box, paint(map), map.columns.length),
    createAxes(box, map.x, map.y).frame,
    image(bar, ramp, 1),
    element('rect', { ...placed(bar), fill: 'none', stroke: FAINT_INK }),
    verticalAxis(bar, 'right', createScale(map.colour, bar.bottom, bar.top, 32), map.colour.label),
  ]);
}

function paint({ columns, colour }: HeatMap): Uint8Array {
  const [width, height] = [columns.length, columns[0].length];
  const pixels = new Uint8ClampedArray(width * height);
  const gain = 255 / (colour.max - colour.min);
  columns.forEach((column, x) => {
    for (let y = 0; y < height; y++) {
      pixels[(height - 1 - y) * width + x] = (column[y] - colour.min) * gain;
    }
  });
  return new Uint8Array(pixels.buffer);
}

function image(box: Box, pixels: Uint8Array, width: number): SvgElement {
  const href = `data:image/png;base64,${encodePng(pixels, width, PALETTE).toString('base64')}`;
  return element('image', { ...placed(box), preserveAspectRatio: 'none', href });
}
