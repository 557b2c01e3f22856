import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { addonPath } from '../../dist/engine/node/load.js';
import { runNode } from '../support/process.mjs';

test('the addon stays in memory when the only worker that loaded it ends', async () => {
  const outcome = await runNode(['test/package/only-in-worker.js']);
  expect(outcome).toEqual({ status: 0, stdout: 'passed\n', stderr: '' });
});

test('with no help from the linker, which macOS and Windows would not give', ({ skip }) => {
  const { status, stdout } = spawnSync('readelf', ['--dynamic', addonPath()], { encoding: 'utf8' });
  skip(status !== 0, 'there is no readelf, or the addon is not ELF');
  expect(stdout).toContain('NEEDED');
  expect(stdout).not.toContain('NODELETE');
});
