// One rank's descriptor, checked; then those of all ranks, checked against each other.
import type { Precision } from '../array/dtype';
import { checkAxes, sizeOf } from '../array/shape';
import { checkChoice, checkFields, checkInteger, checkIntegers } from '../checks';
import { fftError, invalid, show } from '../errors';
import { CHOICES, type Descriptor } from '../plan/descriptor';
import { checkThreads } from '../plan/resolve';
import { type Box, checkBox } from './box';
import { checkTiling, type Layout } from './layout';
import { TABLE_AXES } from './native';
import { type Geometry, spectrumShapeOf } from './stages';

const KINDS = ['complex', 'real'] as const;
const DECOMPOSITIONS = ['auto', 'slab', 'pencil'] as const;

/** Only the boxes, `threads` and `device` may differ from rank to rank. */
export interface DistributedDescriptor<P extends Precision = Precision> extends Pick<
  Descriptor<P>,
  'precision' | 'norm' | 'backend' | 'effort' | 'threads' | 'device' | 'workspace'
> {
  /** The whole signal, over all ranks: 2 to 4 axes, slowest first. */
  shape: readonly number[];
  /** Those to transform; the others are a batch. Default: all. */
  axes?: readonly number[];
  /** 'real' halves the last of `axes` in the spectrum. Default: 'complex'. */
  kind?: (typeof KINDS)[number];
  /** Slabs cut one axis and pencils two. Default: 'auto'. */
  decomposition?: (typeof DECOMPOSITIONS)[number];
  /** This rank's part of the signal. Either every rank gives one, or none does. */
  signalBox?: Box;
  /** Likewise. Default: the spectrum stays where the last stage leaves it. */
  spectrumBox?: Box;
}

type BoxField = 'signalBox' | 'spectrumBox';

/** A descriptor with every default filled in. */
export type ResolvedDistributedDescriptor = Readonly<
  Required<Omit<DistributedDescriptor, BoxField | 'threads'>> & { threads: number }
>;

export type Request = ResolvedDistributedDescriptor & Pick<DistributedDescriptor, BoxField>;

const COMMON_FIELDS = [
  'shape',
  'axes',
  'kind',
  'precision',
  'norm',
  'decomposition',
  'backend',
  'effort',
  'workspace',
] as const;

const FIELDS = [...COMMON_FIELDS, 'threads', 'device', 'signalBox', 'spectrumBox'] as const;

export function checkRequest(descriptor: DistributedDescriptor): Request {
  const given = checkFields('descriptor', descriptor, FIELDS);
  const shape = Object.freeze(checkGlobalShape(given.shape));
  const axes = Object.freeze(checkTransformed(given.axes, shape));
  const kind = checkChoice('kind', given.kind, KINDS);
  const box = (field: BoxField, within: readonly number[]): Box | undefined =>
    given[field] === undefined ? undefined : checkBox(field, given[field], within);
  return {
    shape,
    axes,
    kind,
    precision: checkChoice('precision', given.precision, CHOICES.precision),
    norm: checkChoice('norm', given.norm, CHOICES.norm),
    decomposition: checkChoice('decomposition', given.decomposition, DECOMPOSITIONS),
    backend: checkChoice('backend', given.backend, CHOICES.backend),
    effort: checkChoice('effort', given.effort, CHOICES.effort),
    workspace: checkChoice('workspace', given.workspace, CHOICES.workspace),
    threads: checkThreads(given.threads),
    device: checkInteger('device', given.device ?? 0, 0, 2 ** 31 - 1),
    signalBox: box('signalBox', shape),
    spectrumBox: box('spectrumBox', spectrumShapeOf({ shape, axes, kind })),
  };
}

/** The whole array may be far larger than any one process could hold. */
function checkGlobalShape(value: unknown): number[] {
  const shape = checkIntegers('shape', value, 1);
  if (shape.length < 2 || shape.length > TABLE_AXES) {
    throw invalid('shape', `2 to ${TABLE_AXES} axes`, value, 'createPlan takes 1 to 8');
  }
  if (sizeOf(shape) <= Number.MAX_SAFE_INTEGER) return shape;
  throw fftError('ERR_FFT_LIMIT', `shape: expected fewer than 2^53 points, got ${show(shape)}`);
}

function checkTransformed(value: unknown, shape: readonly number[]): number[] {
  const axes = value === undefined ? [...shape.keys()] : checkAxes('axes', value, shape.length);
  if (axes.length === 0) throw invalid('axes', 'at least one axis', value);
  return axes;
}

/** Every rank has all the requests, so every rank throws the same error. */
export function reconcile(requests: readonly Request[]): Geometry {
  for (const field of COMMON_FIELDS) checkSame(field, requests, (request) => show(request[field]));
  const [{ shape, axes, kind, decomposition }] = requests;

  const layoutOf = (field: BoxField, within: readonly number[]): Layout | undefined => {
    checkSame(field, requests, (request) => (request[field] ? 'a box' : 'none'));
    if (!requests[0][field]) return undefined;
    const layout = requests.map((request) => request[field] as Box);
    checkTiling(field, layout, within);
    return layout;
  };
  const signal = layoutOf('signalBox', shape);
  const spectrum = layoutOf('spectrumBox', spectrumShapeOf({ shape, axes, kind }));
  return { shape, axes, kind, decomposition, ranks: requests.length, signal, spectrum };
}

function checkSame(
  field: string,
  requests: readonly Request[],
  describe: (request: Request) => string,
): void {
  const values = requests.map(describe);
  const odd = values.findIndex((value) => value !== values[0]);
  if (odd < 0) return;
  throw fftError(
    'ERR_FFT_INVALID',
    `${field}: the ranks differ: rank 0 gave ${values[0]} and rank ${odd} gave ${values[odd]}; ` +
      'give every rank the same descriptor',
  );
}
