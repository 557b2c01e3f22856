// Fits one transform to a backend, adding shared steps only for what the backend lacks.
import { isNested, sameStrides } from '../../array/shape';
import type { Dim, TransformKind } from '../../engine/recipe';
import type { Builder } from './builder';
import { loopsOver } from './loops';
import { im, placeOf, samePlace, sameView, take, type View } from './view';

export interface Transform {
  kind: TransformKind;
  /** 'r2c' and 'c2r' halve the last one. */
  axes: readonly number[];
  from: View;
  /** Either apart from `from`, or starting at the same place. */
  to: View;
  scale: number;
  keepInput: boolean;
}

/** For the kinds that the backend has. */
export function addTransform(builder: Builder, t: Transform): void {
  if (t.kind === 'c2r') return addC2r(builder, t);
  const maxRank = maxRankOf(builder, t.kind);
  if (t.axes.length <= maxRank) return addStaged(builder, t);
  addStaged(builder, { ...t, axes: t.axes.slice(-maxRank) });
  addTransform(builder, {
    kind: t.kind === 'r2c' ? 'forward' : t.kind,
    axes: t.axes.slice(0, -maxRank),
    from: t.to,
    to: t.to,
    scale: 1,
    keepInput: false,
  });
}

/** For the real parts of a complex transform. Returns false if the backend needs them interleaved. */
export function addPlanar(builder: Builder, t: Transform): boolean {
  const { from, to } = t;
  const row = t.axes.find((axis) => from.strides[axis] === 1 && to.strides[axis] === 1);
  const fits =
    builder.backend.planar &&
    row !== undefined &&
    to.shape[row] % 2 === 0 &&
    to.shape[row] >= 4 &&
    [from, to].every(
      ({ slot, shape, strides }) => slot !== 'workspace' && isNested(shape, strides),
    ) &&
    (!samePlace(from, to) || sameView(from, to));
  if (fits) addStep(builder, { ...t, axes: [...t.axes.filter((axis) => axis !== row), row] }, true);
  return fits;
}

function maxRankOf({ backend }: Builder, kind: TransformKind): number {
  return backend.realLinesOnly && (kind === 'r2c' || kind === 'c2r') ? 1 : backend.maxRank;
}

/**
 * Vendors disagree on a spectrum that is not Hermitian, and most destroy it. NumPy's answer is
 * complex transforms over the other axes, then a real one that ignores Im(DC) and Im(Nyquist).
 */
function addC2r(builder: Builder, t: Transform): void {
  const { keepC2rRank, lenientC2r } = builder.backend;
  const rank = t.axes.length;
  const maxRank = Math.min(maxRankOf(builder, t.kind), t.keepInput ? keepC2rRank : Infinity);
  if (lenientC2r && rank <= maxRank) return addStaged(builder, t);

  const finish = (spectrum: View): void => {
    const axis = t.axes[rank - 1];
    if (rank === 1) builder.copy(t.from, spectrum);
    else
      addTransform(builder, {
        ...t,
        kind: 'backward',
        axes: t.axes.slice(0, -1),
        to: spectrum,
        scale: 1,
      });
    if (!lenientC2r) {
      const n = t.to.shape[axis];
      builder.zero(
        im(n % 2 === 1 ? take(spectrum, axis, 0, 1) : take(spectrum, axis, 0, 2, n / 2)),
      );
    }
    addStaged(builder, { ...t, axes: [axis], from: spectrum, keepInput: false });
  };
  if (t.keepInput) builder.withTemporary(t.from.shape, 2, t.axes, finish);
  else finish(t.from);
}

/** Passes through the workspace whichever side the backend cannot address. */
function addStaged(builder: Builder, t: Transform): void {
  const { axes, from, to } = t;
  const { anyStrides, scales } = builder.backend;
  const fits = ({ shape, strides, width }: View): boolean =>
    anyStrides
      ? isNested(shape, strides, width) &&
        shape.every((n, i) => n === 1 || strides[i] % width === 0)
      : sameStrides(shape, strides, builder.denseFor(shape, width, axes));

  // On a GPU a copy cannot scale, so a backend that can is left to.
  const [own, copied] = scales ? [t.scale, 1] : [1, t.scale];
  if (!fits(from) || (samePlace(from, to) && !runsInPlace(t, anyStrides))) {
    builder.withTemporary(from.shape, from.width, axes, (staged) => {
      builder.copy(from, staged, copied);
      addStaged(builder, { ...t, from: staged, scale: own, keepInput: false });
    });
  } else if (!fits(to)) {
    builder.withTemporary(to.shape, to.width, axes, (staged) => {
      addStep(builder, { ...t, to: staged, scale: own });
      builder.copy(staged, to, copied);
    });
  } else {
    addStep(builder, { ...t, scale: own });
    builder.copy(to, to, copied);
  }
}

function runsInPlace({ axes, from, to }: Transform, anyStrides: boolean): boolean {
  if (from.width === to.width) return sameStrides(from.shape, from.strides, to.strides);
  const halved = axes[axes.length - 1];
  const unit = from.strides[halved] === from.width && to.strides[halved] === to.width;
  return anyStrides && unit && sameStrides(from.shape.with(halved, 1), from.strides, to.strides);
}

function addStep(
  builder: Builder,
  { kind, axes, from, to, scale, keepInput }: Transform,
  planar = false,
): void {
  const inElements = (dim: Dim): Dim => ({
    n: dim.n,
    from: dim.from / from.width,
    to: dim.to / to.width,
  });
  const dims = axes.map((axis, i) => {
    const n = (kind === 'c2r' ? to : from).shape[axis];
    if (n > 1) return inElements({ n, from: from.strides[axis], to: to.strides[axis] });
    // Any strides would do; these meet the rule for transforms in place.
    return i === axes.length - 1 ? { n, from: 1, to: 1 } : { n, from: to.width, to: from.width };
  });
  const batchAxes = [...to.shape.keys()].filter((axis) => !axes.includes(axis));
  const batch = loopsOver(batchAxes, from, to);
  const loops = batch.splice(0, Math.max(batch.length - builder.backend.maxBatchRank, 0));
  builder.steps.push({
    op: 'transform',
    kind,
    dims,
    batch: batch.map(inElements),
    loops,
    from: placeOf(from),
    to: placeOf(to),
    scale,
    keepInput,
    planar,
  });
}
