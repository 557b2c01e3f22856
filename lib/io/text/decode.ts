// From a file's bytes to text: its encoding, and whether it is text at all.
import { showBytes } from '../../errors';
import { allocateBytes, toLatin1, viewOf } from '../bytes';
import { formatError } from '../errors';
import type { Reading, Source } from '../source';
import { ASCII, skipPlain, Text } from './text';

const { CR, LF, SPACE, TAB } = ASCII;

const MAX_TEXT_BYTES = 2 ** 29;

/** Bytes that are decoded at a time, so that the file is never one string on the heap. */
const PIECE = 1 << 16;

const UTF8_MARK = '\xef\xbb\xbf';

/** ^Z, which ends a file from DOS. */
const END_OF_FILE = 26;

/** In these a byte under 128 need not be ASCII, so they are converted to UTF-8. */
const UNLIKE_ASCII = /^(utf-16|iso-2022)/;

/** Takes all of the source, unless it is too long. */
export function* readTextBytes(source: Source): Reading<Uint8Array> {
  if ((source.size ?? 0) <= MAX_TEXT_BYTES) {
    const bytes = yield* source.read(MAX_TEXT_BYTES + 1);
    if (bytes.length <= MAX_TEXT_BYTES) return bytes;
  }
  throw formatError(`text can be at most ${showBytes(MAX_TEXT_BYTES)}; save it as WAV or .npy`);
}

export function decodeText(file: Uint8Array, given?: string): { text: Text; notes: string[] } {
  const stated = markedEncoding(file) ?? given;
  const invalid = (): Error => formatError(`it is not valid ${stated}, or is cut short`);
  const isConverted = stated !== undefined && UNLIKE_ASCII.test(stated);
  const converted = isConverted ? toUtf8(file, stated) : file;
  if (!converted) throw invalid();
  const bytes = withoutMarks(converted);
  const { lineEnds, isAscii } = survey(bytes);
  const encoding = (!isConverted && stated) || 'utf-8';
  if (isAscii || isConverted || forEachPiece(bytes, encoding, () => {})) {
    return { text: new Text(bytes, lineEnds + 1, encoding), notes: [] };
  }
  if (stated) throw invalid();
  // Digits are the same in every code page, so a wrong guess can only misspell a name.
  const note = 'it is not UTF-8, so names were read as windows-1252; `encoding` sets another';
  return { text: new Text(bytes, lineEnds + 1, 'windows-1252'), notes: [note] };
}

/** By its byte-order mark, or else by the zero byte that UTF-16 gives every digit. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const start = toLatin1(bytes.subarray(0, 4096));
  if (start.startsWith(UTF8_MARK)) return 'utf-8';
  if (start.startsWith('\xff\xfe')) return 'utf-16le';
  if (start.startsWith('\xfe\xff')) return 'utf-16be';
  const digits = start.search(/([\d.,;\s]\0){6}/);
  if (digits < 0) return undefined;
  return digits % 2 === 0 ? 'utf-16le' : 'utf-16be';
}

/** Tells whether all of it was valid. */
function forEachPiece(bytes: Uint8Array, encoding: string, use: (piece: string) => void): boolean {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += PIECE) {
      use(decoder.decode(bytes.subarray(at, at + PIECE), { stream: at + PIECE < bytes.length }));
    }
    return true;
  } catch {
    return false;
  }
}

function toUtf8(bytes: Uint8Array, encoding: string): Uint8Array | undefined {
  // No byte becomes more than three, and pages that are never written take no memory.
  const utf8 = allocateBytes(
    encoding.startsWith('utf-16') ? 3 * (bytes.length >> 1) : 3 * bytes.length,
  );
  const encoder = new TextEncoder();
  let length = 0;
  const isValid = forEachPiece(bytes, encoding, (piece) => {
    length += encoder.encodeInto(piece, utf8.subarray(length)).written;
  });
  return isValid ? utf8.subarray(0, length) : undefined;
}

function withoutMarks(bytes: Uint8Array): Uint8Array {
  const start = toLatin1(bytes.subarray(0, 3)) === UTF8_MARK ? 3 : 0;
  const last = bytes.findLastIndex((byte) => ![TAB, LF, CR, SPACE].includes(byte));
  return bytes.subarray(start, bytes[last] === END_OF_FILE ? last : bytes.length);
}

/** Fails at a control character, of which binary data is full. Escapes may be a log's colours. */
function survey(bytes: Uint8Array): { lineEnds: number; isAscii: boolean } {
  let lineEnds = 0;
  let isAscii = true;
  const view = viewOf(bytes);
  for (let at = 0; (at = skipPlain(view, at, END_OF_FILE + 1)) < bytes.length; at++) {
    const byte = bytes[at];
    if (byte > END_OF_FILE) isAscii = false;
    else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) lineEnds++;
    else if (byte < TAB || byte > CR) {
      const line = new Text(bytes, 0).lineNumber(at);
      throw formatError(`it is not WAV, .npy or text: line ${line} holds binary data`);
    }
  }
  return { lineEnds, isAscii };
}
