import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from '../../dist/engine/wasm/text.js';

test('any bytes come back from their text, which needs no escapes', () => {
  const all = Array.from({ length: 256 }, (_, byte) => byte);
  const property = fc.property(fc.uint8Array({ maxLength: 2000 }), (some) => {
    const bytes = Uint8Array.from([...some, ...all]);
    const encoded = encode(bytes);
    expect(encoded.text).toMatch(/^[^\\'"`$<\s]+$/);
    expect(decode(encoded)).toEqual(bytes);
  });
  fc.assert(property, { seed: 1 });
});
