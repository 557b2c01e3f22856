// Loop nests over a pair of views.
import type { Dim } from '../../engine/recipe';
import type { View } from './view';

/** As few loops as cover these axes, slowest in the target first. */
export function loopsOver(axes: Iterable<number>, from: View, to: View): Dim[] {
  const dims = Array.from(axes, (axis) => ({
    n: to.shape[axis],
    from: from.strides[axis],
    to: to.strides[axis],
  }));
  return merge(dims);
}

export function merge(dims: Dim[]): Dim[] {
  const merged: Dim[] = [];
  for (const dim of dims.filter(({ n }) => n > 1).sort((a, b) => Math.abs(b.to) - Math.abs(a.to))) {
    const outer = merged.at(-1);
    const continues = outer?.from === dim.n * dim.from && outer.to === dim.n * dim.to;
    if (continues) merged[merged.length - 1] = { ...dim, n: outer.n * dim.n };
    else merged.push(dim);
  }
  return merged;
}

/** Puts the loop that is fastest in the source beside the target's, so that a copy can tile them. */
export function tileable(dims: Dim[]): Dim[] {
  const outer = dims.slice(0, -1);
  if (outer.length < 2) return dims;
  const fastest = outer.reduce((a, b) => (Math.abs(b.from) < Math.abs(a.from) ? b : a));
  return [...outer.filter((dim) => dim !== fastest), fastest, dims[outer.length]];
}
