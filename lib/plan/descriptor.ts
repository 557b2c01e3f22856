import type { Precision } from '../array/dtype';
import { TRIG_KINDS } from '../engine/recipe';

export const BACKEND_NAMES = ['builtin', 'fftw', 'mkl', 'cufft', 'hipfft'] as const;
export type BackendName = (typeof BACKEND_NAMES)[number];

/** The values of each enumerated field, the default first. */
export const CHOICES = {
  kind: ['complex', 'real', ...TRIG_KINDS],
  precision: ['double', 'single'],
  direction: ['both', 'forward', 'backward'],
  placement: ['out-of-place', 'in-place'],
  packFormat: ['half', 'ccs', 'perm', 'pack', 'full'],
  storage: ['interleaved', 'planar'],
  norm: ['backward', 'ortho', 'forward', 'none'],
  workspace: ['automatic', 'external'],
  backend: ['auto', ...BACKEND_NAMES],
  effort: ['estimate', 'measure', 'patient'],
} as const;

type Choice<Field extends keyof typeof CHOICES> = (typeof CHOICES)[Field][number];
export type Kind = Choice<'kind'>;
export type Storage = Choice<'storage'>;
export type PackFormat = Choice<'packFormat'>;
export type Norm = Choice<'norm'>;
export type Effort = Choice<'effort'>;
export type Direction = 'forward' | 'backward';

/** What to transform, and how it lies in memory. */
export interface Descriptor<
  P extends Precision = Precision,
  K extends Kind = Kind,
  S extends Storage = Storage,
> {
  /** The whole array on the signal side, slowest axis first. */
  shape: number | readonly number[];
  /** The axes to transform (default: all); the rest are the batch. 'real' halves the last listed. */
  axes?: readonly number[];
  /** Default: 'complex'. */
  kind?: K;
  /** Default: 'double'. */
  precision?: P;
  /** Naming one saves planning the other. Forward is exp(-2πi jk/n). Default: 'both'. */
  direction?: Choice<'direction'>;
  /** Default: 'out-of-place'. */
  placement?: Choice<'placement'>;
  /** Lets an out-of-place call destroy its input, which can save a copy. */
  overwriteInput?: boolean;
  /** The spectrum of a real transform. Default: 'half', as in NumPy. */
  packFormat?: PackFormat;
  /** 'planar' holds complex values as `{ re, im }`. Default: 'interleaved'. */
  storage?: S;
  /** One for each axis, in each side's own elements. Default: C order. */
  strides?: { signal?: readonly number[]; spectrum?: readonly number[] };
  /** As in SciPy, and 'none' scales neither direction. Default: 'backward'. */
  norm?: Norm;
  /** An 'external' plan computes in the memory given to `setWorkspace`. Default: 'automatic'. */
  workspace?: Choice<'workspace'>;
  /** A named backend is used, or the call throws. Default: 'auto'. */
  backend?: Choice<'backend'>;
  /** How long to look for a faster plan. Default: 'estimate'. */
  effort?: Effort;
  /** An upper bound. Default: 1. */
  threads?: number | 'auto';
  /** The GPU's index. Default: 0. */
  device?: number;
}

/** A descriptor with every default filled in. */
export interface ResolvedDescriptor extends Readonly<Required<Descriptor>> {
  readonly shape: readonly number[];
  readonly strides: { readonly signal: readonly number[]; readonly spectrum: readonly number[] };
  readonly threads: number;
}
