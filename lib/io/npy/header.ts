// NumPy's .npy format, versions 1 to 3: a Python dictionary as text, then the bare array.
import { show } from '../../errors';
import { concat, fields, fromLatin1, toLatin1, toUnsigned } from '../bytes';
import { formatError } from '../errors';
import type { SampleFormat } from '../recording';
import type { Reading, Source } from '../source';

export const NPY_MAGIC = '\x93NUMPY';

/** NumPy itself stops at 10,000, and a plain array needs under 200. */
const MAX_HEADER_BYTES = 65_535;

const DTYPE = /^([<>|=]?)(b1|[iu][1248]|f[248]|c8|c16)$/;
const KINDS: Record<string, [kind: SampleFormat['kind'], name: string]> = {
  b: ['unsigned', 'bool'],
  i: ['signed', 'int'],
  u: ['unsigned', 'uint'],
  f: ['float', 'float'],
  c: ['float', 'complex'],
};

export interface NpyLayout {
  /** Of one real number. */
  format: SampleFormat;
  isComplex: boolean;
  shape: readonly number[];
}

export interface NpyHeader extends NpyLayout {
  /** As NumPy names it, such as 'float32'. */
  dtype: string;
  fortranOrder: boolean;
  /** The size that the whole file must have. */
  fileBytes: number;
}

export function* readHeader(source: Source): Reading<NpyHeader> {
  const start = yield* source.readExactly(8, 'the header');
  if (!toLatin1(start).startsWith(NPY_MAGIC)) throw formatError('it is not a .npy file');
  const version = start[6];
  if (version < 1 || version > 3) throw formatError(`.npy version ${version} is unknown`);
  const length = toUnsigned(yield* source.readExactly(version === 1 ? 2 : 4, 'the header'));
  if (length > MAX_HEADER_BYTES) {
    throw formatError(`its header has ${length} bytes, over the limit of ${MAX_HEADER_BYTES}`);
  }
  const text = toLatin1(yield* source.readExactly(length, 'the header'));
  const entry = (key: string, value: RegExp): string => {
    const match = new RegExp(`['"]${key}['"]\\s*:\\s*${value.source}`).exec(text);
    if (!match) throw formatError(`the header has no valid '${key}': ${show(text)}`);
    return match[1];
  };
  const descr = entry('descr', /['"]?(\[|[^'"]+)/);
  const [, order, type] = DTYPE.exec(descr) ?? [];
  if (!type) {
    const given = descr === '[' ? 'structured' : show(descr);
    throw formatError(
      `its dtype is ${given}; save an array of floats, integers or complex numbers`,
    );
  }
  const [[kind, name], size] = [KINDS[type[0]], Number(type.slice(1))];
  const isComplex = name === 'complex';
  const shape = (entry('shape', /\(([\dL, ]{0,1000})\)/).match(/\d+/g) ?? []).map(Number);
  const dataBytes = shape.reduce((product, n) => product * n, size);
  if (![dataBytes, ...shape].every(Number.isSafeInteger)) {
    throw formatError(`no file can hold the shape ${show(shape)}`);
  }
  const header = {
    format: { kind, bytes: isComplex ? size / 2 : size, bigEndian: order === '>' },
    isComplex,
    shape,
    dtype: name === 'bool' ? name : `${name}${8 * size}`,
    fortranOrder: entry('fortran_order', /(True|False)/) === 'True',
    fileBytes: source.offset + dataBytes,
  };
  if (source.size) checkSize(header, source.size);
  return header;
}

export function checkSize({ shape, fileBytes }: NpyHeader, size: number): void {
  if (size === fileBytes) return;
  const problem =
    size < fileBytes ? `truncated: it ends at byte ${size}` : 'more follows the array';
  throw formatError(`${problem}, and the shape (${shape.join(', ')}) needs ${fileBytes} bytes`);
}

/** For C order. With up to two axes it is always 128 bytes, so one can be written over another. */
export function npyHeader({ format, isComplex, shape }: NpyLayout): Uint8Array {
  const letter = format.kind === 'signed' ? 'i' : format.kind[0];
  const type = isComplex ? `c${2 * format.bytes}` : `${letter}${format.bytes}`;
  const lengths = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const text = `{'descr': '<${type}', 'fortran_order': False, 'shape': (${lengths})}`;
  const length = 64 * Math.ceil((text.length + 11) / 64) - 10;
  const padded = fromLatin1(`${text.padEnd(length - 1)}\n`);
  return concat([fromLatin1(`${NPY_MAGIC}\x01\0`), fields([2, length]), padded]);
}
