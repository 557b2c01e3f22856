// I/Q samples with no header, as software radios record them: I, then Q, little-endian.
import { formatError } from './errors';
import { readInterleaved } from './read-samples';
import type { Block, Recording, SampleFormat } from './recording';
import type { Source } from './source';

export const RAW_FORMATS = {
  cu8: { kind: 'centred', bytes: 1 },
  cs8: { kind: 'signed', bytes: 1 },
  cs16: { kind: 'signed', bytes: 2 },
  cf32: { kind: 'float', bytes: 4 },
} as const satisfies Record<string, SampleFormat>;

export type RawFormat = keyof typeof RAW_FORMATS;

/** Raw bytes have no signature, so here alone the name of a file counts. */
export function rawFormatOf(path: string): RawFormat | undefined {
  const name = path.toLowerCase().replace(/\.cfile$/, '.cf32');
  return (Object.keys(RAW_FORMATS) as RawFormat[]).find((format) => name.endsWith(`.${format}`));
}

export function readRaw(source: Source, name: RawFormat): Recording {
  const format = RAW_FORMATS[name];
  const frameBytes = 2 * format.bytes;
  const checkSize = (size: number): void => {
    if (size % frameBytes === 0) return;
    throw formatError(`truncated: it ends at byte ${size}, inside a ${name} sample`);
  };
  checkSize(source.size ?? 0);
  function* blocks(): Iterable<Block | number> {
    yield* readInterleaved(source, format, 2, Infinity);
    checkSize(source.offset);
  }
  return {
    description: `raw ${name}`,
    container: 'raw',
    channels: 2,
    isComplex: true,
    frames: source.size && source.size / frameBytes,
    format,
    fullScale: true,
    notes: [],
    blocks: blocks(),
  };
}
