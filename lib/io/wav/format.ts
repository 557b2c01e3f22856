// The 'fmt ' chunk of a WAV file.
import { fromLatin1, toHex, toUnsigned } from '../bytes';
import { ForeignFormat, formatError } from '../errors';
import type { SampleFormat } from '../recording';

export const WAV_TAGS = { pcm: 1, float: 3, aLaw: 6, muLaw: 7, extensible: 0xfffe } as const;

/** What follows the tag in the GUID of an extensible format. */
export const GUID_SUFFIX = fromLatin1('\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71');

/** The last eight bytes of that GUID, and of the one for ambisonics. */
const GUID_ENDS = [toHex(GUID_SUFFIX.subarray(6)), '8644c8c1ca000000'];

/** The size of a chunk whose writer did not know it. */
export const UNKNOWN_SIZE = 0xffffffff;

const COMPRESSIONS: Record<number, string | undefined> = {
  0x02: 'Microsoft ADPCM',
  0x11: 'IMA ADPCM',
  0x31: 'GSM',
  0x50: 'MPEG',
  0x55: 'MP3',
  0x2000: 'AC-3',
};

export interface WavFormat {
  description: string;
  sampleRate: number;
  channels: number;
  channelMask?: number;
  format: SampleFormat;
  /** Whole bytes of each sample that the header calls unused, without saying which. */
  spareBytes: number;
}

export function parseFormat(chunk: Uint8Array, bigEndian: boolean): WavFormat {
  const fail = (problem: string): Error => formatError(`the fmt chunk ${problem}`);
  const field = (at: number, size: number): number => {
    if (at + size > chunk.length) throw fail(`is too short, at ${chunk.length} bytes`);
    return toUnsigned(chunk.subarray(at, at + size), bigEndian);
  };
  const [channels, sampleRate] = [field(2, 2), field(4, 4)];
  const [frameBytes, bits] = [field(12, 2), field(14, 2)];
  const extensible = field(0, 2) === WAV_TAGS.extensible;
  // Big-endian writers disagree on whether the tag in a GUID has 16 bits or 32.
  const tag = extensible ? field(24, 2) || field(26, 2) : field(0, 2);
  if (extensible && !GUID_ENDS.includes(toHex(chunk.subarray(32, 40)))) {
    throw fail(`has the unknown subformat ${toHex(chunk.subarray(24, 40))}`);
  }

  const bytes = frameBytes / channels;
  const encoding = encodingOf(tag, bytes, (extensible && field(18, 2)) || bits);
  if (!encoding) {
    const name = COMPRESSIONS[tag] ?? `format 0x${tag.toString(16)}`;
    throw new ForeignFormat(`WAV, ${name}`, `this WAV is compressed (${name})`, 'audio');
  }
  if (channels === 0) throw fail('gives 0 channels');
  const { kind, sizes, name } = encoding;
  const fits = tag === WAV_TAGS.pcm ? bits > 0 && bits <= 8 * bytes : bits === 8 * bytes;
  if (!fits || !sizes.includes(bytes)) {
    throw fail(`gives frames of ${frameBytes} bytes for ${channels} × ${name}, which do not fit`);
  }
  return {
    description: `WAV, ${name}`,
    sampleRate,
    channels,
    channelMask: extensible ? field(20, 4) : undefined,
    format: { kind, bytes, bigEndian },
    spareBytes: bytes - Math.ceil(bits / 8),
  };
}

function encodingOf(
  tag: number,
  bytes: number,
  bits: number,
): { kind: SampleFormat['kind']; sizes: number[]; name: string } | undefined {
  switch (tag) {
    case WAV_TAGS.pcm: {
      const kind = bytes === 1 ? 'unsigned' : 'signed';
      return { kind, sizes: [1, 2, 3, 4, 5, 6, 7, 8], name: `${bits}-bit PCM` };
    }
    case WAV_TAGS.float:
      return { kind: 'float', sizes: [4, 8], name: `${bits}-bit float` };
    case WAV_TAGS.aLaw:
      return { kind: 'a-law', sizes: [1], name: 'A-law' };
    case WAV_TAGS.muLaw:
      return { kind: 'mu-law', sizes: [1], name: 'µ-law' };
    default:
      return undefined;
  }
}
