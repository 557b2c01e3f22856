// Runs a one-call function on a cached plan.
import { allocateAligned, allocateResult, isShared } from '../array/allocate';
import { assign, assignPadded, corner, empty } from '../array/copy';
import { isComplex, precisionOf, type Samples, widthOf } from '../array/dtype';
import { conjugate } from '../array/elementwise';
import type { Target } from '../array/inputs';
import { NdArray } from '../array/ndarray';
import { borrowScratch } from '../array/scratch';
import { isDense, type Shape, sizeOf } from '../array/shape';
import { checkApart, type Layout, realsSpanned } from '../array/strided';
import { checkMemoryCap } from '../limits';
import { checkQueueRoom, checkSignal, holdWhileWaiting } from '../engine/async';
import { type CachedPlan, cachedPlan, withNewPlan, withNewPlanAsync } from '../plan/cache';
import type { Descriptor } from '../plan/descriptor';
import type { Side } from '../plan/layout';
import { type Problem, resolve } from '../plan/resolve';
import type { Call } from './call';
import type { Request } from './request';

const OVERLAP_CURE = "use separate memory, or a plan with placement: 'in-place'";

export function run({ request, key, x, given, out }: Call): Target {
  const input = prepareInput(request, x);
  const output = out ?? allocateOutput(request.output, false);
  const plan = cachedPlan(key);
  // Asking for two arrays' buffers takes 70 ns, so it is left to a plan that sees all of both.
  if (out && !(plan && request.preparation === 'none')) checkApart(out, x, OVERLAP_CURE);
  try {
    if (plan) execute(plan, request, input, output);
    else if (isTrivial(request)) assign(output, corner(input, output.shape));
    else withNewPlan(key, problemOf(request), (made) => execute(made, request, input, output));
  } catch (error) {
    if (out) checkApart(out, x, OVERLAP_CURE);
    throw error;
  }
  finish(request, output);
  return given ?? output;
}

function execute(plan: CachedPlan, { direction }: Request, from: NdArray, to: NdArray): void {
  if (direction === 'forward') plan.forward(from.data, to.data);
  else plan.backward(from.data, to.data);
}

/**
 * A shared input gives a shared result, so that neither is copied on the event loop. It is done
 * with `x` and with scratch memory before it first waits.
 */
export async function runAsync(call: Call, signal?: AbortSignal): Promise<Target> {
  const { request, key, x, given, out } = call;
  if (out) checkApart(out, x, OVERLAP_CURE);
  checkSignal(signal);
  checkQueueRoom();
  let input = prepareInput(request, x);
  const shared = isShared(x.data);
  if (isTrivial(request)) {
    const copy = out ?? allocateOutput(request.output, shared);
    assign(copy, corner(input, copy.shape));
    return given ?? copy;
  }
  // Left to the plan, an ordinary result is written where it stays.
  const target = out ?? (shared ? allocateOutput(request.output, true) : undefined);
  const use = (plan: CachedPlan): Promise<Samples> =>
    plan[`${request.direction}Async`](input.data, target?.data, { signal });
  const plan = cachedPlan(key);
  let data: Samples;
  if (plan) data = await use(plan);
  else {
    // The caller may reuse its array while a plan is being made.
    if (!isShared(input.data)) input = snapshot(corner(input, request.input.shape));
    const resultBytes = target && isShared(target.data) ? 0 : bytesOf(request.output);
    const release = holdWhileWaiting((isShared(input.data) ? 0 : bytesOf(input)) + resultBytes);
    const start = (ready: CachedPlan): Promise<Samples> => (release(), use(ready));
    data = await withNewPlanAsync(key, problemOf(request), start, signal).finally(release);
  }
  const output = target ?? NdArray.over(data, request.output.dtype, request.output.shape.slice());
  finish(request, output);
  return given ?? output;
}

/** A copy with the same strides, of no more than it spans. */
function snapshot(x: NdArray): NdArray {
  const copy = allocateResult(precisionOf(x.dtype), realsSpanned(x));
  copy.set(x.data.subarray(0, copy.length));
  return NdArray.over(copy, x.dtype, x.shape, x.strides);
}

function bytesOf(x: Layout): number {
  return realsSpanned(x) * (precisionOf(x.dtype) === 'single' ? 4 : 8);
}

/** An empty batch, or no axis to transform. */
function isTrivial({ axes, output }: Request): boolean {
  return axes.length === 0 || sizeOf(output.shape) === 0;
}

function prepareInput({ preparation, input, conjugated, direction }: Request, x: NdArray): NdArray {
  if (preparation === 'none' || preparation === 'cut') return x;
  // A small argument can ask for any amount here: this copy, and a result of up to twice its size.
  if (preparation === 'pad') checkMemoryCap('the padded transform', 3 * bytesOf(input));
  const copy = empty(input.dtype, input.shape, borrowScratch);
  if (!conjugated || direction === 'forward') return assignPadded(copy, x);
  const fits = preparation === 'copy' && x.dtype === input.dtype;
  return conjugate(fits ? corner(x, input.shape) : assignPadded(copy, x), { out: copy });
}

function allocateOutput({ dtype, shape, strides }: Layout, shared: boolean): NdArray {
  const precision = precisionOf(dtype);
  const length = sizeOf(shape) * widthOf(dtype);
  const data = shared
    ? allocateAligned(precision, length, true)
    : allocateResult(precision, length);
  return NdArray.over(data, dtype, shape.slice(), strides.slice());
}

function finish({ conjugated, direction }: Request, output: NdArray): void {
  if (conjugated && direction === 'forward') conjugate(output, { out: output });
}

/** An engine picks its algorithm by the strides, and the same values should give the same bits. */
function problemOf(request: Request): Problem {
  const { descriptor, signal, spectrum } = resolve(descriptorOf(request));
  const inCOrder = (side: Side): Side => ({ ...side, staged: !isDense(side.shape, side.strides) });
  return {
    descriptor,
    signal: inCOrder(signal),
    spectrum: inCOrder(spectrum),
    orthogonalize: request.orthogonalize,
  };
}

function descriptorOf(request: Request): Descriptor {
  const { kind, direction, axes, input, output, norm, threads, backend } = request;
  // A cosine or sine transform treats the two parts of a complex array as one more batch axis.
  const parts = kind !== 'complex' && kind !== 'real' && isComplex(input.dtype);
  const stridesOf = ({ strides }: Layout): Shape =>
    parts ? [...strides.map((stride) => 2 * stride), 1] : strides;
  const [signal, spectrum] = direction === 'forward' ? [input, output] : [output, input];
  return {
    shape: parts ? [...request.signalShape, 2] : request.signalShape,
    axes,
    kind,
    precision: precisionOf(input.dtype),
    direction,
    packFormat: request.mirrored ? 'full' : 'half',
    strides: { signal: stridesOf(signal), spectrum: stridesOf(spectrum) },
    norm,
    threads,
    backend,
  };
}
