// How an array is printed.
import { isComplex, widthOf } from './dtype';
import { sizeOf } from './shape';
import { realsSpanned, type Strided } from './strided';

/** Items shown at each end of a long axis. */
const EDGE_ITEMS = 3;

/** An array of more than `most` elements is abridged. */
export function format(x: Strided, depth: number, most: number): string {
  const { data, dtype, shape, strides } = x;
  const title = `NdArray ${dtype} (${shape.join(' x ')})`;
  if (depth < 0) return `[${title}]`;
  if (data.length < realsSpanned(x)) return `${title} (detached)`;
  const round = (value: number): number => Number(value.toPrecision(7));
  const element = (at: number): string =>
    isComplex(dtype)
      ? `${round(data[at])}${data[at + 1] < 0 ? '-' : '+'}${round(Math.abs(data[at + 1]))}i`
      : `${round(data[at])}`;
  const list = (axis: number, at: number): string => {
    if (axis === shape.length) return element(at);
    const items: string[] = [];
    for (let i = 0, n = shape[axis]; i < n; i++) {
      if (i === EDGE_ITEMS && n > 2 * EDGE_ITEMS && sizeOf(shape) > most) {
        items.push('…');
        i = n - EDGE_ITEMS;
      }
      items.push(list(axis + 1, at + i * strides[axis] * widthOf(dtype)));
    }
    return `[${items.join(axis === shape.length - 1 ? ', ' : `,\n${' '.repeat(axis + 1)}`)}]`;
  };
  return title + (shape.length > 1 ? '\n' : ' ') + list(0, 0);
}
