// Makes the one-call functions, in their synchronous and promise forms.
import type { ArrayInput, Like, PrecisionOf, Target } from '../array/inputs';
import type { ComplexArray, RealArray } from '../array/ndarray';
import { releaseScratch, scratchMark } from '../array/scratch';
import type { AsyncOptions } from '../engine/async';
import type { Direction } from '../plan/descriptor';
import type { AxesOptions, AxisOptions, TypeOption } from './options';
import { callReader } from './call';
import { joinParts, needsParts, partsOf } from './parts';
import type { AnyOptions, Signature } from './request';
import { run, runAsync } from './run';

type Family = Signature['family'];
type Rank = Signature['rank'];

type Options<F extends Family, R extends Rank, Out extends Target> = (R extends 1
  ? AxisOptions<Out>
  : AxesOptions<Out>) &
  (F extends 'dct' | 'dst' ? TypeOption : unknown);

type Result<F extends Family, D extends Direction, X> = F extends 'dct' | 'dst'
  ? Like<X>
  : `${F} ${D}` extends 'real backward' | 'hermitian forward'
    ? RealArray<PrecisionOf<X>>
    : ComplexArray<PrecisionOf<X>>;

export type Transform<F extends Family, D extends Direction, R extends Rank> = <
  X extends ArrayInput,
  Out extends Target = Result<F, D, X>,
>(
  x: X,
  options?: Options<F, R, Out>,
) => NoInfer<Out>;

export type AsyncTransform<F extends Family, D extends Direction, R extends Rank> = <
  X extends ArrayInput,
  Out extends Target = Result<F, D, X>,
>(
  x: X,
  options?: Options<F, R, Out> & AsyncOptions,
) => Promise<NoInfer<Out>>;

export function define<F extends Family, D extends Direction, R extends Rank>(
  family: F,
  direction: D,
  rank: R,
): Transform<F, D, R> {
  const read = callReader({ family, direction, rank });
  const transform = (x: unknown, options?: AnyOptions): Target => {
    const mark = scratchMark();
    try {
      const call = read(x, options);
      if (!needsParts(call)) return run(call);
      return joinParts(
        call,
        partsOf(call).map((part) => transform(part, { ...options, out: undefined })),
      );
    } finally {
      releaseScratch(mark);
    }
  };
  return transform as Transform<F, D, R>;
}

export function defineAsync<F extends Family, D extends Direction, R extends Rank>(
  family: F,
  direction: D,
  rank: R,
): AsyncTransform<F, D, R> {
  const read = callReader({ family, direction, rank }, ['signal']);
  const transform = async (x: unknown, options?: AnyOptions): Promise<Target> => {
    const mark = scratchMark();
    let result: Promise<Target>;
    try {
      const call = read(x, options);
      if (!needsParts(call)) result = runAsync(call, options?.signal);
      else {
        const parts = partsOf(call).map((part) => transform(part, { ...options, out: undefined }));
        result = Promise.all(parts).then((results) => joinParts(call, results));
      }
    } finally {
      releaseScratch(mark);
    }
    return await result;
  };
  return transform as AsyncTransform<F, D, R>;
}
