// Problem -> Recipe: the steps that a backend with these capabilities can run.
import { isNested, sizeOf } from '../../array/shape';
import type { Capabilities, Recipe } from '../../engine/recipe';
import type { Direction, ResolvedDescriptor } from '../descriptor';
import type { Side } from '../layout';
import type { Problem } from '../resolve';
import { Builder } from './builder';
import { merge } from './loops';
import { addMirror, addRepack, alternating } from './packing';
import { addPlanar, addTransform, type Transform } from './transform';
import { addTrig, inverseOf, logicalLength } from './trig';
import { joined, type Parts, partsOf, take, type View } from './view';

type Common = Pick<Transform, 'axes' | 'scale' | 'keepInput'>;

export function lower(problem: Problem, direction: Direction, backend: Capabilities): Recipe {
  const { descriptor: d, signal, spectrum } = problem;
  const forward = direction === 'forward';
  const [source, target] = forward ? [signal, spectrum] : [spectrum, signal];
  const inPlace = d.placement === 'in-place';
  const from = viewOf(source, inPlace ? 'output' : 'input');
  const to = viewOf(target, 'output');
  const expendable = inPlace || (d.overwriteInput && isNested(source.shape, source.strides));
  const common = { axes: d.axes, scale: scaleOf(d, direction), keepInput: !expendable };

  const builder = new Builder(backend);
  const transform = (input: View, output: View): void => {
    if (d.kind === 'complex') {
      addComplex(builder, direction, complexParts(input), complexParts(output), common);
    } else if (d.kind === 'real') {
      (forward ? addRealForward : addRealBackward)(builder, d, input, output, common);
    } else {
      const kind = forward ? d.kind : inverseOf(d.kind);
      addTrig(
        builder,
        { ...common, kind, from: input, to: output },
        problem.orthogonalize ?? d.norm === 'ortho',
      );
    }
  };
  const stage = (side: Side, view: View, use: (staged: View) => void): void =>
    side.staged ? builder.withTemporary(view.shape, view.width, d.axes, use) : use(view);
  stage(source, from, (input) => {
    builder.copy(from, input);
    stage(target, to, (output) => {
      transform(input, output);
      builder.copy(output, to);
    });
  });
  const result = to.shape.map((n, axis) => ({ n, from: 0, to: to.strides[axis] }));
  return { steps: builder.steps, result: merge([...result, { n: to.width, from: 0, to: 1 }]) };
}

function scaleOf({ shape, axes, kind, norm }: ResolvedDescriptor, direction: Direction): number {
  const fourier = kind === 'complex' || kind === 'real';
  const size = sizeOf(axes.map((i) => (fourier ? shape[i] : logicalLength(kind, shape[i]))));
  return norm === 'ortho' ? 1 / Math.sqrt(size) : norm === direction ? 1 / size : 1;
}

/** Of a planar side, this is the real parts. */
function viewOf({ element, shape, strides }: Side, slot: 'input' | 'output'): View {
  const width = element === 'interleaved' ? 2 : 1;
  return { slot, offset: 0, shape, strides: strides.map((stride) => width * stride), width };
}

function complexParts(view: View): Parts {
  if (view.width === 2) return partsOf(view);
  return { re: view, im: { ...view, slot: view.slot === 'input' ? 'inputIm' : 'outputIm' } };
}

function addComplex(builder: Builder, kind: Direction, from: Parts, to: Parts, t: Common): void {
  const [source, target] = [joined(from), joined(to)];
  if (source && target) return addTransform(builder, { ...t, kind, from: source, to: target });
  if (addPlanar(builder, { ...t, kind, from: from.re, to: to.re })) return;
  builder.withTemporary(from.re.shape, 2, t.axes, (work) => {
    builder.copyParts(from, partsOf(work));
    addTransform(builder, { ...t, kind, from: work, to: work, keepInput: false });
    builder.copyParts(partsOf(work), to);
  });
}

function halvedAxis({ axes, shape }: ResolvedDescriptor): { axis: number; bins: number } {
  const axis = axes[axes.length - 1];
  return { axis, bins: Math.floor(shape[axis] / 2) + 1 };
}

function addRealForward(
  builder: Builder,
  d: ResolvedDescriptor,
  from: View,
  to: View,
  t: Common,
): void {
  const { axis, bins } = halvedAxis(d);
  const format = d.packFormat;
  const fill = (spectrum: View): void => {
    addTransform(builder, { ...t, kind: 'r2c', from, to: take(spectrum, axis, 0, bins) });
    if (format === 'full') addMirror(builder, spectrum, d.axes);
  };
  if (format === 'perm' || format === 'pack') {
    return builder.withTemporary(d.shape.with(axis, bins), 2, d.axes, (work) => {
      fill(work);
      addRepack(builder, 'pack', format, axis, work, to);
    });
  }
  const parts = format === 'ccs' ? alternating(to, axis, 0, bins) : complexParts(to);
  const direct = joined(parts);
  if (direct) return fill(direct);
  builder.withTemporary(parts.re.shape, 2, d.axes, (work) => {
    fill(work);
    builder.copyParts(partsOf(work), parts);
  });
}

function addRealBackward(
  builder: Builder,
  d: ResolvedDescriptor,
  from: View,
  to: View,
  t: Common,
): void {
  const { axis, bins } = halvedAxis(d);
  const format = d.packFormat;
  const gathered = (gather: (work: View) => void): void =>
    builder.withTemporary(d.shape.with(axis, bins), 2, d.axes, (work) => {
      gather(work);
      addTransform(builder, { ...t, kind: 'c2r', from: work, to, keepInput: false });
    });
  if (format === 'perm' || format === 'pack') {
    return gathered((work) => addRepack(builder, 'unpack', format, axis, work, from));
  }
  // The upper bins of a full spectrum repeat the lower, and are not read.
  const parts =
    format === 'ccs' ? alternating(from, axis, 0, bins) : complexParts(take(from, axis, 0, bins));
  const direct = joined(parts);
  if (direct) addTransform(builder, { ...t, kind: 'c2r', from: direct, to });
  else gathered((work) => builder.copyParts(parts, partsOf(work)));
}
