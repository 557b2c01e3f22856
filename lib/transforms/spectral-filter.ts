// Work that is a transform, a product and the inverse transform: see native/signal/spectral_filter.cc.
import { dtypeOf } from '../array/dtype';
import { resultAlong, type Rows } from '../array/rows';
import type { Work } from '../plan/work';
import { transformBytes } from './fast-length';

/** One of the two transforms. A row is cut or padded to its `length`. */
interface Block {
  length: number;
  complex: boolean;
}

export interface SpectralFilter {
  /** With the sizes, these tell its tables from any others. */
  name: string;
  parameters: readonly number[];
  forward: Block;
  /** It is not scaled. */
  backward: Block;
  /** Of each row of the result. */
  points: number;
  /** Turns the result round, before `after`. */
  reverses?: boolean;
  tables(): Tables;
}

export interface Tables {
  /** Complex. Later bins become zero. */
  response: Float64Array;
  /** A factor for each point of a row, complex if its transform is. */
  before?: Float64Array;
  after?: Float64Array;
}

/** A filter with real transforms takes the two parts of complex rows one by one. */
export function filterWork(rows: Rows, filter: SpectralFilter, threads: number): Work {
  const { name, parameters, forward, backward, points } = filter;
  const { precision, width } = rows;
  const complex = backward.complex || width === 2;
  const side = (block: Block, count: number, stride: number): object => ({
    points: count,
    stride,
    length: block.length,
    width: block.complex ? 2 : 1,
  });
  const input = side(forward, rows.length, width);
  const output = side(backward, points, complex ? 2 : 1);
  const reverses = Number(filter.reverses ?? false);
  return {
    spec: { kind: 'spectralFilter', name, parameters, precision, input, output, reverses, threads },
    tables() {
      const { response, before, after } = filter.tables();
      return { response, input: { ...input, table: before }, output: { ...output, table: after } };
    },
    workBytes: transformBytes(forward.length) + transformBytes(backward.length),
    sizes: [rows.rows],
    inputs: [rows.x],
    dtype: dtypeOf(precision, complex),
    ...resultAlong(rows, points),
  };
}
