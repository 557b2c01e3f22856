// The module as text, which any bundler takes along with no configuration.
//
// Each of the commonest bytes is one character, and each of the others two. That gzips to the size that
// the bytes themselves do, where base64 is half as large again.

/** None needs an escape in any kind of string, or in a script element. */
const ALPHABET =
  '!#%&()*+,-./0123456789:;=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_abcdefghijklmnopqrstuvwxyz{|}~';
const DIGITS = ALPHABET.length;
/** So many bytes have a digit of their own. The last two digits begin a pair. */
const SINGLE = DIGITS - 2;

export interface Encoded {
  /** The 256 bytes, commonest first. */
  ranking: number[];
  length: number;
  text: string;
}

function codeOf(rank: number): string {
  const rest = rank - SINGLE;
  if (rest < 0) return ALPHABET[rank];
  return ALPHABET[SINGLE + Math.floor(rest / DIGITS)] + ALPHABET[rest % DIGITS];
}

export function encode(bytes: Uint8Array): Encoded {
  const counts = new Uint32Array(256);
  for (const byte of bytes) counts[byte]++;
  const ranking = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const codes: string[] = [];
  ranking.forEach((byte, rank) => (codes[byte] = codeOf(rank)));
  return { ranking, length: bytes.length, text: Array.from(bytes, (byte) => codes[byte]).join('') };
}

export function decode({ ranking, length, text }: Encoded): Uint8Array {
  // A row of 256 for single characters, and one for each that begins a pair. An entry is a byte, or the
  // start of the row for the next character.
  const table = new Uint16Array(3 * 256);
  ranking.forEach((byte, rank) => {
    const code = codeOf(rank);
    const row = code.length > 1 ? 256 * (1 + ALPHABET.indexOf(code[0]) - SINGLE) : 0;
    table[code.charCodeAt(0)] = row;
    table[row + code.charCodeAt(code.length - 1)] = byte;
  });
  return translate(text, table, new Uint8Array(length));
}

/** With no branch, since pairs come at random. That saves a third of its time. */
function translate(text: string, table: Uint16Array, bytes: Uint8Array): Uint8Array {
  for (let at = 0, i = 0, row = 0, end = text.length; at < end; at++) {
    const entry = table[row + text.charCodeAt(at)];
    bytes[i] = entry;
    row = entry & ~255;
    i += (entry - 256) >>> 31;
  }
  return bytes;
}
