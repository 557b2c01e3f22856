import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { runNode } from '../support/process.mjs';
import { floatWav, MAIN, omnifft, sine, temporaryFolder } from './fixtures.mjs';

test('without ffmpeg, the message says how to convert', async () => {
  const at = temporaryFolder();
  writeFileSync(at('a'), 'fLaC\0\0\0\x22');
  vi.stubEnv('PATH', at());
  onTestFinished(() => vi.unstubAllEnvs());
  const cure = 'convert it with `ffmpeg -i FILE -f wav - | omnifft COMMAND -`';
  expect(await omnifft('spectrum', at('a'))).toMatchObject({
    status: 3,
    stderr: `omnifft: ${at('a')}: it is FLAC, not WAV, .npy or text; ${cure}`,
  });
});

const isMissing = spawnSync('ffmpeg', ['-version']).error && !process.env.CI;
if (isMissing) console.log('Skipping compressed audio: ffmpeg is not on the PATH');

describe.skipIf(isMissing)('with ffmpeg', () => {
  const CODECS = {
    flac: 'flac',
    mp3: 'libmp3lame',
    ogg: 'libvorbis',
    m4a: 'aac',
    aiff: 'pcm_s24be',
    wav: 'adpcm_ms',
  };
  const folder = mkdtempSync(join(tmpdir(), 'omnifft-'));
  const at = (name) => join(folder, name);
  afterAll(() => rmSync(folder, { recursive: true }));
  beforeAll(() => {
    const [left, right] = [1000, 3000].map((frequency) => sine(frequency, 32_000, 32_000, 0.5));
    writeFileSync(
      at('in'),
      floatWav(
        left.flatMap((v, i) => [v, right[i]]),
        { rate: 32_000, channels: 2 },
      ),
    );
    const outputs = Object.entries(CODECS).flatMap(([type, codec]) => ['-c:a', codec, `a.${type}`]);
    execFileSync('ffmpeg', ['-loglevel', 'error', '-i', 'in', ...outputs], { cwd: folder });
  });

  const FLAGS = ['--json', '--channel', '2', '--average', '3200'];
  function expectTone({ stdout, stderr }) {
    expect(stderr).toBe('');
    const { sampleRate, channels, peaks } = JSON.parse(stdout);
    const tone = { frequency: 3000, amplitude: expect.closeTo(0.5, 1) };
    expect([sampleRate, channels, peaks[0]]).toEqual([32_000, 2, tone]);
  }

  test.each(Object.keys(CODECS))('reads .%s', async (type) => {
    expectTone(await omnifft('spectrum', at(`a.${type}`), ...FLAGS));
  });

  test('reads standard input', async () => {
    const input = readFileSync(at('a.flac'));
    expectTone(await runNode([MAIN, 'spectrum', '-', ...FLAGS], { input }));
  });

  const names = [
    '-i',
    'a $(b) & c;.flac',
    ...(process.platform === 'win32' ? [] : ['concat:none|none']),
  ];
  test.each(names)('takes %j for the name of a file', async (name) => {
    copyFileSync(at('a.flac'), at(name));
    expectTone(await runNode([MAIN, 'spectrum', ...FLAGS, '--', name], { cwd: folder }));
  });

  test('opens no other file for a playlist that poses as sound', async () => {
    writeFileSync(at('list'), 'ID3\x03\0\0\0\0\0\0ffconcat version 1.0\nfile a.flac\n');
    expect(await omnifft('spectrum', at('list'))).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/ffmpeg cannot decode it/),
    });
  });

  test('tells of a file that is cut short', async () => {
    writeFileSync(at('cut'), readFileSync(at('a.flac')).subarray(0, -999));
    expect((await omnifft('spectrum', at('cut'))).stderr).toMatch(/may be damaged or cut short/);
  });
});
