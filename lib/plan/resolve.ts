// Descriptor -> Problem: defaults filled in, validated, laid out.
import { checkAxes, checkShape } from '../array/shape';
import { checkBoolean, checkChoice, checkFields, checkInteger } from '../checks';
import { invalid } from '../errors';
import { machineCores } from '../engine/platform';
import { CHOICES, type Descriptor, type ResolvedDescriptor } from './descriptor';
import { layOut, type Side, type Unplaced } from './layout';

export interface Problem {
  descriptor: ResolvedDescriptor;
  signal: Side;
  spectrum: Side;
  /** Of a cosine or sine transform. Default: if its norm is 'ortho'. */
  orthogonalize?: boolean;
}

const MAX_THREADS = 1024;

const FIELDS = [
  'shape',
  'axes',
  ...(Object.keys(CHOICES) as (keyof typeof CHOICES)[]),
  'overwriteInput',
  'strides',
  'threads',
  'device',
] as const;

export function resolve(descriptor: Descriptor): Problem {
  const given = checkFields('descriptor', descriptor, FIELDS);
  const shape = checkShape('shape', given.shape, 1);
  const axes = checkAxes('axes', given.axes ?? [...shape.keys()], shape.length);
  if (axes.length === 0) throw invalid('axes', 'at least one axis', axes);
  const unplaced: Unplaced = {
    shape: Object.freeze(shape),
    axes: Object.freeze(axes),
    kind: checkChoice('kind', given.kind, CHOICES.kind),
    precision: checkChoice('precision', given.precision, CHOICES.precision),
    direction: checkChoice('direction', given.direction, CHOICES.direction),
    placement: checkChoice('placement', given.placement, CHOICES.placement),
    overwriteInput: checkBoolean('overwriteInput', given.overwriteInput),
    packFormat: checkChoice('packFormat', given.packFormat, CHOICES.packFormat),
    storage: checkChoice('storage', given.storage, CHOICES.storage),
    norm: checkChoice('norm', given.norm, CHOICES.norm),
    workspace: checkChoice('workspace', given.workspace, CHOICES.workspace),
    backend: checkChoice('backend', given.backend, CHOICES.backend),
    effort: checkChoice('effort', given.effort, CHOICES.effort),
    threads: checkThreads(given.threads),
    device: checkInteger('device', given.device ?? 0, 0, 2 ** 31 - 1),
  };
  checkCombination(unplaced);
  const { signal, spectrum } = layOut(unplaced, given.strides);
  const strides = Object.freeze({
    signal: Object.freeze(signal.strides.slice()),
    spectrum: Object.freeze(spectrum.strides.slice()),
  });
  return { descriptor: Object.freeze({ ...unplaced, strides }), signal, spectrum };
}

export function checkThreads(threads: unknown = 1): number {
  if (threads === 'auto') return Math.min(machineCores(), MAX_THREADS);
  if (typeof threads !== 'number') throw invalid('threads', "a count or 'auto'", threads);
  return checkInteger('threads', threads, 1, MAX_THREADS);
}

function checkCombination({ shape, axes, kind, packFormat, storage, placement }: Unplaced): void {
  const packed = packFormat !== 'half' && packFormat !== 'full';
  if (kind !== 'real' && packFormat !== 'half') {
    throw invalid('packFormat', `none for kind '${kind}'`, packFormat, "it needs kind: 'real'");
  }
  if (packed && axes.length > 1) {
    const expected = `one axis for packFormat '${packFormat}'`;
    throw invalid('axes', expected, axes, "use packFormat 'half' to transform several");
  }
  if (storage === 'planar' && (packed || (kind !== 'complex' && kind !== 'real'))) {
    throw invalid('storage', "'interleaved', since both sides hold reals", storage);
  }
  if (kind === 'real' && placement === 'in-place' && !packed) {
    if (storage === 'planar') {
      throw invalid('storage', "'interleaved' for a real transform in place", storage);
    }
    if (axes.at(-1) !== shape.length - 1) {
      const expected = `the last axis (${shape.length - 1}) listed last for a real transform in place`;
      throw invalid('axes', expected, axes, "work out of place, or use packFormat 'ccs'");
    }
  }
  if (kind === 'dct1' && axes.some((axis) => shape[axis] < 2)) {
    throw invalid('shape', 'at least 2 points on each axis of a DCT-I', shape);
  }
}
