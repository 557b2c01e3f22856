// SVG as a tree, in which every string is text: no name from a file can become markup.

export interface SvgElement {
  tag: string;
  attributes: Record<string, string | number | undefined>;
  children: (SvgElement | string)[];
}

/** A rectangle in the picture's units, with y growing downwards. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const INK = '#24292f';
export const FAINT_INK = '#6e7781';
export const GRID = '#e4e7eb';

export function element(
  tag: string,
  attributes: SvgElement['attributes'],
  ...children: SvgElement['children']
): SvgElement {
  return { tag, attributes, children };
}

export function text(
  x: number,
  y: number,
  content: string,
  attributes: SvgElement['attributes'] = {},
): SvgElement {
  return element('text', { x, y, ...attributes }, content);
}

export function line(x1: number, y1: number, x2: number, y2: number, stroke: string): SvgElement {
  return element('line', { x1, y1, x2, y2, stroke });
}

/** The attributes that place a `rect` or an `image`. */
export function placed({ left, top, right, bottom }: Box): SvgElement['attributes'] {
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** At most how wide a short label is, in the usual size or in `fontSize`. */
export function textWidth(label: string, fontSize = 12): number {
  return 0.59 * fontSize * label.length;
}

/** Shortens a name in the middle, where the names of related files differ least. */
export function fit(name: string, length: number): string {
  const characters = [...name];
  if (characters.length <= length) return name;
  const half = Math.floor((length - 1) / 2);
  return [...characters.slice(0, half), '…', ...characters.slice(-half)].join('');
}

export interface Heading {
  title: string;
  subtitle?: string;
}

/** A whole picture, on white so that it also reads on a dark page. */
export function svgDocument(
  page: Heading & { width: number; height: number },
  content: SvgElement[],
): string {
  const { width, height, title, subtitle } = page;
  const root = element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: 'img',
      fill: INK,
      'font-family': 'Helvetica, Arial, sans-serif',
      'font-size': 12,
    },
    element('title', {}, title),
    element('rect', { width, height, rx: 6, fill: '#fff' }),
    text(20, 28, fit(title, width / 11), { 'font-size': 15, 'font-weight': 'bold' }),
    ...(subtitle ? [text(20, 46, fit(subtitle, width / 7), { fill: FAINT_INK })] : []),
    ...content,
  );
  return `${serialize(root)}\n`;
}

/** Hundredths of a pixel are more than any screen shows. */
export function coordinate(value: number): string {
  return String(Math.round(value * 100) / 100);
}

function serialize(node: SvgElement | string): string {
  if (typeof node === 'string') return escape(node);
  let opening = node.tag;
  for (const [name, value] of Object.entries(node.attributes)) {
    if (value === undefined) continue;
    opening += ` ${name}="${typeof value === 'number' ? coordinate(value) : escape(value)}"`;
  }
  if (node.children.length === 0) return `<${opening}/>`;
  const gap = typeof node.children[0] === 'string' ? '' : '\n';
  return `<${opening}>${gap}${node.children.map(serialize).join(gap)}${gap}</${node.tag}>`;
}

/** XML has no way to write most control characters, or half of a surrogate pair. */
function escape(value: string): string {
  return value
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
