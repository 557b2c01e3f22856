// Seeded properties of the readers. OMNIFFT_TEST_SEED and OMNIFFT_TEST_RUNS search further.
import fc from 'fast-check';
import { zeros } from 'omnifft';
import { decodeNpy, decodeSignal, encodeNpy, encodeSignal, openSignal } from 'omnifft/io';
import { expect, test } from 'vitest';
import { Cursor } from '../../dist/io/text/cursor.js';
import { parseDecimal } from '../../dist/io/text/decimal.js';
import { decodeText } from '../../dist/io/text/decode.js';
import { splitRows } from '../../dist/io/text/rows.js';
import { EXPORTS, lines, rows, wave } from './exports.mjs';
import { bytesOf, chunk, concat, floatWav, int, npy, piecesOf, read, wav } from './fixtures.mjs';

const { OMNIFFT_TEST_SEED = 1, OMNIFFT_TEST_RUNS = 300 } = process.env;
const SEARCH = { seed: Number(OMNIFFT_TEST_SEED), numRuns: Number(OMNIFFT_TEST_RUNS) };
const holds = (...parts) =>
  fc.assert(
    fc.asyncProperty(
      ...parts.slice(0, -1),
      async (...values) => void (await parts.at(-1)(...values)),
    ),
    SEARCH,
  );

const SHORTS = bytesOf(
  Int16Array,
  rows(24, (i) => 3e4 * wave(i)),
);
const SEEDS = {
  WAV: [
    wav(SHORTS, { channels: 2, before: chunk('LIST', 'abc'), after: chunk('cue ', 'abcd') }),
    wav(SHORTS, { magic: 'RF64', bits: 24, mask: 3, channels: 2 }),
    wav(SHORTS, { magic: 'RIFX', tag: 7, bits: 8 }),
    floatWav(rows(6, wave), { size: 0xffffffff }),
  ],
  '.npy': [
    npy("'<i2'", '2, 12', SHORTS),
    npy("'>f2'", '8, 3', SHORTS, { fortran: 'True', version: 2 }),
    npy("'<c8'", '3, 2', SHORTS),
  ],
  text: [
    ...Object.values(EXPORTS).map(([make]) => make(14)),
    lines(
      'year;month;v',
      rows(14, (i) => `${2000 + Math.floor(i / 12)};${(i % 12) + 1};${i % 3},5`),
    ),
    lines(
      'when,v',
      rows(9, (i) => `01/0${i + 1}/2024 10:00,"${wave(i)}"`),
    ),
    lines(
      't_s v',
      rows(14, (i) => `${i >> 1} ${wave(i)}`),
    ),
    '1,5,2,7,3',
  ].map((text) => Buffer.from(text)),
};

const SPLICES = [
  ...[
    '',
    ' ',
    ',',
    ';',
    '\t',
    '\n',
    '\r',
    '"',
    '#',
    '-',
    '.',
    ':',
    '(',
    '0',
    '1',
    'e',
    '\xff',
    '\0',
  ],
  ...[
    'NaN',
    '1e308',
    '-1e308',
    '1e-320',
    '99999999999999999999',
    'time',
    'Sample Rate ',
    'data',
    ', 0',
  ],
  ...[0, 1, 0xffff, 2 ** 31 - 1, 2 ** 32 - 1].map((value) => int(4, value)),
];

/** A valid file, with a few pieces overwritten, put in or taken out. */
function mutants(seeds) {
  const splice = fc.oneof(fc.constantFrom(...SPLICES), fc.uint8Array({ maxLength: 3 }));
  const edit = fc.tuple(fc.nat(), splice, fc.constantFrom('same', 'same', 0, 1, 9, Infinity));
  return fc
    .tuple(fc.constantFrom(...seeds), fc.array(edit, { maxLength: 4 }))
    .map(([seed, edits]) =>
      edits.reduce((file, [place, bytes, dropped]) => {
        const at = place % (file.length + 1);
        const next = at + (dropped === 'same' ? bytes.length : dropped);
        return concat(file.subarray(0, at), bytes, file.subarray(next));
      }, seed),
    );
}

const NAMES = 'time t_ms n v T s year month day date rate dt 1 2 V(out) Volt'.split(' ').concat('');
const COLUMNS = [
  ...[
    (i) => i,
    (i) => i / 8,
    (i) => i >> 1,
    (i) => -i * i,
    (i) => 1990 + i,
    (i) => (i % 12) + 1,
    wave,
  ],
  ...[() => 2, () => '', () => 'NaN', (i) => (i % 3 ? '' : 'mark'), (i) => (i % 4 ? i : '')],
  ...[(i) => `10:00:0${i}`, (i) => `1:0${i}`, (i) => `0${i + 1}/02/2024`],
];

/** Columns of all kinds, under names that need not fit them. */
const tables = fc
  .tuple(
    fc.array(fc.tuple(fc.constantFrom(...NAMES), fc.constantFrom(...COLUMNS)), {
      minLength: 1,
      maxLength: 4,
    }),
    fc.constantFrom('', '# fs=8', 'Gain,2'),
    fc.nat(9),
  )
  .map(([columns, top, length]) => {
    const body = rows(length, (i) => columns.map(([, cell]) => cell(i)).join());
    return Buffer.from(lines(top, columns.map(([name]) => name).join(), body));
  });

/** Its result, or undefined for ERR_FFT_FORMAT. */
async function unlessBroken(work) {
  try {
    return await work();
  } catch (error) {
    if (error.code === 'ERR_FFT_FORMAT') return undefined;
    throw error;
  }
}

test.each([
  ...Object.entries(SEEDS).map(([name, seeds]) => [`a damaged ${name}`, mutants(seeds)]),
  ['a jumbled table', tables],
  ['noise', fc.uint8Array()],
  [
    'scraps of text',
    fc
      .array(fc.constantFrom(...SPLICES.slice(0, 16), '7', '1e308'), { maxLength: 40, size: 'max' })
      .map((s) => concat(...s)),
  ],
])('%s gives a signal or ERR_FFT_FORMAT, from a stream too', { timeout: 0 }, (_, files) =>
  holds(files, fc.boolean(), fc.constantFrom(undefined, 8), async (file, interpolate, rate) => {
    const whole = await unlessBroken(() => read(file, { interpolate, rate }));
    const piped = await unlessBroken(() => read(file, { interpolate, rate, pipe: 13 }));
    expect(piped?.samples).toEqual(whole?.samples);
    await unlessBroken(() => decodeNpy(file));
    if (!whole) return;
    const values = whole.samples.flatMap((v) => (typeof v === 'number' ? v : [v.re, v.im]));
    expect(values.every(Number.isFinite)).toBe(true);
    expect(values.length).toBeLessThanOrEqual((interpolate ? 8 : 1) * file.length);
    expect([undefined, true]).toContain(whole.sampleRate && whole.sampleRate < Infinity);
  }),
);

test.each([
  wav(SHORTS, { size: 2 ** 32 - 100 }),
  wav(SHORTS, { magic: 'RF64', size: 2n ** 60n }).fill(15, 20, 27),
  wav(SHORTS, { before: chunk('JUNK', '', { size: 2 ** 32 - 2 }) }),
  npy("'<f8'", '100000000,', SHORTS),
  npy("'<f8'", '2, 100000000', SHORTS),
  npy("'<f8'", '1000000, 1000001', SHORTS),
  npy("'<f8'", '2, 100000000000000', SHORTS),
  concat('\x93NUMPY\x02\0', int(4, 2 ** 32 - 1)),
])('a header that promises gigabytes allocates none: case %#', async (file) => {
  const before = process.memoryUsage().arrayBuffers;
  expect(await unlessBroken(() => decodeSignal(file))).toBeUndefined();
  expect(await unlessBroken(() => decodeNpy(file))).toBeUndefined();
  expect(await unlessBroken(() => read(file, { pipe: 64 }))).toBeUndefined();
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 22);
});

// A pattern that backtracks, or a pass for each column, would run into the test's time limit here.
test.each(['1', '1,', '1.', ' ', '( ', '"', '\r', 'a', '#', '-', '1:', 'rate ', 'a/'])(
  'a long run of %j is read or refused',
  async (piece) => {
    const run = piece.repeat(200_000 / piece.length);
    const files = [`${run}x\n1\n2`, `a ${run}x b\n1 ${run}x 5\n2 3 4`, `t,v\n0,1\n1,${run}x\n2,5`];
    for (const file of files) {
      const signal = await unlessBroken(() => decodeSignal(Buffer.from(file)));
      expect(signal?.samples.data.length ?? 0).toBeLessThan(file.length);
    }
  },
);

test.each([
  [`v\n${'1'.repeat(2 ** 20)}x\n2`, /line 2 is longer than 1 MiB/],
  [`${'1,'.repeat(16_384)}2\n`.repeat(2), /line 1 has over 16384 columns/],
])('text has limits: case %#', (file, message) => {
  expect(() => decodeSignal(Buffer.from(file), { delimiter: ',' })).toThrow(message);
});

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

test('a number is read as Number reads it', () => {
  const digits = (maxLength) =>
    fc.stringMatching(new RegExp(`^\\d{1,${maxLength}}$`), { size: 'max' });
  const spelt = fc.oneof(
    fc.tuple(finite, fc.nat(24)).map(([x, places]) => x.toExponential(places)),
    fc
      .tuple(digits(18), digits(18), fc.integer({ min: -230, max: 230 }))
      .map(([a, b, e]) => `${a}.${b}e${e}`),
    // Halfway between two doubles, and just beside that.
    fc
      .tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.constantFrom('5', '50000000001', '49999999999'))
      .map((p) => p.join('.')),
  );
  return holds(fc.array(spelt, { minLength: 10 }), (texts) => {
    const parse = (text) => parseDecimal(Buffer.from(text), 0, text.length, 46);
    expect(texts.map(parse)).toEqual(texts.map(Number));
  });
});

test('the short way through a row gives the same cells as the long one', () => {
  const line = fc.array(fc.constantFrom(...`12,,;  \t""'':(a-.µ`), { size: 'max', maxLength: 12 });
  return holds(line, fc.constantFrom(',', ';', '\t', ' '), async (characters, delimiter) => {
    const { text } = decodeText(
      Buffer.from(`x\n7${characters.join('')}\n"8"${characters.join('')}`),
    );
    await unlessBroken(() => {
      const { rows } = splitRows(text, { delimiter });
      const cursor = new Cursor(rows);
      for (let row = 0; row < rows.length; row++) {
        cursor.moveTo(row);
        const cells = Array.from({ length: cursor.width }, (_, i) => cursor.cell(i));
        expect(cells).toEqual(rows.get(row).cells);
      }
    });
  });
});

const signals = fc
  .tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 4, max: 7 }))
  .chain(([channels, frames]) => {
    const row = fc.array(
      fc.integer({ min: -128, max: 127 }).map((n) => n / 128),
      { minLength: frames, maxLength: frames },
    );
    return fc.array(row, { minLength: channels, maxLength: channels });
  });

test('what is written is read back', () => {
  const formats = fc.oneof(
    fc.record({
      format: fc.constant('wav'),
      sampleFormat: fc.constantFrom('u8', 's16', 's24', 's32', 'f32', 'f64'),
    }),
    fc.record({ format: fc.constant('npy'), sampleFormat: fc.constantFrom('u8', 's16', 'f32') }),
    fc.constant({ format: 'csv' }),
  );
  return holds(
    signals,
    fc.constantFrom(3, 8000, 44_100),
    formats,
    async (samples, sampleRate, options) => {
      const file = encodeSignal({ samples, sampleRate }, options);
      const column = options.format === 'csv' ? samples.map((_, i) => i + 2) : undefined;
      const reader = await openSignal(piecesOf(file, 50), { column });
      expect(reader.sampleRate).toBe(options.format === 'npy' ? undefined : sampleRate);
      await reader.close();
      expect(decodeSignal(file, { column }).samples.toArray()).toEqual(samples);
    },
  );
});

test('an array of any rank and dtype survives .npy', () => {
  const dtypes = fc.constantFrom('float32', 'float64', 'complex64', 'complex128');
  const shapes = fc.array(fc.nat(3), { minLength: 1, maxLength: 5 });
  return holds(dtypes, shapes, fc.double(), (dtype, shape, value) => {
    const x = zeros(shape, { dtype });
    x.data.forEach((_, i) => (x.data[i] = i ? i : value));
    const back = decodeNpy(encodeNpy(x));
    expect([back.dtype, back.shape, [...back.data]]).toEqual([dtype, shape, [...x.data]]);
  });
});

test('a table means the same in every dialect', () => {
  const dialects = fc.record({
    marks: fc.constantFrom(',.', ';,', ';.', '\t.', '\t,', ' .', '|.'),
    quote: fc.constantFrom('', '"'),
    end: fc.constantFrom('\n', '\r\n', '\r'),
    title: fc.constantFrom([], ['# run 7'], ['Bench test', '']),
    encoding: fc.constantFrom('utf8', 'utf16le'),
  });
  return holds(
    fc.array(finite, { minLength: 3 }),
    dialects,
    (values, { marks, quote, end, title, encoding }) => {
      const cells = [['time_s', 'µV'], ...values.map((v, i) => [i / 8, v.toExponential()])];
      const spell = (cell) => quote + String(cell).replace('.', marks[1]) + quote;
      const text = [...title, ...cells.map((row) => row.map(spell).join(marks[0]))].join(end);
      const { samples, ...rest } = decodeSignal(Buffer.from(`\ufeff${text}`, encoding), {
        mono: true,
      });
      expect(rest).toEqual({ sampleRate: 8, channelNames: ['µV'], notes: [] });
      expect(samples.toArray()).toEqual(values.map((v) => v + 0));
    },
  );
});
