// .npy files as arrays: any rank, and the values as they are.
import { allocateResult } from '../../array/allocate';
import { type ArrayInput, toNdArray } from '../../array/coerce';
import { contiguous } from '../../array/copy';
import { complexDType, isComplex, realDType, widthOf } from '../../array/dtype';
import { NdArray } from '../../array/ndarray';
import { checkShape, denseStrides, sizeOf } from '../../array/shape';
import { allocateBytes, type Bytes, toBytes, viewOf } from '../bytes';
import { formatError } from '../errors';
import { decoderOf } from '../read-samples';
import { atOnce, Source } from '../source';
import { storeFloats } from '../write-samples';
import { npyHeader, readHeader } from './header';

/** In C order. float16 becomes float32, integers and booleans float64, and a scalar has shape [1]. */
export function decodeNpy(bytes: Bytes): NdArray {
  const source = Source.of(toBytes('bytes', bytes));
  const header = atOnce(readHeader(source));
  const { format } = header;
  const shape = toShape(header.shape);
  const precision = format.kind === 'float' && format.bytes < 8 ? 'single' : 'double';
  const dtype = (header.isComplex ? complexDType : realDType)(precision);
  const data = allocateResult(precision, sizeOf(shape) * widthOf(dtype));
  decoderOf({ ...format, unscaled: true })(viewOf(source.pending), 0, format.bytes, data);
  const strides = denseStrides(shape, header.fortranOrder && data.length > 0 ? 'F' : 'C');
  return contiguous(NdArray.over(data, dtype, shape, strides), dtype);
}

function toShape(lengths: readonly number[]): number[] {
  try {
    return checkShape('its shape', lengths.length > 0 ? lengths : [1], 0);
  } catch (error) {
    throw formatError((error as Error).message);
  }
}

/** What `numpy.load` reads back with the same dtype, shape and values. */
export function encodeNpy(x: ArrayInput): Uint8Array {
  const given = toNdArray('x', x);
  const { data, dtype, shape } = contiguous(given, given.dtype);
  const values = data.subarray(0, sizeOf(shape) * widthOf(dtype));
  const format = { kind: 'float', bytes: values.BYTES_PER_ELEMENT } as const;
  const header = npyHeader({ format, isComplex: isComplex(dtype), shape });
  const file = allocateBytes(header.length + values.byteLength);
  file.set(header);
  storeFloats(values, viewOf(file.subarray(header.length)), format.bytes);
  return file;
}
