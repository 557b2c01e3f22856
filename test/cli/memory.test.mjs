import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runNode } from '../support/process.mjs';
import { MAIN, sine, temporaryFolder } from './fixtures.mjs';

const VALUES = sine(50, 1000, 500_000).map((value) => value.toFixed(4));

const inSmallHeap = (...args) => runNode(['--max-old-space-size=32', MAIN, 'spectrum', ...args]);

test('the rows of a long log take no room on the heap', { timeout: 60_000 }, async () => {
  const at = temporaryFolder();
  writeFileSync(at('in'), `time_ms,v\r\n${VALUES.map((v, i) => `${i},${v}\r\n`).join('')}`);
  const { stdout } = await inSmallHeap(at('in'), '--json');
  const { samples, peaks } = JSON.parse(stdout);
  expect([samples, peaks[0].frequency]).toEqual([500_000, 50]);
});

test('nor do the cells of one long row', async () => {
  const at = temporaryFolder();
  writeFileSync(at('in'), VALUES.join());
  const { stdout } = await inSmallHeap(at('in'), '--rate', '1k', '--json');
  const { samples, peaks } = JSON.parse(stdout);
  expect([samples, peaks[0].frequency]).toEqual([500_000, 50]);
});
