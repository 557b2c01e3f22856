// The text of a wisdom file. docs/wisdom.md specifies it, and what is released must open for ever.
import { checkChoice, checkFields, checkPositive } from '../../checks';
import { fftError, invalid, isFftError } from '../../errors';
import { CHOICES, type Descriptor, type ResolvedDescriptor } from '../descriptor';
import { resolve } from '../resolve';

const FORMAT = 'omnifft-wisdom';
const VERSION = 1;

/** The fields of a descriptor that bear on which backend is fastest. */
const TRANSFORM_FIELDS = [
  'shape',
  'axes',
  'kind',
  'precision',
  'direction',
  'placement',
  'overwriteInput',
  'packFormat',
  'storage',
  'strides',
  'norm',
  'threads',
] as const;

export type Transform = Pick<ResolvedDescriptor, (typeof TRANSFORM_FIELDS)[number]>;

/** The outcome of one race. Backends are plain strings, since a later release may have more. */
export interface Winner {
  cpu: string;
  backend: string;
  effort: 'measure' | 'patient';
  /** Of each backend that entered, or null if it could not plan the transform. */
  nanoseconds: Record<string, number | null>;
  transform: Transform;
}

/** A library's own saved plans, in its own language. */
export interface VendorWisdom {
  cpu: string;
  backend: string;
  precision: ResolvedDescriptor['precision'];
  text: string;
}

export interface WisdomDocument {
  winners: Winner[];
  vendors: VendorWisdom[];
}

export function transformOf(descriptor: ResolvedDescriptor): Transform {
  const entries = TRANSFORM_FIELDS.map((field) => [field, descriptor[field]]);
  return Object.fromEntries(entries) as Transform;
}

/** One entry to a line, so that files compare well under version control. */
export function printDocument({ winners, vendors }: WisdomDocument): string {
  const list = (entries: object[]): string =>
    entries.length === 0
      ? '[]'
      : `[\n${entries.map((entry) => `    ${JSON.stringify(entry)}`).join(',\n')}\n  ]`;
  const sealed = vendors.map(({ text, ...rest }) => ({ ...rest, checksum: checksum(text), text }));
  const fields = [
    `"format": "${FORMAT}"`,
    `"version": ${VERSION}`,
    `"winners": ${list(winners)}`,
    `"vendors": ${list(sealed)}`,
  ];
  return `{\n  ${fields.join(',\n  ')}\n}\n`;
}

/** Checks all of it, for whatever CPU. Errors start with `source`. */
export function parseDocument(source: string, text: string): WisdomDocument {
  try {
    return readDocument(JSON.parse(text.replace(/^\ufeff/, '')));
  } catch (cause) {
    if (!isFftError(cause) && !(cause instanceof SyntaxError)) throw cause;
    const problem = isFftError(cause) ? cause.message : `it is not JSON (${cause.message})`;
    const cure = 'nothing was imported; wisdom comes from exportWisdom() or `omnifft tune`';
    throw fftError('ERR_FFT_INVALID', `${source}: ${problem}; ${cure}`, { cause });
  }
}

type Fields = Record<string, unknown>;

function readDocument(value: unknown): WisdomDocument {
  const { format, version } = (value ?? {}) as Fields;
  if (format !== FORMAT) throw invalid('format', `'${FORMAT}'`, format);
  if (version !== VERSION) {
    const isNewer = Number.isInteger(version) && (version as number) > VERSION;
    throw invalid('version', `${VERSION}`, version, isNewer ? 'it needs a newer omnifft' : '');
  }
  const { winners, vendors } = readFields('the document', value, [
    'format',
    'version',
    'winners',
    'vendors',
  ]);
  return {
    winners: readList('winners', winners, readWinner),
    vendors: readList('vendors', vendors, readVendor),
  };
}

function readWinner(at: string, value: unknown): Winner {
  const given = readFields(at, value, ['cpu', 'backend', 'effort', 'nanoseconds', 'transform']);
  const backend = readText(`${at}.backend`, given.backend);
  const nanoseconds = given.nanoseconds as Winner['nanoseconds'];
  checkPositive(`${at}.nanoseconds.${backend}`, nanoseconds?.[backend]);
  for (const [name, time] of Object.entries(nanoseconds)) {
    if (time !== null) checkPositive(`${at}.nanoseconds.${name}`, time);
  }
  return {
    cpu: readText(`${at}.cpu`, given.cpu),
    backend,
    effort: checkChoice(`${at}.effort`, given.effort, ['measure', 'patient'] as const),
    nanoseconds,
    transform: readTransform(`${at}.transform`, given.transform),
  };
}

/** Every field is spelt out, so that neither a default nor this machine bears on its meaning. */
function readTransform(at: string, value: unknown): Transform {
  const given = readFields(at, value, TRANSFORM_FIELDS);
  checkPositive(`${at}.threads`, given.threads);
  try {
    return transformOf(resolve(given as unknown as Descriptor).descriptor);
  } catch (error) {
    throw isFftError(error) ? fftError(error.code, `${at}.${error.message}`) : error;
  }
}

function readVendor(at: string, value: unknown): VendorWisdom {
  const given = readFields(at, value, ['cpu', 'backend', 'precision', 'checksum', 'text']);
  const text = readText(`${at}.text`, given.text);
  if (given.checksum !== checksum(text)) {
    throw fftError('ERR_FFT_INVALID', `${at}.text: it does not match its checksum`);
  }
  return {
    cpu: readText(`${at}.cpu`, given.cpu),
    backend: readText(`${at}.backend`, given.backend),
    precision: checkChoice(`${at}.precision`, given.precision, CHOICES.precision),
    text,
  };
}

function readFields(at: string, value: unknown, fields: readonly string[]): Fields {
  const given = checkFields(at, value as Fields, fields);
  const missing = fields.find((field) => (given[field] ?? null) === null);
  if (missing) throw fftError('ERR_FFT_INVALID', `${at}: the field '${missing}' is missing`);
  return given;
}

function readList<T>(at: string, value: unknown, read: (at: string, item: unknown) => T): T[] {
  if (!Array.isArray(value)) throw invalid(at, 'an array', value);
  return value.map((item, i) => read(`${at}[${i}]`, item));
}

function readText(at: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw invalid(at, 'a string', value);
}

/**
 * 32-bit FNV-1a of the UTF-8 bytes. FFTW refuses damaged text and that of another build alike;
 * this tells them apart, before anything is imported and even where FFTW is not installed.
 */
function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) hash = Math.imul(hash ^ byte, 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}
