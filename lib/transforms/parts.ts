// A cosine or sine transform takes the parts of a complex array as one more axis. At the greatest
// rank there is no room for that, so they go one after the other.
import { assign } from '../array/copy';
import { complex } from '../array/create';
import { isComplex } from '../array/dtype';
import { imag, real } from '../array/elementwise';
import type { Target } from '../array/inputs';
import type { NdArray } from '../array/ndarray';
import { checkApart } from '../array/strided';
import { MAX_RANK } from '../limits';
import type { Call } from './call';

export function needsParts({ x, request: { kind } }: Call): boolean {
  return x.shape.length === MAX_RANK && isComplex(x.dtype) && kind !== 'complex' && kind !== 'real';
}

export function partsOf({ x, out }: Call): NdArray[] {
  if (out) checkApart(out, x, 'use separate memory');
  return [real(x), imag(x)];
}

export function joinParts({ given, out }: Call, [re, im]: Target[]): Target {
  const result = complex(re, im);
  if (out) assign(out, result);
  return given ?? result;
}
