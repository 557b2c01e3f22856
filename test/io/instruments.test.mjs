import { describe, expect, test } from 'vitest';
import { EXPORTS, lines, rows, transient, wave } from './exports.mjs';
import { read } from './fixtures.mjs';

const YEAR = 365.25 * 86_400;

const timed = (times, name = 'time_s') =>
  lines(
    `${name},v`,
    times.map((t, i) => `${t},${wave(i)}`),
  );

// A layout is judged from a sample, in which the top of a long file has little weight.
describe.each([24, 300, 520, 1500])('with %i rows', (length) => {
  test.each(Object.entries(EXPORTS))('reads %s', async (_, [make, options, name]) => {
    const expected = { samples: rows(length, wave), sampleRate: 4000, names: [name] };
    expect(await read(make(length), options)).toMatchObject(expected);
  });
});

describe('a stated rate', () => {
  const stating = (line) => lines(line, 'v', rows(8, wave));

  test.each([
    ['# Sample Rate = 44.1 kHz', 44_100],
    ['# Sample rate: 44,100 Hz', 44_100],
    ['% sampling frequency is 2 MHz', 2e6],
    ['// gain=2 fs=500 bits=12', 500],
    ['# sample_rate_hz: 250', 250],
    ['Sample Rate,1.25GSa/s', 1.25e9],
    ['"Sample Rate (kS/s)","20"', 20_000],
    ['Samples per second\t48 000', 48_000],
    ['Sample Interval;2,5;us', 400_000],
    ['Sample period [ms]: 20', 50],
    ['Logging interval: 00:10:00', 1 / 600],
    ['Sample rate: 5 min', 1 / 300],
    ['XINCR 8e-9', 1.25e8],
    ['dt 0.125', 8],
    ['0.5 msec/sample', 2000],
    ['# 16 bits per sample, sampled at 8 kHz', 8000],
    ['# t0 = -5e-3s, tInc = 1e-03,', 1000],
    ['# Δt = 3 ms', 1 / 0.003],
  ])('in %j', async (line, sampleRate) => {
    const notes = [expect.stringMatching(/^the rate is as stated: line 1 gives /)];
    expect(await read(stating(line))).toMatchObject({ sampleRate, notes, frames: 8 });
  });

  test.each([
    '# Baud rate: 9600',
    '# heart_rate = 72',
    '# Y Increment: 0.04',
    '# Increment: 5 mV',
    '# FS = 10',
    '# Sample rate: 5 per minute',
    '# Sample rate: 0',
    '# Sample rate: 1/60',
  ])('is not in %j', async (line) => {
    expect((await read(stating(line))).sampleRate).toBeUndefined();
  });

  test('is not in a column of data', async () => {
    expect((await read('Increment\n5\n7\n2')).sampleRate).toBeUndefined();
  });

  test('takes the unit that is given, if it has none', async () => {
    expect((await read(stating('Interval: 20'))).notes[0]).toMatch(
      /0.05 Hz by 'Interval 20', taken as seconds/,
    );
    expect((await read(stating('Interval: 20'), { timeUnit: 'ms' })).sampleRate).toBe(50);
  });

  test('gives way to sure times, and to the option', async () => {
    const file = `# Sample Rate: 1 MHz\n${timed([0, 0.5, 1])}`;
    const notes = [expect.stringMatching(/1000000 Hz by .*, but column 'time_s' was believed/)];
    expect(await read(file)).toMatchObject({ sampleRate: 2, notes });
    expect(await read(file, { rate: 7 })).toMatchObject({ sampleRate: 7, notes: [] });
  });

  test('settles the unit of times', async () => {
    expect((await read(`# fs: 200\n${timed([0, 5, 10], 'time')}`)).sampleRate).toBe(200);
  });

  test('is borne out by stamps that wander', async () => {
    const file = `# fs: 10\n${timed(rows(50, (i) => (i + 0.3 * Math.sin(i * i)) / 10))}`;
    const notes = [
      expect.stringMatching(/as stated/),
      expect.stringMatching(/add up to that rate/),
    ];
    expect(await read(file)).toMatchObject({ sampleRate: 10, frames: 50, notes });
  });

  test('does not hide a gap', async () => {
    await expect(read(`# fs: 1\n${timed([0, 1, 2, 7, 8])}`)).rejects.toThrow(/uneven time steps/);
  });
});

describe('names', () => {
  test.each(['I(D1)', 'V(s)', 'I(d)', 'x(t)', 'D1', 'temp_H2'])('%s is no time', async (name) => {
    const file = lines(
      `gain,${name}`,
      rows(9, (i) => `2,${2 ** i}`),
    );
    expect(await read(file)).toMatchObject({ names: [name], sampleRate: undefined });
  });

  test.each([
    ['x,1,2\ns,V,V', '2', '1 (V)', /position of column '1 \(V\)'; .* pass `column: '3'`/],
    ['0,1,2\ns,V,V', '1 (V)', '1 (V)', /above line 3 were taken for settings/],
    ['time_s,1,2', '2', '2', /taken for a name; for column '1', pass `column: '1'`/],
    ['time_s,1,2', 2, '1', /position of column '1'; for column '2', pass `column: '3'`/],
  ])('under %j, column %j is %j', async (header, column, name, note) => {
    const file = lines(
      header,
      rows(8, (i) => `${i},${wave(i)},${wave(3 * i)}`),
    );
    expect(await read(file, { column })).toMatchObject({
      names: [name],
      notes: [expect.stringMatching(note)],
    });
  });

  test('a marker on the first row does not make it a setting', async () => {
    for (const header of ['event,v', 'A title', '']) {
      expect((await read(`${header}\nstart,5\n,2\n,7\n,1`)).samples).toEqual([5, 2, 7, 1]);
    }
  });

  test('a column that merely ends early is still a signal', async () => {
    const file = lines(
      't,a,b',
      rows(40, (i) => `${i},${i < 9 ? wave(i) : ''},${wave(i)}`),
    );
    await expect(read(file)).rejects.toThrow(/2 columns could be the signal/);
  });
});

describe('dates', () => {
  const day = (i) => new Date(Date.UTC(2023, 11, 20 + i));
  const ymd = (date) => [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  const month = (i) => [1990 + Math.floor(i / 12), (i % 12) + 1];
  const decimal = (i) => (1990 + (i + 0.5) / 12).toFixed(3);
  const hourly = (i) => [...ymd(day(Math.floor(i / 24))), i % 24];

  test.each([
    ['Year,Month,Day,v', (i) => ymd(day(i)), 86_400],
    ['day,month,year,v', (i) => ymd(day(i)).reverse(), 86_400],
    ['#YY,MM,DD,hh,mm,v', (i) => [...hourly(i), 50], 3600],
    ['year,month,day,time,v', (i) => [...hourly(i).slice(0, 3), `${i % 24}:30`], 3600],
    ['year,doy,v', (i) => (i < 9 ? [2023, 357 + i] : [2024, i - 8]), 86_400],
    ['year,month,v', (i) => [month(i)[0], new Date(2000, i).toDateString().slice(4, 7)], YEAR / 12],
    ['year,month,day,v', (i) => [...month(i), 15], YEAR / 12],
    ['year,month,decimal date,v', (i) => [...month(i), decimal(i)], YEAR / 12],
    ['decimal date,v', (i) => [decimal(i)], YEAR / 12],
    ['time,v', (i) => [decimal(i)], YEAR / 12],
    ['', (i) => [...month(i), decimal(i)], YEAR / 12],
    ['', (i) => ymd(day(i)), 86_400],
    ['', hourly, 3600],
    ['', (i) => [decimal(i)], YEAR / 12],
    ['', (i) => [1700.5 + i], YEAR],
    ['', (i) => [1990 + i / 100], 0.01],
  ])('under %j, case %#', async (header, cells, step) => {
    const signal = await read(
      lines(
        header,
        rows(96, (i) => [...cells(i), wave(i)].join()),
      ),
    );
    expect(signal.samples).toEqual(rows(96, wave));
    expect(signal.sampleRate * step).toBeCloseTo(1, 3);
  });

  test('must exist', async () => {
    const file = 'year,month,day,v\n2023,2,27,1\n2023,2,28,5\n2023,2,29,2';
    await expect(read(file)).rejects.toThrow(/line 4, .* no such date as '2023-2-29'/);
  });
});

describe('times that are even on the whole', () => {
  const wobble = (i) => Math.sin(i * i);

  test.each(
    Object.entries({
      'cut to whole seconds': [(i) => Math.floor(i / 50 + 0.3), 50],
      'rounded to tenths': [(i) => (i / 64).toFixed(1), 64],
      'rounded to three digits': [(i) => (i / 80).toPrecision(3), 80],
      'with a tick just over the step': [(i) => (i / 1100).toFixed(3), 1100],
      'with a tick just under the step': [(i) => (i / 900).toFixed(3), 900],
      "with Windows' tick": [(i) => (Math.floor(i / 50 / 0.015625) * 0.015625).toFixed(3), 50],
      'stamped as packets arrive': [
        (i) => (i >> 3) / 25 + 0.004 * wobble(i >> 3) + (i % 8) * 2e-5,
        200,
      ],
    }),
  )('%s', async (_, [time, rate]) => {
    const signal = await read(timed(rows(1200, time)));
    expect(signal.sampleRate / rate).toBeCloseTo(1, 2);
    expect(signal).toMatchObject({ frames: 1200, notes: [expect.stringMatching(/mean rate of/)] });
  });

  test.each(
    Object.entries({
      'one row that is lost': timed(rows(400, (i) => i + (i > 200))),
      'rows that are lost now and then': timed(rows(440, (i) => i).filter((i) => wobble(i) < 0.95)),
      'a packet that is lost': timed(rows(400, (i) => (i >> 3) + (i >= 200))),
      'a rate that changes': timed(
        rows(400, (i) => Math.floor(i < 200 ? i / 8 : 25 + (i - 200) / 10)),
      ),
      'jitter of a third of a step': timed(rows(400, (i) => i + wobble(i) / 3)),
      'jitter of nearly half a step': timed(rows(400, (i) => i + 0.49 * wobble(i))),
      "a solver's steps": transient(),
      "a solver's breakpoints": timed(
        rows(400, (i) => 40 * Math.floor(i / 50) + Math.max((i % 50) - 10, (i % 50) / 1e3)),
      ),
    }),
  )('are not those with %s', async (_, file) => {
    await expect(read(file)).rejects.toThrow(/uneven time steps: .*; `interpolate: true`/);
  });
});

describe('interpolate', () => {
  const filled = (file, options) => read(file, { interpolate: true, ...options });

  test.each(['', 'NaN', '∞', '-∞', 'OL', '+9.9E+37', '9.91e37', 'Overrange', 'ERR', '#N/A'])(
    'fills %j',
    async (cell) => {
      const file = `t_s,v\n0,${cell}\n1,2\n2,${cell}\n3,${cell}\n4,8\n5,1\n6,3\n7,5\n8,4`;
      await expect(read(file)).rejects.toThrow(/line 2, column 'v': .*; `interpolate: true` fills/);
      expect(await filled(file)).toMatchObject({
        samples: [2, 2, 4, 6, 8, 1, 3, 5, 4],
        notes: ["filled 3 missing or over-range cells of column 'v'"],
      });
    },
  );

  test.each([
    ['t_s,a,b\n0,1,0\n1,2,5\n2,0,1\n5,6,\n6,1,9', 1],
    ['t_s,a,b\n6,1,9\n5,6,\n2,0,1\n1,2,5\n0,1,0', 1],
    ['t_ms,a,b\n0,1,0\n,2,5\n2,0,1\n5,6,\n6,1,9', 1000],
  ])('keeps the rows on either side of a gap in %j', async (file, sampleRate) => {
    const signal = await filled(file, { column: ['a', 'b'] });
    const samples = [1, 0, 2, 5, 0, 1, 2, 3, 4, 5, 6, 7, 1, 9].map((v) => expect.closeTo(v, 12));
    expect(signal).toMatchObject({ samples, sampleRate });
    expect(signal.notes.at(-1)).toMatch(/put 5 uneven rows on an even grid of 7 .* filled 2 of/);
  });

  test.each([undefined, 30_000])('follows uneven times, at a rate of %s', async (rate) => {
    const { samples, sampleRate } = await filled(transient(), { rate });
    expect(sampleRate).toEqual(rate ?? expect.any(Number));
    const errors = samples.map((v, i) => Math.abs(v - Math.sin((2000 * Math.PI * i) / sampleRate)));
    expect(Math.max(...errors)).toBeLessThan(0.007); // (ω × the longest step)² / 8
  });

  test('spreads out rows that share a stamp', async () => {
    const kept = rows(96, (i) => i).filter((i) => i >> 3 !== 5);
    const { samples, sampleRate } = await filled(
      lines(
        't_s,v',
        kept.map((i) => `${i >> 3},${i * i}`),
      ),
    );
    expect([sampleRate, samples.length, samples[39], samples[48]]).toEqual([
      8,
      96,
      39 ** 2,
      48 ** 2,
    ]);
  });

  test('leaves even rows as they are', async () => {
    expect(await filled(timed([0, 1, 2]))).toMatchObject({ samples: rows(3, wave), notes: [] });
  });

  test.each([
    [timed([0, 1, 2, 3, 1e9]), /gap is too long to fill, so split the file there$/],
    [
      timed([0, 1, 3, 2, 4, 5, 6, 7]),
      /line 5, .* goes back by 1 s; sort the rows or split the file there; or, .* `rate`$/,
    ],
    ['t,v\n0,NaN\n1,NaN\n2,NaN', /the value is missing \('NaN'\); fill it in$/],
    ['t,v\n0,1\n1,1.2.3\n2,5\n3,2', /expected a number, got '1.2.3'$/],
  ])('is not named where it cannot help, case %#', async (file, message) => {
    await expect(read(file)).rejects.toThrow(message);
    await expect(filled(file)).rejects.toThrow(message);
  });

  test('makes no more samples than the rows justify', async () => {
    await expect(filled(transient(), { rate: 1e12 })).rejects.toThrow(/over 16 samples/);
  });
});
