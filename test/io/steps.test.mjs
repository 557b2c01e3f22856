// The steps of the text reader, each by itself.
import { expect, test } from 'vitest';
import { chooseColumns } from '../../dist/io/text/columns.js';
import { decodeText } from '../../dist/io/text/decode.js';
import { findLayout } from '../../dist/io/text/layout.js';
import { splitLine } from '../../dist/io/text/split.js';
import { findStatedRates } from '../../dist/io/text/stated-rate.js';
import { measureSteps } from '../../dist/io/text/steps.js';
import { findTable } from '../../dist/io/text/table.js';

const tableOf = (text) => findTable(decodeText(new TextEncoder().encode(text)).text, {});

const LOG = `Bench 4;;;
# Sample Interval: 2 ms
n;time;gain;force
;ms;;N
0;0;2;1,5

1;2;2;-0,5
2;4;2;2,25
Mean;;;1,08
`;

test.each([
  ['a, "b, c" ,5" pipe,"x""y",', ',', ['a', 'b, c', '5" pipe', 'x"y', '']],
  ['"a"b,c', ',', ['"a"b', 'c']],
  ['a,"b', ',', undefined],
  [' ; ;', ';', []],
  ['t (s)  "u v"\t2024-01-01 10:00', ' ', ['t (s)', 'u v', '2024-01-01 10:00']],
])('splits %j', (line, delimiter, cells) => {
  expect(splitLine(line, delimiter)).toEqual(cells);
});

test('tells what each column holds', () => {
  const rows = ['Gain,2,10:00:00,ok,1', 'Range,5,10:00:01,ok,7', ',,10:00:02,late,3'];
  expect(findLayout(rows.map((row) => ({ cells: row.split(',') })))).toEqual({
    kinds: ['aside', 'aside', 'stamp', 'text', 'number'],
    valued: [2, 4],
  });
});

test('finds the table', () => {
  const { rows, columns, above, gap, notes } = tableOf(LOG);
  expect([rows.delimiter, rows.length, rows.line(0), rows.line(2)]).toEqual([';', 3, 5, 8]);
  expect(columns.map(({ name }) => name)).toEqual(['n', 'time (ms)', 'gain', 'force (N)']);
  expect([above.length, rows.text.lineNumber(gap)]).toEqual([3, 6]);
  expect(notes).toEqual(["the text from line 9 on ('Mean') was taken for a footer"]);
});

test('reads what is stated around it', () => {
  expect(findStatedRates(tableOf(LOG))).toEqual([
    { words: "'Sample Interval 2 ms'", rate: 500, lacksUnit: false, at: LOG.indexOf('#') },
  ]);
});

test.each([
  [{}, [3], [1]],
  [{ column: ['gain', 2] }, [2, 1], []],
  [{ time: 'n' }, undefined],
  [{ time: 1, column: 'N' }, [0], [0]],
])('chooses columns under %j', (options, signals, clocks) => {
  const choose = () => chooseColumns(tableOf(LOG), [], options);
  if (!signals) return expect(choose).toThrow(/2 columns could be the signal/);
  expect(choose().signals.map(({ index }) => index)).toEqual(signals);
  expect(choose().clocks.map(({ column }) => column.index)).toEqual(clocks);
});

test.each([
  [[0, 2, 4, 6], { rate: 500, jitter: 0, isCoarse: false }],
  [[0, 0, 4, 4, 8, 8, 12, 12], { rate: 500, isCoarse: true }],
  [[0, 2, 4, 9], { index: 3, fault: 'uneven' }],
  [[0, 2, 1, 3], { index: 2, fault: 'backward' }],
  [[5, 5, 5, 6], { index: 1, fault: 'stuck' }],
])('measures the steps of %j', (times, expected) => {
  expect(measureSteps(Float64Array.from(times), 1e-3)).toMatchObject(expected);
});
