// What shows only in a real process: pipes, signals and exit codes.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { backends, info } from 'omnifft';
import { expect, test, vi } from 'vitest';
import { inNewProcess, runNode } from '../support/process.mjs';
import { floatWav, MAIN, omnifft, read, sine, temporaryFolder } from './fixtures.mjs';

const PIPED = floatWav(sine(1000, 8000, 40_000, 0.5), { size: 0xffffffff });

test('--version and info', async () => {
  const version = { status: 0, stdout: `${info().version}\n`, stderr: '' };
  expect(await runNode([MAIN, '--version'])).toEqual(version);
  const report = JSON.parse((await omnifft('info', '--json')).stdout);
  expect(report).toMatchObject({ ...info(), backends: backends() });
  expect((await omnifft('info')).stdout).toMatch(/^builtin +yes/m);
});

test('a WAV of unknown length goes from pipe to pipe, or to a file that gets its length', async () => {
  const at = temporaryFolder();
  const resample = (out) =>
    runNode([MAIN, 'resample', '-', out, '--to', '4k'], { input: PIPED, encoding: 'buffer' });
  const [{ stdout }] = await Promise.all([resample('-'), resample(at('out.wav'))]);
  const file = readFileSync(at('out.wav'));
  expect(file.readUInt32LE(file.indexOf('data') + 4)).toBe(8 * 20_000);
  const { samples } = await read(stdout, { pipe: 1 << 16 });
  expect(samples[10_001]).toBeCloseTo(0.5, 6);
  expect(samples.join()).toBe((await read(file)).samples.join());
});

test('a reader that leaves early is no error, and leaves no temporary file', async () => {
  const at = temporaryFolder();
  const args = [MAIN, 'spectrogram', '-', '--csv', '-', '--plot', at('a.svg')];
  const child = spawn(process.execPath, args);
  child.stdin.on('error', () => {}).end(PIPED);
  child.stdout.once('data', () => child.stdout.destroy());
  const [[status], stderr] = await Promise.all([once(child, 'exit'), child.stderr.toArray()]);
  expect([status, stderr.join(''), readdirSync(at())]).toEqual([0, '', ['a.svg']]);
});

test.skipIf(process.platform === 'win32')('an interrupted run leaves nothing', async () => {
  const at = temporaryFolder();
  const child = spawn(process.execPath, [MAIN, 'resample', '-', at('out.wav'), '--to', '4k']);
  child.stdin.on('error', () => {}).write(PIPED);
  await vi.waitUntil(() => readdirSync(at()).length > 0, { timeout: 60_000 });
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(readdirSync(at())).toEqual([]);
});

test('a file that is redirected to standard input is an input too', () => {
  const at = temporaryFolder();
  writeFileSync(at('in.wav'), PIPED);
  const fd = openSync(at('in.wav'));
  const args = [MAIN, 'resample', '-', at('in.wav'), '--to', '4k'];
  const { status, stderr } = spawnSync(process.execPath, args, { stdio: [fd], encoding: 'utf8' });
  closeSync(fd);
  expect([status, stderr]).toEqual([4, expect.stringMatching(/^omnifft: .* is the input file/)]);
});

test("npm start analyses its own sample, or a file in the user's folder", async () => {
  const at = temporaryFolder();
  writeFileSync(at('mine.wav'), PIPED);
  const start = async (...args) => {
    const { stdout } = await runNode(['scripts/start.js', ...args], { env: { INIT_CWD: at() } });
    return JSON.parse(stdout);
  };
  const flags = ['--peaks', '1', '--json'];
  const [sample, mine] = await Promise.all([start(...flags), start(...flags, 'mine.wav')]);
  expect(sample).toMatchObject({ sampleRate: 16000, samples: 96000 });
  expect(mine.peaks).toEqual([{ frequency: 1000, amplitude: expect.closeTo(0.5, 9) }]);
});

test('the library loads nothing of the command line', async () => {
  const loaded = await inNewProcess(
    "() => (require('omnifft/signal'), Object.keys(require.cache))",
  );
  expect(loaded.filter((file) => /commander|dist.cli/.test(file))).toEqual([]);
});

test.skipIf(process.platform === 'win32').each([
  ['/dev/fd/1', 1],
  ['/dev/stderr', 2],
  ['/dev/fd/3', 3],
])('%s appends to what the shell has opened', (name, descriptor) => {
  const at = temporaryFolder();
  writeFileSync(at('in.wav'), floatWav(sine(1000, 8000, 16)));
  writeFileSync(at('log'), 'precious\n');
  const fd = openSync(at('log'), 'a');
  const stdio = ['ignore', 'ignore', 'ignore', 'ignore'].with(descriptor, fd);
  const args = [MAIN, 'spectrum', at('in.wav'), '--csv', name];
  const { status } = spawnSync(process.execPath, args, { stdio });
  closeSync(fd);
  expect(status).toBe(0);
  expect(readFileSync(at('log'), 'utf8')).toMatch(/^precious\nfrequency.*\n(\d.*\n){9}$/);
});

test.runIf(process.platform === 'linux')('a descriptor that was never opened is refused', () => {
  const at = temporaryFolder();
  writeFileSync(at('in.wav'), floatWav(sine(1000, 8000, 16)));
  const args = [MAIN, 'spectrum', at('in.wav'), '--csv', '/dev/fd/5'];
  const limit = { timeout: 4000, killSignal: 'SIGKILL' };
  const { status, stderr } = spawnSync(process.execPath, args, limit);
  expect([status, String(stderr)]).toEqual([4, expect.stringMatching(/cannot write \/dev\/fd\/5/)]);
});
