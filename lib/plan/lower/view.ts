// Strided windows on the buffers of a call. Slicing them is how the shared steps are spelt.
import { sameStrides, type Shape } from '../../array/shape';
import type { Place } from '../../engine/recipe';

export interface View extends Place {
  shape: Shape;
  /** In reals. */
  strides: Shape;
  /** Reals in one element. */
  width: 1 | 2;
}

/** Complex values, wherever their parts lie. */
export interface Parts {
  re: View;
  im: View;
}

/** `count` indices of an axis, from `start`, `step` apart. */
export function take(view: View, axis: number, start: number, count: number, step = 1): View {
  const stride = view.strides[axis];
  return {
    ...view,
    offset: view.offset + start * stride,
    shape: view.shape.with(axis, count),
    strides: view.strides.with(axis, step * stride),
  };
}

export function reverse(view: View, axis: number): View {
  return take(view, axis, view.shape[axis] - 1, view.shape[axis], -1);
}

export function re(view: View): View {
  return { ...view, width: 1 };
}

export function im(view: View): View {
  return { ...view, width: 1, offset: view.offset + 1 };
}

export function partsOf(view: View): Parts {
  return { re: re(view), im: im(view) };
}

/** The parts as one view, if they happen to be interleaved. */
export function joined({ re, im }: Parts): View | undefined {
  return re.slot === im.slot && im.offset === re.offset + 1 ? { ...re, width: 2 } : undefined;
}

export function samePlace(a: View, b: View): boolean {
  return a.slot === b.slot && a.offset === b.offset;
}

export function sameView(a: View, b: View): boolean {
  return samePlace(a, b) && a.width === b.width && sameStrides(a.shape, a.strides, b.strides);
}

export function placeOf({ slot, offset }: Place): Place {
  return { slot, offset };
}
