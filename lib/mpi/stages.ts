// Which layouts a transform passes through, and which axes it does in each. Every rank derives the
// same stages from the same problem.
import type { Shape } from '../array/shape';
import type { SideName } from '../plan/layout';
import { emptyBox, isEmpty, volumeOf, withRange } from './box';
import { processGrid } from './grid';
import { gridLayout, largestBox, type Layout, sameLayout, wholeAxes } from './layout';

export type Decomposition = 'slab' | 'pencil';

export interface Geometry {
  shape: Shape;
  axes: readonly number[];
  kind: 'complex' | 'real';
  decomposition: Decomposition | 'auto';
  ranks: number;
  /** The caller's own layouts. */
  signal?: Layout;
  spectrum?: Layout;
}

/** The data as it is on one side of a stage. */
export interface Distribution {
  layout: Layout;
  /** Numbers in each point. */
  width: number;
}

/** A local transform over `axes`, which may be none. Its sides differ only if it is the real one. */
export interface Stage extends Record<SideName, Distribution> {
  axes: readonly number[];
}

/** In forward order, with a reshape between each stage and the next. */
export interface Route {
  decomposition: Decomposition;
  stages: Stage[];
}

export function spectrumShapeOf({
  shape,
  axes,
  kind,
}: Pick<Geometry, 'shape' | 'axes' | 'kind'>): Shape {
  const last = axes[axes.length - 1];
  return kind === 'real' ? shape.with(last, Math.floor(shape[last] / 2) + 1) : shape;
}

/** Slabs save an exchange, so 'auto' takes pencils only if slabs would load the ranks unevenly. */
export function chooseRoute(geometry: Geometry): Route {
  if (geometry.decomposition !== 'auto') return routeBy(geometry, geometry.decomposition);
  const [slab, pencil] = [routeBy(geometry, 'slab'), routeBy(geometry, 'pencil')];
  return loadOf(pencil) < loadOf(slab) ? pencil : slab;
}

/** The points that the busiest rank of each stage handles. */
function loadOf({ stages }: Route): number {
  return stages.reduce((sum, stage) => sum + volumeOf(largestBox(stage.spectrum.layout)), 0);
}

function routeBy(geometry: Geometry, decomposition: Decomposition): Route {
  const { ranks, spectrum: goal } = geometry;
  const all = [...geometry.shape.keys()];
  const last = geometry.axes[geometry.axes.length - 1];
  const cuts = decomposition === 'slab' ? 1 : Math.min(2, all.length - 1);
  const wholeInGoal = goal ? wholeAxes(goal, spectrumShapeOf(geometry)) : [];

  let { shape } = geometry;
  let width = geometry.kind === 'real' ? 1 : 2;
  let remaining = geometry.axes;
  let factors: Shape | undefined;

  /** Keeping the factors of the grid before confines an exchange to its rows or its columns. */
  const layoutCutting = (axes: number[]): Layout => {
    const kept = factors?.every((parts, i) => parts <= shape[axes[i]]) ? factors : undefined;
    const grid = kept
      ? all.map((axis) => kept[axes.indexOf(axis)] ?? 1)
      : processGrid(ranks, shape, { keepWhole: all.filter((axis) => !axes.includes(axis)) });
    const layout = gridLayout(shape, grid, ranks);
    factors = layout.some(isEmpty) ? undefined : axes.map((axis) => grid[axis]);
    return layout;
  };

  /**
   * Cuts batch axes and finished ones, long ones first, and then those that `wholeLater` says will
   * be whole anyway.
   */
  const axesToCut = (wholeLater: readonly number[]): number[] => {
    const need = (axis: number): number => {
      if (!remaining.includes(axis)) return -Math.min(shape[axis], ranks);
      return width === 1 && axis === last ? 2 : Number(!wholeLater.includes(axis));
    };
    const byNeed = all.toSorted((a, b) => need(a) - need(b) || a - b);
    return byNeed.slice(0, cuts).sort((a, b) => a - b);
  };

  const stages: Stage[] = [];
  let layout = geometry.signal ?? layoutCutting(axesToCut([]));
  for (;;) {
    const signal = { layout, width };
    const whole = wholeAxes(layout, shape);
    const ready = remaining.filter((axis) => whole.includes(axis));
    // Real data must be transformed along its last axis first.
    const axes = width === 2 || ready.includes(last) ? ready : [];
    if (width === 1 && axes.length > 0) {
      [shape, width] = [spectrumShapeOf(geometry), 2];
      layout = layout.map((box) =>
        isEmpty(box) ? emptyBox(shape) : withRange(box, last, 0, shape[last]),
      );
    }
    stages.push({ axes, signal, spectrum: { layout, width } });
    remaining = remaining.filter((axis) => !axes.includes(axis));

    if (remaining.length === 0 && (!goal || sameLayout(layout, goal))) break;
    const arrives = goal && width === 2 && remaining.every((axis) => wholeInGoal.includes(axis));
    layout = arrives ? goal : layoutCutting(axesToCut(wholeInGoal));
  }
  return { decomposition, stages };
}
