// Where docs/descriptors.md says that each value lies, worked out afresh for the tests.
import { product } from './reference.mjs';

function cOrder(shape) {
  return shape.map((_, axis) => product(shape.slice(axis + 1)));
}

const isPacked = ({ packFormat }) => ['ccs', 'perm', 'pack'].includes(packFormat);

/** The shape of a side, and whether its elements are complex. */
export function sideOf(d, name) {
  if (d.kind !== 'real' || name === 'signal')
    return { shape: d.shape, complex: d.kind === 'complex' };
  const axis = d.axes.at(-1);
  const [n, bins] = [d.shape[axis], Math.floor(d.shape[axis] / 2) + 1];
  const length = { half: bins, ccs: 2 * bins }[d.packFormat ?? 'half'] ?? n;
  return { shape: d.shape.with(axis, length), complex: !isPacked(d) };
}

function stridesOf(d, name) {
  if (d.strides?.[name]) return d.strides[name];
  if (d.placement !== 'in-place' || name === 'spectrum') return cOrder(sideOf(d, name).shape);
  const { shape, complex } = sideOf(d, 'spectrum');
  return cOrder(d.kind === 'real' && complex ? shape.with(-1, 2 * shape.at(-1)) : shape);
}

/** The place along a packed line of the real or imaginary part of bin k, if it is stored. */
function packedIndex(format, n, k, part) {
  if (format === 'ccs') return 2 * k + part;
  if (k === 0 || 2 * k === n)
    return part === 1 ? undefined : k === 0 ? 0 : format === 'perm' ? 1 : n - 1;
  return 2 * k + part - (format === 'perm' && n % 2 === 0 ? 0 : 1);
}

/**
 * A function from an index and a part (0 real, 1 imaginary) to [array, position], where array 1 is
 * the `im` of planar data. It gives undefined for a part that is not stored.
 */
export function locator(d, name) {
  const strides = stridesOf(d, name);
  const { complex } = sideOf(d, name);
  const offset = (index) => index.reduce((sum, i, axis) => sum + i * strides[axis], 0);
  return (index, part) => {
    if (complex)
      return d.storage === 'planar' ? [part, offset(index)] : [0, 2 * offset(index) + part];
    if (name === 'signal' || !isPacked(d)) return part === 0 ? [0, offset(index)] : undefined;
    const axis = d.axes[0];
    const along = packedIndex(d.packFormat, d.shape[axis], index[axis], part);
    return along === undefined ? undefined : [0, offset(index.with(axis, along))];
  };
}

/** Calls visit(index, flat position) for each index of a shape, in C order. */
export function forEachIndex(shape, visit) {
  const index = shape.map(() => 0);
  for (let flat = 0, size = product(shape); flat < size; flat++) {
    visit(index, flat);
    for (let axis = shape.length - 1; axis >= 0 && ++index[axis] === shape[axis]; axis--)
      index[axis] = 0;
  }
}
