// A WAV up to its first sample: RIFF, RIFX and RF64, read as a stream. Nothing here seeks.
import { show } from '../../errors';
import { toHex, toLatin1, toUnsigned, viewOf } from '../bytes';
import { formatError } from '../errors';
import type { Reading, Source } from '../source';
import { parseFormat, UNKNOWN_SIZE, type WavFormat } from './format';

/** What other writers put in a header that they cannot come back to: GStreamer, SoX, arecord. */
const PLACEHOLDER_SIZES = [0x7fff0000, 0x7ffff000, 0x80000000, UNKNOWN_SIZE];

export const CHUNK_ID = /^[A-Za-z_][\w ]{3}/;

export interface WavHeader extends WavFormat {
  frameBytes: number;
  /** The size of the whole file, by the RIFF chunk. */
  fileBytes: number;
  /** The size of the data chunk, unless the writer did not know it. */
  dataBytes?: number;
}

export function* readHeader(source: Source): Reading<WavHeader> {
  const riff = yield* source.readExactly(12, 'the RIFF header');
  const bigEndian = toLatin1(riff).startsWith('RIFX');
  let riffBytes = chunkSize(riff, bigEndian);
  let longDataBytes: number | undefined;
  let format: WavFormat | undefined;
  for (;;) {
    const at = source.offset;
    if ((yield* source.peek(1)).length === 0) {
      throw formatError(`truncated: it ends at byte ${at}, before any data chunk`);
    }
    const head = yield* source.readExactly(8, 'the header of a chunk');
    const [id, size] = [toLatin1(head.subarray(0, 4)), chunkSize(head, bigEndian)];
    if (!/^[ -~]{4}$/.test(id)) {
      throw formatError(`expected a chunk at byte ${at}, got the bytes ${toHex(head)}`);
    }
    if (id === 'data') {
      if (!format) throw formatError(`the data chunk, at byte ${at}, has no fmt chunk before it`);
      const dataBytes = size === UNKNOWN_SIZE ? (longDataBytes ?? size) : size;
      const isLast = riffBytes === UNKNOWN_SIZE || riffBytes <= source.offset + dataBytes;
      const frameBytes = format.channels * format.format.bytes;
      const isUnknown = dataBytes < 0 || (isLast && isPlaceholder(dataBytes, frameBytes));
      const fileBytes = riffBytes + 8;
      return { ...format, frameBytes, fileBytes, dataBytes: isUnknown ? undefined : dataBytes };
    }
    const body = yield* source.peek(Math.min(size, 64));
    if (!(yield* source.skip(size))) {
      throw source.truncated(`the ${show(id)} chunk that starts at byte ${at}`);
    }
    yield* skipPadding(source, size);
    if (id === 'fmt ') format = parseFormat(body, bigEndian);
    if (id === 'ds64' && size >= 16) {
      [riffBytes, longDataBytes] = [0, 8].map((at) => Number(viewOf(body).getBigInt64(at, true)));
    }
  }
}

export function chunkSize(head: Uint8Array, bigEndian?: boolean): number {
  return toUnsigned(head.subarray(4, 8), bigEndian);
}

/** A chunk of odd size is followed by a zero byte, which some writers forget. */
export function* skipPadding(source: Source, size: number): Reading<void> {
  if (size % 2 === 0) return;
  if (!CHUNK_ID.test(toLatin1(yield* source.peek(4)))) yield* source.read(1);
}

/** Some writers round their placeholder down to whole frames. */
function isPlaceholder(size: number, frameBytes: number): boolean {
  return size === 0 || PLACEHOLDER_SIZES.some((p) => size <= p && size >= p - frameBytes);
}
