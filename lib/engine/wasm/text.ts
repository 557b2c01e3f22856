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

export function encode(bytes: Uint8Array): Encoded {
  const counts = new Uint32Array(256);
  for (const byte of bytes) counts[byte]++;
  const ranking = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const codes: string[] = [];
  ranking.forEach((byte, rank) => {
    const rest = rank - SINGLE;
    const digits = rest < 0 ? [rank] : [SINGLE + Math.floor(rest / DIGITS), rest % DIGITS];
    codes[byte] = digits.map((digit) => ALPHABET[digit]).join('');
  });
  return { ranking, length: bytes.length, text: Array.from(bytes, (byte) => codes[byte]).join('') };
}

export function decode({ ranking, length, text }: Encoded): Uint8Array {
  const table = Uint8Array.from(ranking);
  const digits = new Uint8Array(128);
  for (let i = 0; i < DIGITS; i++) digits[ALPHABET.charCodeAt(i)] = i;
  const bytes = new Uint8Array(length);
  for (let i = 0, at = 0; i < length; i++) {
    let rank = digits[text.charCodeAt(at++)];
    if (rank >= SINGLE) rank = SINGLE + (rank - SINGLE) * DIGITS + digits[text.charCodeAt(at++)];
    bytes[i] = table[rank];
  }
  return bytes;
}
