// What follows a WAV's samples. If it may be more sound, the header's length is not believed.
import { toLatin1 } from '../bytes';
import { formatError } from '../errors';
import type { Reading, Source } from '../source';
import { CHUNK_ID, chunkSize, skipPadding, type WavHeader } from './header';

export const IGNORE_LENGTH = '`ignoreLength: true` reads all that is there';

/** Sound is most unlikely to spell these, so they are believed even if cut short. */
export const METADATA =
  // eslint-disable-next-line no-control-regex -- an ID3 tag's version is a byte
  /^(LIST|[iI][dD]3 |cue |smpl|bext|iXML|_PMX|JUNK|APETAGEX|ID3[\x02-\x04]\0)/;

const ID3V1_BYTES = 128;

/** Padding and stray bytes are no longer than a block of a disk. */
const MAX_SCRAP = 4096;

/** Reads to the end of the file, and returns a note if it leaves out what is not a chunk. */
export function* readTrailer(
  source: Source,
  header: WavHeader,
  dataBytes: number,
): Reading<string | undefined> {
  yield* skipPadding(source, dataBytes);
  const end = source.offset;
  const first = yield* source.peek(MAX_SCRAP + 1);
  let isConfirmed = false;
  for (;;) {
    const rest = yield* source.peek(MAX_SCRAP + 1);
    const text = toLatin1(rest.subarray(0, 12));
    if (/^(RIF[FX]|RF64|BW64).{4}WAVE/s.test(text)) {
      throw formatError(`a second WAV file starts at byte ${source.offset}; read one at a time`);
    }
    const isPadding = rest.length <= MAX_SCRAP && rest.every((byte) => byte === 0);
    const isTag = rest.length === ID3V1_BYTES && text.startsWith('TAG');
    if (rest.length < 8 || isPadding || isTag) return undefined;
    isConfirmed ||= METADATA.test(text);
    // Loud or 8-bit sound often looks like a chunk's name, but then its size does not fit.
    if (!CHUNK_ID.test(text)) break;
    const size = chunkSize(rest, header.format.bigEndian);
    if (!(yield* source.skip(8 + size))) break;
    yield* skipPadding(source, size);
  }
  // Also because a writer at the far end of a pipe would fail if we left before it had finished.
  const isBlank = yield* isFilledWith(source, first[0]);
  if (isConfirmed) return undefined;

  const length = source.offset - end;
  const isText = !/[^\t\n\r -~]/.test(toLatin1(first).replace(/\0+$|[\xc2-\xef][\x80-\xbf]+/g, ''));
  // Text could be 8-bit sound, but hardly if it is the lesser part.
  const isNoSound = isBlank || (isText && (header.format.bytes > 1 || length <= dataBytes));
  const isScrap =
    Math.abs(header.fileBytes - end) <= 1 &&
    length <= MAX_SCRAP &&
    (8 * length <= dataBytes || length % header.frameBytes !== 0);
  if (isNoSound || isScrap) {
    return `the ${length} bytes after the samples, from byte ${end}, are no chunk and were left out`;
  }
  throw formatError(
    `the header ends the samples at byte ${end}, but what follows is not a chunk, ` +
      `so that length is probably wrong; if it is sound, ${IGNORE_LENGTH}`,
  );
}

/** Takes all that is left, and tells whether there was any and all of it was that byte. */
function* isFilledWith(source: Source, filler: number): Reading<boolean> {
  const start = source.offset;
  for (;;) {
    const bytes = yield* source.read(MAX_SCRAP);
    if (bytes.length === 0) return source.offset > start;
    if (bytes.some((byte) => byte !== filler)) return yield* source.skip(Infinity);
  }
}
