// Tells the formats apart by their content.
import { toLatin1 } from './bytes';
import { ForeignFormat, formatError, optionError } from './errors';
import { NPY_MAGIC } from './npy/header';
import { readNpy } from './npy/read';
import type { ReadOptions } from './options';
import { type RawFormat, readRaw } from './raw';
import type { Recording } from './recording';
import type { Reading, Source } from './source';
import { readText } from './text/read';
import { readWav } from './wav/read';

type Container = Recording['container'];

/** What each is called, and the options that it alone takes. */
const CONTAINERS: Record<Container, [name: string, options: (keyof ReadOptions)[]]> = {
  wav: ['a WAV file', ['ignoreLength']],
  npy: ['a .npy file', []],
  raw: ['raw I/Q', []],
  text: ['text', ['column', 'time', 'timeUnit', 'delimiter', 'decimal', 'skip', 'encoding']],
};

const READERS = { wav: readWav, npy: readNpy, text: readText };

/* eslint-disable no-control-regex -- signatures are bytes */
const FOREIGN: [magic: RegExp, name: string, kind: ForeignFormat['kind']][] = [
  [/^fLaC/, 'FLAC', 'audio'],
  [/^OggS/, 'Ogg', 'audio'],
  [/^(ID3[\x02-\x04]|\xff[\xfb\xfa\xf3\xf2\xe3\xe2])/, 'MP3', 'audio'],
  [/^\xff[\xf1\xf9]/, 'AAC', 'audio'],
  [/^FORM.{4}AIF/s, 'AIFF', 'audio'],
  [/^\0.{3}ftyp/s, 'MP4', 'audio'],
  [/^\x1a\x45\xdf\xa3/, 'WebM or Matroska', 'audio'],
  [/^caff\0/, 'CAF', 'audio'],
  [/^riff\.\x91/, 'Wave64', 'audio'],
  [/^\x1f\x8b/, 'gzip', 'gzip'],
  [/^PK\x03\x04/, 'zip, such as .xlsx or .npz', 'zip'],
  [/^\xd0\xcf\x11\xe0/, 'an Excel workbook', 'workbook'],
];
/* eslint-enable no-control-regex */

/** Reads up to the first sample. `named` is the raw format that the file's name suggests. */
export function* readRecording(
  source: Source,
  options: ReadOptions,
  named?: RawFormat,
): Reading<Recording> {
  const start = toLatin1(yield* source.peek(12));
  if (start === '') throw formatError('it is empty');
  const container = options.raw ? 'raw' : identify(start, named);
  checkOwnOptions(container, options);
  const recording =
    container === 'raw'
      ? readRaw(source, (options.raw ?? named) as RawFormat)
      : yield* READERS[container](source, options);
  return { ...recording, sampleRate: options.rate ?? recording.sampleRate };
}

function identify(start: string, named?: RawFormat): Container {
  if (/^(RIF[FX]|RF64|BW64)(.{4}WAVE|.{0,7}$)/s.test(start)) return 'wav';
  if (start.startsWith(NPY_MAGIC)) return 'npy';
  if (named) return 'raw';
  const [, name, kind] = FOREIGN.find(([magic]) => magic.test(start)) ?? [];
  if (name && kind) throw new ForeignFormat(name, `it is ${name}, not WAV, .npy or text`, kind);
  return 'text';
}

function checkOwnOptions(container: Container, options: ReadOptions): void {
  const [name, own] = CONTAINERS[container];
  const stray = Object.values(CONTAINERS)
    .flatMap(([, fields]) => fields)
    .find((field) => !own.includes(field) && (options[field] ?? false) !== false);
  if (!stray) return;
  const cure = stray === 'column' ? '; use `channel`' : '';
  throw optionError(`\`${stray}\` does not apply to this input, ${name}${cure}`);
}
