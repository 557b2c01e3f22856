import { toNdArray, toTarget } from '../array/coerce';
import type { Target } from '../array/inputs';
import type { NdArray } from '../array/ndarray';
import { borrowScratch } from '../array/scratch';
import { sameShape } from '../array/shape';
import type { Layout } from '../array/strided';
import { checkFields } from '../checks';
import { type AnyOptions, optionNames, readRequest, type Request, type Signature } from './request';

/** The checked arguments of a one-call function. */
export interface Call {
  request: Request;
  /** Names its plan in the cache. */
  key: string;
  /** It may lie in scratch memory. */
  x: NdArray;
  /** The `out` option as it was given, and as an array. */
  given: Target | undefined;
  out: NdArray | undefined;
}

interface Known {
  layout: Layout;
  options: AnyOptions;
  request: Request;
  key: string;
}

/** Enough for a job that goes round a signal, a kernel and their kin. */
const REMEMBERED = 4;

/**
 * Reading a request takes ten times as long as a 64-point transform, and calls come in runs of the
 * same kind, so each function remembers its last few.
 */
export function callReader(
  signature: Signature,
  moreOptions: (keyof AnyOptions)[] = [],
): (x: unknown, options: AnyOptions | undefined) => Call {
  const fields = [...optionNames(signature), ...moreOptions];
  const recent: Known[] = [];
  const recall = (x: NdArray, options: AnyOptions): Known => {
    for (let i = 0; i < recent.length; i++) {
      const known = recent[i];
      if (!sameLayout(known.layout, x)) continue;
      if (known.options === options || sameOptions(known.options, options)) return known;
    }
    const layout = { dtype: x.dtype, shape: x.shape.slice(), strides: x.strides.slice() };
    const kept = options === DEFAULTS ? DEFAULTS : snapshot(options);
    const request = readRequest(signature, x, kept);
    if (recent.unshift({ layout, options: kept, request, key: keyOf(request) }) > REMEMBERED) {
      recent.pop();
    }
    return recent[0];
  };
  return (input, settings) => {
    const options = setsOnlyOut(settings) ? DEFAULTS : checkFields('options', settings, fields);
    const x = toNdArray('x', input, borrowScratch);
    const { request, key } = recall(x, options);
    const given = settings?.out;
    if (given === undefined) return { request, key, x, given, out: undefined };

    const out = toTarget(given, request.output.dtype, request.output.shape);
    if (sameShape(out.strides, request.output.strides)) return { request, key, x, given, out };
    const strided = { ...request, output: { ...request.output, strides: out.strides.slice() } };
    return { request: strided, key: keyOf(strided), x, given, out };
  };
}

const DEFAULTS: AnyOptions = {};

/** Looking up each option that is not there would take as long as the rest of the way in. */
function setsOnlyOut(options: AnyOptions | undefined): boolean {
  if (options === undefined) return true;
  for (const field in options) if (field !== 'out') return false;
  return options?.constructor === Object;
}

function keyOf(r: Request): string {
  const transform = `${r.kind} ${r.direction} ${r.mirrored} ${r.signalShape} ${r.axes} ${r.norm} ${r.orthogonalize}`;
  return `${transform} ${r.input.dtype} ${r.input.strides} ${r.output.strides} ${r.threads} ${r.backend}`;
}

function snapshot(options: AnyOptions): AnyOptions {
  const { n, axis, s, axes, type, orthogonalize, norm, threads, backend } = options;
  const copy = <T>(list: T): T => (Array.isArray(list) ? (list.slice() as T) : list);
  return { n, axis, s: copy(s), axes: copy(axes), type, orthogonalize, norm, threads, backend };
}

function sameLayout(a: Layout, b: Layout): boolean {
  return a.dtype === b.dtype && sameShape(a.shape, b.shape) && sameShape(a.strides, b.strides);
}

function sameList(a: unknown, b: unknown): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && sameShape(a, b));
}

function sameOptions(a: AnyOptions, b: AnyOptions): boolean {
  return (
    a.n === b.n &&
    a.axis === b.axis &&
    a.type === b.type &&
    a.orthogonalize === b.orthogonalize &&
    a.norm === b.norm &&
    a.threads === b.threads &&
    a.backend === b.backend &&
    sameList(a.s, b.s) &&
    sameList(a.axes, b.axes)
  );
}
