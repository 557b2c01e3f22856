import { describe, expect, test } from 'vitest';
import { concat, read } from './fixtures.mjs';

const VALUES = [1.5, -2.25, 1234.5, 0.05];
const CSV = 'time,volts\n0,1.5\n0.25,-2.25\n0.5,1234.5\n0.75,0.05\n';
const BODY = CSV.slice(CSV.indexOf('\n') + 1);
const GERMAN = CSV.replaceAll(',', ';').replaceAll('.', ',');

const utf16 = (text) => Buffer.from(text, 'utf16le');
const timed = (times, name = 'time') =>
  [`${name};v`, ...times.map((time, i) => `${time};${Math.sin(i + 1)}`)].join('\n');

test.each(
  Object.entries({
    commas: CSV,
    semicolons: CSV.replaceAll(',', ';'),
    tabs: CSV.replaceAll(',', '\t'),
    'aligned spaces': CSV.replaceAll(',', '   ').replace(/^/gm, '  '),
    'spaces, with units in the header': `Time (s) Level [V]\n${BODY.replaceAll(',', ' ')}`,
    'spaces around commas': CSV.replaceAll(',', ' , '),
    'a Markdown table': `\`\`\`\n|time|v|\n|---|---|\n${BODY.replace(/(.+),(.+)/g, '|$1|$2|')}\`\`\``,
    'decimal commas': GERMAN,
    'decimal commas and spaces': GERMAN.replaceAll(';', ' '),
    'decimal commas in quotes': GERMAN.replace(/(.+);(.+)/g, '"$1","$2"'),
    'grouped digits': CSV.replace('1234.5', '"1,234.5"'),
    'German grouped digits': GERMAN.replace('1234', '1.234'),
    'French grouped digits': GERMAN.replace('1234', '1\u202f234'),
    exponents: CSV.replace('1234.5', '+1.2345E+03').replace('0.05', '5.0D-2'),
    'a typographic minus': CSV.replace('-', '−'),
    "an accountant's minus": CSV.replace('-2.25', '(2.25)'),
    'units in the cells': `t,v\n${BODY.replace(/(.+),(.+)/g, '$1 s,$2 mV')}`,
    'a byte-order mark': `\ufeff${BODY}`,
    'UTF-16': utf16(`\ufeff${CSV}`),
    'big-endian UTF-16': utf16(`\ufeff${CSV}`).swap16(),
    'UTF-16 with no mark': utf16(CSV),
    'big-endian UTF-16 with no mark': utf16(CSV).swap16(),
    'Windows-1252': concat(CSV.replace('volts', '\xb5V')),
    CRLF: CSV.replaceAll('\n', '\r\n'),
    CR: CSV.replaceAll('\n', '\r'),
    'no last line end': CSV.trim(),
    'no header': BODY,
    "SoX's comments": `; Sample Rate 4\n; Channels 1\n${BODY.replaceAll(',', '  ')}`,
    'more settings than rows': `${'Gain,2\n'.repeat(9)}${CSV}`,
    "Excel's sep line": `sep=;\n${GERMAN}`,
    titles: `Run 7, bench 2\n2024-01-05\nGain,10\n\n${CSV}`,
    'a padded title': `Log,\n,\n${CSV}`,
    comments: `# a "note\n// 1,2\n${CSV.replace('0.5,', '# 9,9\n0.5,')}% end`,
    'a header in a comment': `# t_ms v\n0 1.5\n250 -2.25\n500 1234.5\n750 0.05`,
    'a row of units': `time,v\nms,V\n0,1.5\n250,-2.25\n500,1234.5\n750,0.05`,
    'a header above another comment': `# t_ms v\n# by me\n0 1.5\n250 -2.25\n500 1234.5\n750 0.05`,
    'prose in comments': `# my data\n# from the old scope\n${BODY.replaceAll(',', ' ')}`,
    'units with powers': `t,v\n${BODY.replaceAll('\n', ' m/s²\n')}`,
    'units with carets': `t,v\n${BODY.replaceAll('\n', 'kg/m^3\n')}`,
    'a column of identifiers':
      'time,id,v\n0,3f2a9c1,1.5\n0.25,1234567,-2.25\n0.5,a01bc2d,1234.5\n0.75,77e0f1a,0.05',
    'a row of no units': `time,v\n,-\n${BODY}`,
    'channels named by number': `time,1\n${BODY}`,
    'blank rows': CSV.replaceAll('\n', '\n\n,\n'),
    'trailing delimiters': CSV.replaceAll('\n', ',\n'),
    'a footer': `${CSV}Total,1233.8\nEnd of data\n`,
    'an index, a constant and notes': [
      ',time,gain,note,v',
      '0,0,2,"a, ""b""\nc",1.5',
      '1,0.25,2,,-2.25',
      '2,0.5,2,5" pipe,1234.5',
      '3,0.75,2,ok,0.05',
    ].join('\n'),
    'the newest row first': BODY.trim().split('\n').reverse().join('\n'),
  }),
)('reads %s', async (_, file) => {
  expect(await read(file)).toMatchObject({ samples: VALUES, sampleRate: 4, channels: 1 });
});

test.each([
  ['1.5\n-2\n3e2', {}, [1.5, -2, 300]],
  ['1,5\n-0,25\n1,05', {}, [1.5, -0.25, 1.05]],
  ['level\n3,5\n1,25\n2', {}, [3.5, 1.25, 2]],
  ['n,level\n0,5\n1,25\n2,7', {}, [5, 25, 7]],
  [',0\n0,5.5\n1,2.5\n2,7.5', {}, [5.5, 2.5, 7.5]],
  ['3,5\n1,25', { decimal: ',' }, [3.5, 1.25]],
  ['3,5\n1,25', { delimiter: ',', column: ['2'] }, [5, 25]],
  ['a;b\n1.234;x\n2.345;y', { decimal: ',' }, [1234, 2345]],
  ['7\n8\n1\n5', { skip: 2 }, [1, 5]],
  ['a,B (V),c\n1,5,\n4,2,9', { column: ['b', '1'] }, [5, 1, 2, 4]],
  [concat('a,\xd2\xee\xea\n1,5\n4,2'), { column: ['Ток'], encoding: 'windows-1251' }, [5, 2]],
  ['time,v\n0,5\n1,2\n7,3', {}, [5, 2, 3]],
  ['0.5,-2,3,1\n', {}, [0.5, -2, 3, 1]],
  ['T\n20.1\n20.2\n20.7', {}, [20.1, 20.2, 20.7]],
  ['time,T\n0,20.1\n1,20.2\n2,20.7', {}, [20.1, 20.2, 20.7]],
  ['time,v (m/s)\n0,0.5\n1,1\n2,1.5', {}, [0.5, 1, 1.5]],
  ['date time a b\n2024-01-01 00:00:00 5 7\n2024-01-01 00:00:01 2 3', { column: ['a'] }, [5, 2]],
])('reads %j with a rate and %j', async (file, options, samples) => {
  expect(await read(file, { rate: 10, ...options })).toMatchObject({ samples, sampleRate: 10 });
});

test.each([
  ['Time,Temp\nmin,degC', 'Temp (degC)', 1 / 60],
  ['Time,Temp\nms,m/s^2', 'Temp (m/s^2)', 1000],
  ['Time,Temp\nminutes,Fahrenheit', 'Temp (Fahrenheit)', 1 / 60],
  ['# Time,Temp\n# ms,degC\n# a note', 'Temp (degC)', 1000],
  ['Bench,Two\nseconds,Temp', 'Temp', 1],
])('tells names from units in %j', async (header, name, sampleRate) => {
  const file = `${header}\n0,0\n1,1\n2,0\n3,-1`;
  expect(await read(file, { column: ['Temp'] })).toMatchObject({ names: [name], sampleRate });
});

test('characters may straddle the pieces that are decoded', async () => {
  for (let pad = 0; pad < 4; pad++) {
    const file = `\ufeff#${' '.repeat(pad)}${'µ😀'.repeat(20_000)}\r\n1\r\r\n5\r\n\x1a\r\n`;
    for (const bytes of [file, utf16(file)]) {
      expect(await read(bytes)).toMatchObject({ samples: [1, 5], notes: [] });
    }
  }
});

describe('the sample rate', () => {
  const rounded = (rate, digits) =>
    Array.from({ length: 2000 }, (_, i) => (i / rate).toFixed(digits));

  test.each([
    ['time (ms)', [0, 2, 4], 500],
    ['elapsedMicros', [0, 2, 4], 500_000],
    ['Zeit [min]', ['0,5', '1', '1,5'], 1 / 30],
    ['t/ms', [0, 2, 4], 500],
    ['Time / ms', [0, 2, 4], 500],
    ['Time (mS)', [0, 2, 4], 500],
    ['time_msecs', [0, 2, 4], 500],
    ['time_ms_rel', [0, 2, 4], 500],
    ['ms_since_start', [0, 2, 4], 500],
    ['time of day', [0, 2, 4], 0.5],
    ['timestamp', Array.from({ length: 50 }, (_, i) => 17n * 10n ** 17n + BigInt(1000 * i)), 1e6],
    ['timestamp', Array.from({ length: 50 }, (_, i) => `1700000000.0000${50 + i}`), 1e6],
    ['year', [1990, 1991, 1992], 1 / (365.25 * 86400)],
    ['t', rounded(44100, 5), 44100],
    ['t', rounded(300, 3), 300],
    ['t', rounded(12345.6, 9), 12345.6],
    ['timestamp', [1700000000.01, 1700000000.02, 1700000000.03], 100],
    ['timestamp', [1700000000000, 1700000000020, 1700000000040], 50],
    ['date', [45000, 45000.5, 45001], 1 / 43200],
    ['date', [20240228, 20240229, 20240301], 1 / 86400],
    ['when', [1, 2, 3].map((i) => `2024-01-01T00:00:00.00000${i}Z`), 1e6],
    ['when', ['2024-03-31T01:00+01:00', '2024-03-31T03:00+02:00'], 1 / 3600],
    ['when', ['30.01.2024', '31.01.2024', '01.02.2024'], 1 / 86400],
    ['when', ['31/01/24', '01/02/24', '02/02/24'], 1 / 86400],
    ['when', ['1/31/2024 11:30 PM', '2/1/2024 12:00 AM', '2/1/2024 12:30 AM'], 1 / 1800],
    ['when', ['31-Jan-2024', 'Feb 1, 2024', 'Fri, 2 February 2024'], 1 / 86400],
    ['when', ['23:59:59,5', '00:00:00,0', '00:00:00,5'], 2],
    ['when', ['59:59.8', '59:59.9'], 10],
    ['date;time', ['2024-01-01;23:00:00', '2024-01-02;23:00:00'], 1 / 86400],
  ])('from %s, case %#', async (name, times, rate) => {
    expect((await read(timed(times, name))).sampleRate / rate).toBeCloseTo(1, 12);
  });

  test.each([
    ['time,s,v', ['0,0', '0.01,3', '0.02,6'], 100],
    ['h,time,v', ['9,0', '8,0.01', '7,0.02'], 100],
    ['time,days,v', ['0,0', '0.01,3', '0.02,6'], 100],
    ['timestamp,d,v', ['00:00:00,0', '00:00:02,3', '00:00:04,6'], 0.5],
    ['timestamp,millis,v', ['00:00:00,0', '00:00:00,5', '00:00:00,10'], 200],
    ['time,millis,v', ['0,100', '5,105', '10,110'], 200],
    ['timestamp,time,v', ['00:00:00,0', '00:00:02,2000', '00:00:04,4000'], 0.5],
    ['s,gain,v', ['0,1', '0.5,1', '1,1'], 2],
  ])('from the likeliest of %s', async (header, rows, sampleRate) => {
    const samples = [5, -1, 2];
    const file = [header, ...rows.map((row, i) => `${row},${samples[i]}`)].join('\n');
    expect(await read(file)).toMatchObject({ sampleRate, samples });
  });

  test('with no note on steps that differ only by rounding', async () => {
    expect((await read(timed(rounded(44100, 6), 't_s'))).notes).toEqual([]);
  });

  test('from a column that is named, in a unit that is given', async () => {
    const file = timed([0, 5, 10], 'x');
    expect((await read(file, { time: 'x', timeUnit: 'ms' })).sampleRate).toBe(200);
  });

  test("not from a signal that only has a time's name", async () => {
    const file = 'response time\n5\n1\n7\n2\n6\n3';
    expect(await read(file)).toMatchObject({ frames: 6, sampleRate: undefined });
  });
});

test.each([
  [timed([0, 1, 2]), /taken for time in seconds/],
  [timed([9e8, 9e8 + 1000], 'timestamp'), /Unix time in s, starting on 1998-07-09; `timeUnit`/],
  ['t_s,a,b\n0,NaN,1\n1,NaN,5', /column 'a', with cells such as 'NaN', was not taken/],
  [timed([0, 1.01, 1.98, 3.02], 't_s'), /vary by \d%/],
  [timed(['2024-01', '2024-02', '2024-03', '2024-04', '2024-05']), /vary by \d%/],
  [`${CSV}Total,7`, /from line 6 on \('Total'\) was taken for a footer/],
  [concat(CSV.replace('volts', '\xb5V')), /windows-1252/],
  ['a,b\n1.5,x\n,\n2.5,y', /blank lines, from line 3/, { rate: 1 }],
  ['n\n1\n2\n3', /column 'n' only counts up/],
  ['t left ch\n0 5\n0.1 2', /3 names do not fit its 2 columns/],
  ['v\n\n1.5\n2.5', /blank lines, from line 2/, { rate: 1 }],
])('says what it assumed, case %#', async (file, note, options) => {
  expect((await read(file, options)).notes.join('\n')).toMatch(note);
});

const DRIFTING = Array.from({ length: 100 }, (_, i) => i + 0.07 * Math.max(i - 50, 0));

test.each([
  ['t,a,b\n0,1,5\n1,7,2', /2 columns could be the signal: 2 \('a'\), 3 \('b'\); .* `column`/],
  ['t,a,b\n0,0 m/s2,20\n1,3 m/s2,25', /2 columns could be the signal: 2 \('a'\), 3/],
  [
    't,a,b\n0,0 furlongs,20\n1,3 furlongs,25',
    /column 'a' holds '0 furlongs', which is not a number/,
  ],
  ['t,a,b\n0,1,5\n1,7,2\n2,ERR,4\n3,ERR,1\n4,ERR,3', /column 'a' holds 'ERR'.* `column`/],
  ['t,a,gain\n0,NaN,2\n1,NaN,2', /line 2, column 'a': the value is missing/],
  [
    't_ms,cpu_time_ms,v\n0,0,1\n10,4,5\n20,8,2',
    /100 Hz, but column 'cpu_time_ms' gives 250 Hz; .* `time`/,
  ],
  [CSV.replace('-2.25', ''), /line 3, column 'volts': the value is missing/],
  [CSV.replace('1.5', 'NaN'), /line 2, column 'volts': the value is missing \('NaN'\)/],
  [CSV.replace('0,1.5', '#N/A,1.5'), /line 2, column 'time': the value is missing/],
  [CSV.replace('1.5', 'high'), /line 2, column 'volts': expected a number, got 'high'/],
  [CSV.replace('1.5', '1e999'), /line 2, column 'volts': expected a number/],
  [BODY.replace('0,1.5', '0'), /line 1: a value is missing/],
  [CSV.slice(0, -6), /line 5: a value is missing; expected 2 columns, got 1/],
  [CSV.replace('1234', '1,234'), /line 4: there are too many values/],
  [CSV.replaceAll('.', ',').replace('0,1', '0,0,1'), /line 1 has 2 names, but line 2 has 4/],
  [CSV.replace('-2.25', '-2.25 mV'), /line 3, .* differs in its unit from '1.5'/],
  [CSV.replace('-2.25', '"-2.25'), /line 3: a quote opens and is never closed/],
  [CSV + CSV, /line 7, column 'time': .* goes back by 0.75 s; sort the rows or split/],
  [GERMAN.replace('-2,25', '-2.25'), /line 3, .* does not have the decimal mark ','/],
  ['v\nabout 1.5\n2.5\n0.5', /line 2, column 'v': expected a number/, { rate: 1 }],
  ['v\n1.5\n""\n0.5', /line 3, column 'v': the value is missing/, { rate: 1 }],
  ['3,5\n1,25\n2,7', /line 1: '3,5' may be one number or 2; pass `delimiter: ','`/],
  ['Log\n0,512\n1,515\n2,509', /line 2: '0,512' may be one number or 2/],
  [
    't;v\n0;1.234\n1;2.345',
    /line 2, column 'v': '1.234' may be 1.234 or 1234; pass `decimal: '.'`/,
  ],
  [timed([0, 1, 3, 4]), /line 4, column 'time': uneven .* a step of 2 s among steps of 1 s/],
  [timed([0, 1, 1, 2, 3]), /line 4, .* the time repeats/],
  [timed([0, 1, 2, 3, 4, 0, 1, 2, 3]), /line 7, .* goes back by 4 s/],
  [timed(DRIFTING), /the times drift/],
  [timed(['01/01/2024', '01/02/2024']), /line 3, .* the day or the month first/],
  [timed(['2024-02-28', '2024-02-29', '2024-02-30']), /line 4, .* expected a date or a time/],
  [timed(['10:00', '10:01']), /may be hours and minutes, or minutes and seconds/],
  [timed([0, 5, 10], 'time (ticks)'), /the unit of time is unclear; pass `timeUnit`/],
  [timed([45000, 45000.5]), /d for a spreadsheet's dates/],
  [CSV, /`column` 'x': the file has no such column, only 1 \('time'\), 2/, { column: ['x'] }],
  ['t,v,v\n0,1,5\n1,7,2', /has that name more than once/, { column: ['v'] }],
  [CSV, /encoding: expected a character set .* got 'klingon'/, { encoding: 'klingon' }],
  [CSV, /`ignoreLength` does not apply/, { ignoreLength: true }],
  [utf16(`\ufeff${CSV}`).subarray(0, -1), /not valid utf-16le, or is cut short/],
  ['time_s\n0\n0.1\n0.2', /it has times, in column 'time_s', but no other column/],
  ['t;v\n0;\n1;\n2;', /line 2, column 'v': the value is missing/],
  ['10:00:00\n10:00:01', /it has times, in column 1, but no other/, { rate: 1 }],
  ['time,volts\n', /it holds no numbers/],
  ['{"rate": 8000}', /line 1/],
  ['1\n2\n\0\x01', /line 3 holds binary data/],
])('refuses %j', async (file, message, options) => {
  await expect(read(file, options)).rejects.toThrow(message);
});

test.each([
  ['n,v\n1,\n2,\n3,', /column 'n' only numbers the rows, and column 'v' is empty/],
  ['Index,t_s,v\n1,0,\n2,0.5,\n3,1,', /column 'v' is empty/],
  [',t_s,v\n1,0,\n2,0.5,\n3,1,', /column 'v' is empty/],
  ['sample_no,t_s\n1,0\n2,0.5\n3,1', /no other column holds a signal; pass `column: 1`/],
])('a row number does not stand in for the signal of %j', async (file, message) => {
  await expect(async () => read(file, { rate: 2 })).rejects.toThrow(message);
  expect((await read(file, { rate: 2, column: 1 })).samples).toEqual([1, 2, 3]);
});

test.each(['t_s,v,note\n0,1,\n0.5,2,\n1,3,', 't_s,n\n0,1\n0.5,2\n1,3', '1,\n2,\n3,'])(
  'the ramp of %j is still a signal',
  async (file) => expect((await read(file, { rate: 2 })).samples).toEqual([1, 2, 3]),
);
