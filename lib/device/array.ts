import { type ArrayInput, toNdArray } from '../array/coerce';
import { assign, contiguous, empty, isContiguous } from '../array/copy';
import {
  type DType,
  DTYPES,
  isComplex,
  precisionOf,
  type Samples,
  samplesPrecision,
  samplesType,
  widthOf,
} from '../array/dtype';
import type { NdArray } from '../array/ndarray';
import { checkShape, isNested, sameShape, type Shape, sizeOf } from '../array/shape';
import { checkChoice, checkFields } from '../checks';
import { invalid, show } from '../errors';
import type { Handle } from '../engine';
import type { AsyncOptions } from '../engine/async';
import type { DeviceArray as PublicArray, StreamOptions } from '../plan/devices';
import { checkLocation, DeviceObject, type DeviceOptions, type Location } from './location';
import { type Done, enqueueAsync, native } from './native';
import { checkStream, streamHandle } from './stream';

type Destination = Partial<DeviceOptions> & StreamOptions;

export class DeviceArray<D extends DType = DType> extends DeviceObject implements PublicArray<D> {
  readonly dtype: D;
  readonly shape: readonly number[];
  readonly byteLength: number;

  /** @internal Zeros if there is no `source`. */
  constructor(where: Location, dtype: D, shape: Shape, source?: Samples, stream?: Handle) {
    const size = samplesType(precisionOf(dtype)).BYTES_PER_ELEMENT * widthOf(dtype);
    const bytes = size * sizeOf(shape);
    super(where, (owner) =>
      native().deviceAllocate(owner, where.backend, where.device, bytes, source, stream),
    );
    this.dtype = dtype;
    this.shape = Object.freeze(shape.slice());
    this.byteLength = bytes;
  }

  toHost(options?: StreamOptions): NdArray<D> {
    const result = empty(this.dtype, this.shape.slice());
    this.#download(undefined, result.data, streamOf(options));
    return result;
  }

  async toHostAsync(options?: StreamOptions & AsyncOptions): Promise<NdArray<D>> {
    const { stream, signal } = checkFields('options', options, ['stream', 'signal']);
    const result = empty(this.dtype, this.shape.slice());
    await enqueueAsync((done) => this.#download(done, result.data, stream), signal);
    return result;
  }

  copyFrom(source: ArrayInput | PublicArray, options?: StreamOptions): this {
    const stream = streamOf(options);
    if (source instanceof DeviceArray) {
      this.#checkTwin('source', source);
      const from = source.handleAt(this, 'source');
      native().deviceCopy(this.#memory(), from, streamHandle(stream, this));
    } else {
      const data = this.#isFlat(source) ? source : this.#fit(toNdArray('source', source)).data;
      native().deviceUpload(this.#memory(), data, streamHandle(stream, this));
    }
    return this;
  }

  copyTo<T extends NdArray | Samples | PublicArray>(target: T, options?: StreamOptions): T {
    const stream = streamOf(options);
    if (target instanceof DeviceArray) {
      this.#checkTwin('target', target);
      const to = target.handleAt(this, 'target');
      native().deviceCopy(to, this.#memory(), streamHandle(stream, this));
    } else if (this.#isFlat(target)) {
      this.#download(undefined, target, stream);
    } else {
      const host = this.#checkTarget(target);
      if (isContiguous(host)) this.#download(undefined, host.data, stream);
      else assign(host, this.toHost(options));
    }
    return target;
  }

  get [Symbol.toStringTag](): string {
    return 'DeviceArray';
  }

  #memory(): Handle {
    return this.handleAt(this, 'the device array');
  }

  #download(done: Done, target: Samples, stream: unknown): number {
    return native().deviceDownload(done, this.#memory(), target, streamHandle(stream, this));
  }

  #isFlat(value: unknown): value is Samples {
    const typed = samplesPrecision(value) === precisionOf(this.dtype);
    return typed && (value as Samples).byteLength === this.byteLength;
  }

  #fit(x: NdArray): NdArray {
    if (sameShape(x.shape, this.shape) && (isComplex(this.dtype) || !isComplex(x.dtype))) {
      return contiguous(x, this.dtype);
    }
    const kind = isComplex(this.dtype) ? 'an array' : 'a real array';
    const numbers = sizeOf(this.shape) * widthOf(this.dtype);
    const flat = `${samplesType(precisionOf(this.dtype)).name}(${numbers})`;
    throw invalid('source', `${kind} of shape ${show(this.shape)}, or a ${flat}`, x);
  }

  /** It must be written where it is, so nothing that `toNdArray` would copy will do. */
  #checkTarget(target: unknown): NdArray {
    const x = toNdArray('target', target);
    this.#checkTwin('target', x);
    const inPlace = x.data.buffer === (target as Partial<NdArray>).data?.buffer;
    if (inPlace && (this.byteLength === 0 || isNested(x.shape, x.strides))) return x;
    throw invalid('target', 'an NdArray whose elements lie apart', target, 'make one with zeros');
  }

  #checkTwin(field: string, other: DeviceArray | NdArray): void {
    if (other.dtype === this.dtype && sameShape(other.shape, this.shape)) return;
    throw invalid(field, `dtype '${this.dtype}' and shape ${show(this.shape)}`, other);
  }
}

export function toDevice(x: ArrayInput, options: Destination): DeviceArray {
  const given = checkFields('options', options, ['backend', 'device', 'stream']);
  if (x instanceof DeviceArray) {
    throw invalid('x', 'a host array', x, 'it is on a device already; see copyFrom and toHost');
  }
  const source = toNdArray('x', x);
  const { dtype, shape, data } = contiguous(source, source.dtype);
  const where = locate(given);
  return new DeviceArray(where, dtype, shape, data, streamHandle(given.stream, where));
}

export function deviceZeros(
  shape: number | readonly number[],
  options: Destination & { dtype?: DType },
): DeviceArray {
  const given = checkFields('options', options, ['backend', 'device', 'stream', 'dtype']);
  const lengths = checkShape('shape', shape, 0);
  const dtype = checkChoice('dtype', given.dtype, DTYPES);
  const where = locate(given);
  return new DeviceArray(where, dtype, lengths, undefined, streamHandle(given.stream, where));
}

function locate({ backend, device, stream }: Destination): Location {
  const on = checkStream(stream);
  return checkLocation({ backend: backend ?? on?.backend, device: device ?? on?.device });
}

function streamOf(options: StreamOptions | undefined): unknown {
  return checkFields('options', options, ['stream']).stream;
}
