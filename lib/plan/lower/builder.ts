import { denseStrides, type Shape, sizeOf } from '../../array/shape';
import type { Capabilities, Rotation, Step } from '../../engine/recipe';
import { loopsOver, tileable } from './loops';
import { joined, type Parts, placeOf, reverse, sameView, type View } from './view';

/** Temporaries start on a cache line in either precision. */
const ALIGNMENT = 16;

/** Collects the steps of a recipe, and lends out the workspace. */
export class Builder {
  readonly steps: Step[] = [];
  #used = 0;

  constructor(readonly backend: Capabilities) {}

  /** Strides, in reals, of a dense array that the backend can transform along `axes`. */
  denseFor(shape: Shape, width: 1 | 2, axes: readonly number[]): Shape {
    const all = [...shape.keys()];
    const order = this.backend.anyStrides
      ? all
      : [...all.filter((a) => !axes.includes(a)), ...axes];
    const strides = denseStrides(order.map((axis) => shape[axis]));
    return all.map((axis) => width * strides[order.indexOf(axis)]);
  }

  /** Lends `use` a part of the workspace. */
  withTemporary(
    shape: Shape,
    width: 1 | 2,
    axes: readonly number[],
    use: (temporary: View) => void,
  ): void {
    const offset = this.#used;
    this.#used += Math.ceil((sizeOf(shape) * width) / ALIGNMENT) * ALIGNMENT;
    use({ slot: 'workspace', offset, shape, strides: this.denseFor(shape, width, axes), width });
    this.#used = offset;
  }

  /** The views must be the same or share no element. */
  copy(from: View, to: View, scale = 1, imScale = scale): void {
    if (sizeOf(to.shape) === 0 || (sameView(from, to) && scale === 1 && imScale === 1)) return;
    // Writing forwards lets the compiler's vector loops do the reversing.
    for (const axis of to.shape.keys()) {
      if (to.strides[axis] < 0) [from, to] = [reverse(from, axis), reverse(to, axis)];
    }
    this.steps.push({
      op: 'copy',
      dims: tileable(loopsOver(to.shape.keys(), from, to)),
      from: placeOf(from),
      to: placeOf(to),
      scale: to.width === 2 ? [scale, imScale] : [scale],
    });
  }

  copyParts(from: Parts, to: Parts): void {
    const [source, target] = [joined(from), joined(to)];
    if (source && target) return this.copy(source, target);
    this.copy(from.re, to.re);
    this.copy(from.im, to.im);
  }

  /** For a real view. */
  zero(to: View): void {
    this.steps.push({ op: 'zero', dims: loopsOver(to.shape.keys(), to, to), to: placeOf(to) });
  }

  twiddle(to: View, axis: number, rotation: Rotation): void {
    const along = { n: to.shape[axis], from: to.strides[axis], to: to.strides[axis] };
    const others = loopsOver([...to.shape.keys()].toSpliced(axis, 1), to, to);
    const dims = [...others, along].sort((a, b) => b.to - a.to);
    this.steps.push({
      op: 'twiddle',
      dims,
      to: placeOf(to),
      axis: dims.indexOf(along),
      ...rotation,
    });
  }
}
