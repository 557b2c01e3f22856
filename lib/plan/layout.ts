// Where the elements of each side of a transform lie in its buffer.
import { checkStrides, denseStrides, isNested, type Shape, spanOf } from '../array/shape';
import { checkFields } from '../checks';
import { fftError, invalid, show } from '../errors';
import type { Descriptor, ResolvedDescriptor } from './descriptor';

export type Unplaced = Omit<ResolvedDescriptor, 'strides'>;
export type SideName = 'signal' | 'spectrum';

export interface Side {
  /** It passes through the workspace in C order, so that its strides cannot change the rounding. */
  staged?: boolean;
  element: 'real' | 'interleaved' | 'planar';
  shape: Shape;
  /** In elements. */
  strides: Shape;
  /** Numbers in its flat typed array, or in each of the two if planar. */
  length: number;
}

/** The most numbers that a typed array holds on Node 20. */
const MAX_LENGTH = 2 ** 32;

export function layOut(d: Unplaced, strides: Descriptor['strides']): Record<SideName, Side> {
  const given = checkFields('strides', strides, ['signal', 'spectrum']);
  const check = (name: SideName): Shape | undefined =>
    given[name] === undefined
      ? undefined
      : checkStrides(`strides.${name}`, given[name], d.shape.length);
  const [signalStrides, spectrumStrides] = [check('signal'), check('spectrum')];

  const complex = d.storage;
  const packed = d.packFormat !== 'half' && d.packFormat !== 'full';
  const halved = d.kind === 'real' && !packed;
  const spectrumElement = d.kind === 'complex' || halved ? complex : 'real';
  const signalElement = d.kind === 'complex' ? complex : 'real';
  const shape = spectrumShape(d);

  if (d.placement === 'out-of-place') {
    const signal = side(signalElement, d.shape, signalStrides ?? denseStrides(d.shape));
    const spectrum = side(spectrumElement, shape, spectrumStrides ?? denseStrides(shape));
    checkSide('signal', signal, d.direction !== 'forward');
    checkSide('spectrum', spectrum, d.direction !== 'backward');
    return { signal, spectrum };
  }

  // In place, a side with no strides of its own lies on the other, so real rows come out padded.
  const derived = signalStrides && (halved ? complexRows(signalStrides) : signalStrides);
  const ofSpectrum = spectrumStrides ?? derived ?? denseStrides(shape);
  const ofSignal = signalStrides ?? (halved ? realRows(ofSpectrum) : ofSpectrum);
  const signal = side(signalElement, d.shape, ofSignal);
  const spectrum = side(spectrumElement, shape, ofSpectrum);
  checkSide('signal', signal, true);
  checkSide('spectrum', spectrum, true);
  signal.length = spectrum.length = Math.max(signal.length, spectrum.length);
  return { signal, spectrum };

  function complexRows(real: Shape): Shape | undefined {
    if (spectrumStrides) return undefined;
    const outer = real.slice(0, -1);
    if (outer.some((stride) => stride % 2 === 1)) {
      throw invalid('strides.signal', 'even strides between rows', real, 'or give both sides');
    }
    return [...outer.map((stride) => stride / 2), real[outer.length]];
  }
}

function realRows(complex: Shape): Shape {
  return complex.map((stride, axis) => (axis === complex.length - 1 ? stride : 2 * stride));
}

function spectrumShape({ shape, axes, kind, packFormat }: Unplaced): Shape {
  if (kind !== 'real') return shape;
  const axis = axes[axes.length - 1];
  const bins = Math.floor(shape[axis] / 2) + 1;
  if (packFormat === 'half') return shape.with(axis, bins);
  return packFormat === 'ccs' ? shape.with(axis, 2 * bins) : shape;
}

function side(element: Side['element'], shape: Shape, strides: Shape): Side {
  const length = spanOf(shape, strides) * (element === 'interleaved' ? 2 : 1);
  return { element, shape, strides, length };
}

/** A side that is only read may overlap itself, as the frames of a sliding window do. */
function checkSide(name: SideName, { shape, strides, length }: Side, written: boolean): void {
  if (length > MAX_LENGTH) {
    const message = `strides.${name}: ${show(strides)} span ${length} numbers`;
    throw fftError('ERR_FFT_LIMIT', `${message}, and a typed array holds at most 2^32`);
  }
  if (written && !isNested(shape, strides)) {
    const expected = `each axis of ${show(shape)} to step over all the faster ones`;
    const cure = 'elements may overlap only on a side that the plan never writes';
    throw invalid(`strides.${name}`, expected, strides, cure);
  }
}
