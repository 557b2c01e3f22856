import type { Target } from '../array/inputs';
import type { NdArray } from '../array/ndarray';
import type { Descriptor, Norm } from '../plan/descriptor';

export interface CommonOptions<Out extends Target = NdArray> {
  /** Which direction is scaled. Default: 'backward'. */
  norm?: Norm;
  /** Receives the result, and is returned. It may not overlap the input. */
  out?: Out;
  /** An upper bound. Default: 1. */
  threads?: Descriptor['threads'];
  backend?: Descriptor['backend'];
}

/** For a transform along one axis. */
export interface AxisOptions<Out extends Target = NdArray> extends CommonOptions<Out> {
  /** The length of the signal: the input is cut or padded with zeros to match. */
  n?: number;
  /** Default: the last. */
  axis?: number;
}

/** For a transform over several axes. */
export interface AxesOptions<Out extends Target = NdArray> extends CommonOptions<Out> {
  /** The length of the signal on each of `axes`; -1 keeps the input's, and null takes the default. */
  s?: readonly (number | null)[];
  /** Default: the last two for the 2-D functions, else the last `s.length`, else all. */
  axes?: readonly number[];
}

export interface TypeOption {
  /** Default: 2. */
  type?: 1 | 2 | 3 | 4;
  /** Weighs the end points so that the matrix is orthogonal, up to scale. Default: with 'ortho'. */
  orthogonalize?: boolean;
}
