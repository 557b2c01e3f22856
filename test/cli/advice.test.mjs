// A message that names a cure is followed to the letter here, and the result must be right.
import { writeFileSync } from 'node:fs';
import { limits } from 'omnifft';
import { expect, onTestFinished, test } from 'vitest';
import { lines, rows, transient, wave } from '../io/exports.mjs';
import { bytesOf, concat, floatWav, npy, omnifft, temporaryFolder, wav } from './fixtures.mjs';

// Every file holds 1 kHz at an amplitude of 1.
const N = 256;
const TONE = rows(N, wave);
const table = (header, row) => lines(header, rows(N, row));
const ms = (i) => i / 16;
const comma = (text) => String(text).replaceAll('.', ',');
const day = (i) => `${String((i % 12) + 1).padStart(2, '0')}/01/${2000 + Math.floor(i / 12)}`;

/** What the message must say, word for word, and the values for any flags that it leaves open. */
const CASES = {
  'uneven steps': [transient(), '--interpolate'],
  'uneven steps under a rate': [transient(), '--interpolate', { given: ['--rate', '50k'] }],
  'a gap': [table('t_ms,v', (i) => (i === 96 ? '' : `${ms(i)},${wave(i)}`)), '--interpolate'],
  'a missing cell': [table('t_ms,v', (i) => `${ms(i)},${i === 9 ? '' : wave(i)}`), '--interpolate'],
  'a missing time': [table('t_ms,v', (i) => `${i === 9 ? '' : ms(i)},${wave(i)}`), '--interpolate'],
  'a cell over range': [
    table('t_ms;v', (i) => comma(`${ms(i)};${i === 20 ? '∞' : wave(i)}`)),
    '--interpolate',
  ],
  'a word for a value': [
    table('v', (i) => (i === 3 ? 'ERR' : wave(i))),
    '--interpolate',
    { given: ['--rate', '16k'] },
  ],
  'no time': [table('n,v', (i) => `${i},${wave(i)}`), '--rate', { value: '16k' }],
  'an unnamed time': [
    table('x,v', (i) => `${i / 16e3},${wave(i)}`),
    '--time 1',
    { given: ['--column', 'v'] },
  ],
  'an unknown unit': [
    table('time (u),v', (i) => `${ms(i)},${wave(i)}`),
    '--time-unit',
    { value: 'ms' },
  ],
  'a guessed unit': [table('time,v', (i) => `${ms(i)},${wave(i)}`), '--time-unit', { value: 'ms' }],
  'times that stand still': [
    table('time,v', (i) => `12:00:00,${wave(i)}`),
    '--rate',
    { value: '16k' },
  ],
  'a clock that overflows': [
    table('t_ms,v', (i) => `${(ms(i) + 1) % 16.5},${wave(i)}`),
    '--rate',
    { value: '16k', given: ['--time', 1] },
  ],
  'hours or minutes': [
    table('time,v', (i) => `${Math.floor(i / 60)}:${String(i % 60).padStart(2, '0')},${wave(i)}`),
    '--rate',
    { value: '16k' },
  ],
  'days or months': [
    `d,v\n${day(0)},1\n${day(1)},-1`,
    '--rate',
    { value: '2k', given: ['--window', 'none'] },
  ],
  'two stated rates': [
    table('# fs=1 MHz\n# Sample rate: 16 kHz', wave),
    '--rate',
    { value: '16k' },
  ],
  'two clocks': [
    table('cpu_time_ms,t_ms,v', (i) => `${i},${ms(i)},${wave(i)}`),
    '--time',
    { value: 't_ms', given: ['--column', 'v'] },
  ],
  'two signals': [
    table('t_ms,a,b', (i) => `${ms(i)},${wave(3 * i)},${wave(i)}`),
    '--column',
    { value: 'b' },
  ],
  'a position or a name': [
    table('x,1,2\nms,V,V', (i) => `${ms(i)},${wave(3 * i)},${wave(i)}`),
    '--column 3',
    { given: ['--column', '2'], replaces: true },
  ],
  'I and Q': [table('t_ms,I,Q', (i) => `${ms(i)},${wave(i + 4)},${wave(i)}`), '--iq'],
  'points or thousands': [
    table('n;v', (i) => `${i};${(5 + wave(i)).toFixed(3)}`),
    '--decimal .',
    { given: ['--rate', '16k'] },
  ],
  'one number or two': [
    table([], (i) => comma((5.2 + wave(i)).toFixed(3))),
    '--decimal',
    { value: ',', given: ['--rate', '16k'] },
  ],
  'two numbers or one': [
    table([], (i) => `${i},${[1, 2, 3, 2][i % 4]}`),
    '--delimiter ,',
    { given: ['--rate', '4k'] },
  ],
  'a title like a header': [table('Bench 4,Run B', (i) => `${i / 16e3},${wave(i)},2`), '--skip 1'],
  'a table that starts later': [
    table(`a,b\n${'1,2\n'.repeat(40)}t_ms,v`, (i) => `${ms(i)},${wave(i)}`),
    '--skip 41',
    { given: ['--column', '2'] },
  ],
  'a WAV cut short': [floatWav([...TONE, 0], { rate: 16e3 }).subarray(0, -3), '--ignore-length'],
  'a length left too short': [floatWav(TONE, { rate: 16e3, size: 64 }), '--ignore-length'],
  'a WAV with no rate': [floatWav(TONE, { rate: 0 }), '--rate', { value: '16k' }],
  'channels that cancel': [
    floatWav(
      TONE.flatMap((v) => [v, -v]),
      { rate: 16e3, channels: 2 },
    ),
    '--channel',
    { value: 1 },
  ],
  'an array with no rate': [
    npy("'<f8'", `${N},`, bytesOf(Float64Array, TONE)),
    '--rate',
    { value: '16k' },
  ],
  'an array with times': [
    npy(
      "'<f8'",
      `${N}, 2`,
      bytesOf(
        Float64Array,
        TONE.flatMap((v, i) => [i, v]),
      ),
    ),
    '--channel',
    { value: 2, given: ['--rate', '16k'] },
  ],
};

async function spectrum(content, ...flags) {
  const path = temporaryFolder()('in');
  writeFileSync(path, content);
  return omnifft('spectrum', path, '--json', ...flags);
}

function expectTone({ stdout, stderr }) {
  expect(stdout, stderr).not.toBe('');
  const [{ frequency, amplitude }, next] = JSON.parse(stdout).peaks;
  expect(Math.abs(frequency / 1000 - 1)).toBeLessThan(0.01);
  expect(Math.abs(amplitude - 1)).toBeLessThan(0.01);
  expect(next?.amplitude ?? 0).toBeLessThan(0.02);
}

test.each(Object.entries(CASES))(
  '%s',
  async (_, [file, cure, { given = [], value = [], replaces } = {}]) => {
    expect((await spectrum(file, ...given)).stderr).toContain(cure);
    expectTone(
      await spectrum(file, ...(replaces ? [] : given), ...cure.split(' '), ...[value].flat()),
    );
  },
);

test('a signal too long for one transform', async () => {
  const { planBytes } = limits;
  onTestFinished(() => limits.configure({ planBytes }));
  limits.configure({ planBytes: 2 ** 23 });
  const file = floatWav(rows(140_000, wave), { rate: 16e3 });
  expect(await spectrum(file)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--average 65536'),
  });
  expectTone(await spectrum(file, '--average', 65536));
});

test.each([
  ['--rate', transient()],
  ['--time', table('n,v', (i) => `${i},${wave(i)}`)],
  ['--ignore-length', concat(wav(bytesOf(Int16Array, TONE)), 'Made by an exporter')],
  ['--skip', table('t,v', (i) => `${i},${i === 3 ? 'ERR' : wave(i)}`)],
])('%s is not named where it would give a wrong result', async (flag, file) => {
  const { stderr } = await spectrum(file);
  expect(stderr).toMatch(/^omnifft: /);
  expect(stderr).not.toContain(flag);
});
