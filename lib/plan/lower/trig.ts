// Cosine and sine transforms: their normalisation, and their reduction to Fourier transforms for a
// backend that lacks them.
import { TRANSFORM_KINDS, type TransformKind, type TrigKind } from '../../engine/recipe';
import type { Builder } from './builder';
import { addTransform, type Transform } from './transform';
import { im, re, reverse, samePlace, sameView, take, type View } from './view';

export interface TrigTransform extends Transform {
  kind: TrigKind;
}

/** Types I and IV are their own inverses, up to scale. */
export function inverseOf(kind: TrigKind): TrigKind {
  const inverses = { dct2: 'dct3', dct3: 'dct2', dst2: 'dst3', dst3: 'dst2' } as const;
  return inverses[kind as keyof typeof inverses] ?? kind;
}

/** The factor that a transform and its inverse leave on an axis of length n. */
export function logicalLength(kind: TrigKind, n: number): number {
  return 2 * (kind === 'dct1' ? n - 1 : kind === 'dst1' ? n + 1 : n);
}

/** The end points that take a factor √2 going in, or 1/√2 coming out, to make it orthogonal. */
const ORTHO_ENDS: Partial<Record<TrigKind, { in?: number[]; out?: number[] }>> = {
  dct1: { in: [0, -1], out: [0, -1] },
  dct2: { out: [0] },
  dct3: { in: [0] },
  dst2: { out: [-1] },
  dst3: { in: [-1] },
};

export function addTrig(builder: Builder, t: TrigTransform, orthogonal: boolean): void {
  const ends = (orthogonal && ORTHO_ENDS[t.kind]) || {};
  const scaleEnds = (view: View, indices: number[] = [], factor: number): void => {
    for (const axis of t.axes) {
      for (const index of indices) {
        const end = take(view, axis, index < 0 ? view.shape[axis] + index : index, 1);
        builder.copy(end, end, factor);
      }
    }
  };
  const through = (work: View): void => {
    builder.copy(t.from, work);
    scaleEnds(work, ends.in, Math.SQRT2);
    addUnnormalised(builder, { ...t, from: work, keepInput: false });
  };
  if (!ends.in) addUnnormalised(builder, t);
  else if (sameView(t.from, t.to) || !samePlace(t.from, t.to)) through(t.to);
  else builder.withTemporary(t.from.shape, 1, t.axes, through);
  scaleEnds(t.to, ends.out, Math.SQRT1_2);
}

function addUnnormalised(builder: Builder, t: TrigTransform): void {
  const native = (builder.backend.kinds >> TRANSFORM_KINDS.indexOf(t.kind)) & 1;
  if (native) return addTransform(builder, t);
  t.axes.forEach((axis, i) => {
    const [from, scale] = i === 0 ? [t.from, t.scale] : [t.to, 1];
    const line = new Line(builder, axis, from, t.to, scale, t.kind.startsWith('dst'));
    line[`type${t.kind[3]}` as `type${1 | 2 | 3 | 4}`]();
  });
}

/**
 * A transform along one axis, through the workspace. A sine transform of type II or IV is the
 * cosine transform of (-1)^j x[j], reversed; type III is the same read backwards.
 */
class Line {
  private readonly n: number;
  private readonly sign: number;

  constructor(
    private readonly builder: Builder,
    private readonly axis: number,
    private readonly x: View,
    private readonly y: View,
    private readonly scale: number,
    private readonly sine: boolean,
  ) {
    this.n = x.shape[axis];
    this.sign = sine ? -1 : 1;
  }

  /** The real FFT of the even or odd extension. Shortcuts of length n lose accuracy. */
  type1(): void {
    const { builder, n, x, y } = this;
    const period = logicalLength(this.sine ? 'dst1' : 'dct1', n);
    this.withRealPair(period, (extended, bins) => {
      if (this.sine) {
        builder.zero(this.take(extended, 0, 2, n + 1));
        builder.copy(x, this.take(extended, 1, n));
        builder.copy(x, this.take(extended, period - 1, n, -1), -1);
      } else {
        builder.copy(x, this.take(extended, 0, n));
        builder.copy(this.take(x, 1, n - 2), this.take(extended, period - 1, n - 2, -1));
      }
      this.fourier('r2c', extended, bins);
      builder.copy(this.sine ? im(this.take(bins, 1, n)) : re(bins), y, this.sign * this.scale);
    });
  }

  /** Makhoul: y[k] - i y[n-k] = 2 exp(-iπk/2n) FFT(x folded)[k]. */
  type2(): void {
    const { builder, n, scale } = this;
    const y = this.reversedIfSine(this.y);
    const pairs = Math.floor((n - 1) / 2);
    this.withRealPair(n, (folded, bins) => {
      this.fold(this.sign, folded);
      this.fourier('r2c', folded, bins);
      builder.twiddle(bins, this.axis, { step: 1, phase: 0, period: 4 * n });
      builder.copy(re(bins), this.take(y, 0, bins.shape[this.axis]), 2 * scale);
      builder.copy(im(this.take(bins, 1, pairs)), this.take(y, n - 1, pairs, -1), -2 * scale);
    });
  }

  /** Type II, undone step by step. */
  type3(): void {
    const { builder, n, y, scale } = this;
    const x = this.reversedIfSine(this.x);
    const half = Math.floor(n / 2);
    this.withRealPair(n, (folded, bins) => {
      builder.copy(this.take(x, 0, half + 1), re(bins));
      builder.zero(im(this.take(bins, 0, 1)));
      builder.copy(this.take(x, n - 1, half, -1), im(this.take(bins, 1, half)), -1);
      builder.twiddle(bins, this.axis, { step: -1, phase: 0, period: 4 * n });
      this.fourier('c2r', bins, folded);
      builder.copy(this.take(folded, 0, n - half), this.take(y, 0, n - half, 2), scale);
      builder.copy(this.take(folded, n - 1, half, -1), this.take(y, 1, half, 2), this.sign * scale);
    });
  }

  /** A complex FFT between two twiddles: of length n/2 on pairs of samples, or of n if n is odd. */
  type4(): void {
    const { builder, axis, n, x, scale } = this;
    const y = this.reversedIfSine(this.y);
    const length = n % 2 === 0 ? n / 2 : n;
    builder.withTemporary(x.shape.with(axis, length), 2, [axis], (z) => {
      if (n % 2 === 0) {
        builder.copy(this.take(x, 0, length, 2), re(z));
        builder.copy(this.take(x, n - 1, length, -2), im(z), this.sign);
        builder.twiddle(z, axis, { step: 4, phase: 1, period: 8 * n });
        this.fourier('forward', z, z);
        builder.twiddle(z, axis, { step: 1, phase: 0, period: 2 * n });
        builder.copy(re(z), this.take(y, 0, length, 2), 2 * scale);
        builder.copy(im(z), this.take(y, n - 1, length, -2), -2 * scale);
      } else {
        this.fold(-this.sign, re(z));
        builder.zero(im(z));
        builder.twiddle(z, axis, { step: 1, phase: 0, period: 2 * n });
        this.fourier('forward', z, z);
        builder.twiddle(z, axis, { step: 2, phase: 1, period: 8 * n });
        builder.copy(re(z), y, 2 * scale);
      }
    });
  }

  /** The even samples rising, then the odd ones falling. */
  private fold(oddSign: number, folded: View): void {
    const { builder, n, x } = this;
    const odd = Math.floor(n / 2);
    builder.copy(this.take(x, 0, n - odd, 2), this.take(folded, 0, n - odd));
    builder.copy(this.take(x, 1, odd, 2), this.take(folded, n - 1, odd, -1), oddSign);
  }

  private withRealPair(length: number, use: (samples: View, bins: View) => void): void {
    const { builder, axis, x } = this;
    builder.withTemporary(x.shape.with(axis, length), 1, [axis], (samples) => {
      const shape = x.shape.with(axis, Math.floor(length / 2) + 1);
      builder.withTemporary(shape, 2, [axis], (bins) => use(samples, bins));
    });
  }

  private fourier(kind: TransformKind, from: View, to: View): void {
    addTransform(this.builder, { kind, axes: [this.axis], from, to, scale: 1, keepInput: false });
  }

  private take(view: View, start: number, count: number, step?: number): View {
    return take(view, this.axis, start, count, step);
  }

  private reversedIfSine(view: View): View {
    return this.sine ? reverse(view, this.axis) : view;
  }
}
