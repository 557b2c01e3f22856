import * as fs from 'node:fs';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { withOutputs } from '../../dist/cli/output.js';
import { linearTicks, logTicks } from '../../dist/cli/plot/scale.js';
import { svgDocument } from '../../dist/cli/plot/svg.js';
import { Progress } from '../../dist/cli/progress.js';
import { csvLine } from '../../dist/io/csv.js';
import { temporaryFolder } from './fixtures.mjs';

const writeOutput = (path, text, inputs = []) =>
  withOutputs(inputs, (open) => open(path).write(text));

describe('output files', () => {
  let at;
  beforeEach(() => {
    at = temporaryFolder();
    fs.writeFileSync(at('in'), 'input', { mode: 0o600 });
  });

  test('appear together, or not at all', async () => {
    const work = async (open) => {
      await open(at('a')).write('a');
      expect(fs.existsSync(at('a'))).toBe(false);
      await open(at('in')).write('b');
      open(at('./a'));
    };
    await expect(withOutputs([], work)).rejects.toThrow(/two outputs go to/);
    expect(fs.readdirSync(at())).toEqual(['in']);
    expect(fs.readFileSync(at('in'), 'utf8')).toBe('input');
    expect(process.listenerCount('SIGHUP')).toBe(0);
  });

  test('are not folders', async () => {
    for (const path of ['', at(), `${at('new')}/`]) {
      await expect(writeOutput(path, '')).rejects.toThrow(/expected the name of a file/);
    }
  });

  test.skipIf(process.platform === 'win32')('never replace an input, under any name', async () => {
    fs.symlinkSync('in', at('soft'));
    fs.linkSync(at('in'), at('hard'));
    fs.symlinkSync('.', at('folder'));
    for (const name of ['in', 'soft', 'hard', 'folder/in']) {
      await expect(writeOutput(at(name), '', [at('in')])).rejects.toThrow(/is the input file/);
      await expect(writeOutput(at('in'), '', [at(name)])).rejects.toThrow(/is the input file/);
    }
    expect(fs.readFileSync(at('in'), 'utf8')).toBe('input');
  });

  test.skipIf(process.platform === 'win32')('keep links and permissions', async () => {
    fs.symlinkSync('in', at('soft'));
    fs.symlinkSync('new', at('dangling'));
    for (const name of ['soft', 'dangling']) await writeOutput(at(name), name);
    expect(fs.readFileSync(at('in'), 'utf8')).toBe('soft');
    expect(fs.readFileSync(at('new'), 'utf8')).toBe('dangling');
    expect(fs.statSync(at('in')).mode & 0o777).toBe(0o600);
    fs.chmodSync(at('in'), 0o666);
    await writeOutput(at('in'), '');
    expect(fs.statSync(at('in')).mode & 0o777).toBe(0o666);
  });
});

test('CSV keeps names from being formulas, and numbers as they are', () => {
  const cells = [-1.5, 'a-b', '=A1', ' +1', '@x', '-2', 'a,"b"', 'a;=1'];
  expect(csvLine(cells)).toBe(`-1.5,a-b,'=A1,' +1,'@x,'-2,"a,""b""","a;'=1"\n`);
});

test('SVG holds nothing that XML forbids', () => {
  const svg = svgDocument({ width: 800, height: 1, title: ']]>\x1b\ud800😀' }, []);
  expect(svg).toContain('<title>]]&#62;\ufffd\ufffd😀</title>');
});

test('ticks are round numbers', () => {
  expect(linearTicks(-85, -5, 5)).toEqual([-80, -60, -40, -20]);
  expect(logTicks(15, 1000, 8)).toEqual([20, 50, 100, 200, 500, 1000]);
  expect(logTicks(1, 1e8, 4)).toEqual([1, 1e2, 1e4, 1e6, 1e8]);
});

test.each([
  [true, ['\r\x1b[KWork ██████░░░░░░░░░░░░░░░░░░  25%  0:30 left', '\r\x1b[K']],
  [false, []],
])('a progress bar is drawn only on a terminal: %s', (isTTY, expected) => {
  vi.useFakeTimers().stubEnv('TERM', 'xterm');
  onTestFinished(() => vi.useRealTimers().unstubAllEnvs());
  const written = [];
  const progress = new Progress('Work', 4, { isTTY, write: (text) => written.push(text) });
  progress.update(0);
  vi.advanceTimersByTime(10_000);
  progress.update(1);
  progress.update(2);
  progress.clear();
  expect(written).toEqual(expected);
});
