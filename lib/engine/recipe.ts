// What is marshalled into the addon at plan time. It mirrors native/core/recipe.h.

/** The buffers of one call. An in-place call has outputs only; the Im ones are for planar data. */
export type Slot = 'input' | 'output' | 'workspace' | 'inputIm' | 'outputIm';

export interface Place {
  slot: Slot;
  /** In reals. */
  offset: number;
}

/** One loop: its length, and its strides in the source and the target. They count reals. */
export interface Dim {
  n: number;
  from: number;
  to: number;
}

export const TRIG_KINDS = ['dct1', 'dct2', 'dct3', 'dct4', 'dst1', 'dst2', 'dst3', 'dst4'] as const;
export type TrigKind = (typeof TRIG_KINDS)[number];

/** In the order of `omnifft_kind`. All are unnormalised. */
export const TRANSFORM_KINDS = ['forward', 'backward', 'r2c', 'c2r', ...TRIG_KINDS] as const;
export type TransformKind = (typeof TRANSFORM_KINDS)[number];

/** One call of the backend for each point of `loops`. It is in place if both places are the same. */
export interface TransformStep {
  op: 'transform';
  kind: TransformKind;
  /** Strides here and in `batch` count each side's own elements, as the vendors' do. */
  dims: Dim[];
  batch: Dim[];
  loops: Dim[];
  from: Place;
  to: Place;
  scale: number;
  keepInput: boolean;
  /** Whether the places hold the real parts, and their Im slots the rest. */
  planar: boolean;
}

export interface CopyStep {
  op: 'copy';
  dims: Dim[];
  from: Place;
  to: Place;
  /** A factor for each real of an element. */
  scale: number[];
}

export interface ZeroStep {
  op: 'zero';
  dims: Dim[];
  to: Place;
}

/** The factor for index k is exp(-2πi (step k + phase) / period). */
export interface Rotation {
  step: number;
  phase: number;
  period: number;
}

export interface TwiddleStep extends Rotation {
  op: 'twiddle';
  dims: Dim[];
  to: Place;
  axis: number;
}

export type Step = TransformStep | CopyStep | ZeroStep | TwiddleStep;

export interface Recipe {
  steps: Step[];
  /** The reals of each output buffer that hold the answer; the rest are gaps. */
  result: Dim[];
}

export interface PlanSpec {
  backend: string;
  precision: 'single' | 'double';
  effort: 'estimate' | 'measure' | 'patient';
  threads: number;
  device: number;
  forward?: Recipe;
  backward?: Recipe;
}

/** What a backend does by itself: see `omnifft_capabilities` in native/core/backend_abi.h. */
export interface Capabilities {
  /** A bit for each of TRANSFORM_KINDS. */
  kinds: number;
  maxRank: number;
  maxBatchRank: number;
  keepC2rRank: number;
  anyStrides: boolean;
  scales: boolean;
  lenientC2r: boolean;
  realLinesOnly: boolean;
  planar: boolean;
}
