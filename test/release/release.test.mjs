// A program written against a release keeps working: each file here lists what one of them offers.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { emptyFolder } from '../support/application.mjs';
import { inNewProcess, root } from '../support/process.mjs';
import { surface } from './surface.mjs';

const folder = path.join(root, 'test/release');
const releases = readdirSync(folder).filter((file) => file.endsWith('.json'));

test.for(releases)('every export, member, option, flag and field of %s is still there', (file) => {
  const now = surface();
  const released = Object.entries(JSON.parse(readFileSync(path.join(folder, file), 'utf8')));
  const lost = released.flatMap(([subject, names]) => {
    if (!(subject in now)) return [subject];
    const kept = new Set(['', ...now[subject].split(' ')]);
    return names.split(' ').flatMap((name) => (kept.has(name) ? [] : `${subject}: ${name}`));
  });
  expect(released.length).toBeGreaterThan(100);
  expect(lost).toEqual([]);
});

test.for(['OMNIFFT_ADDON', 'OMNIFFT_BACKEND', 'OMNIFFT_ISA', 'OMNIFFT_WISDOM'])(
  '%s is still read',
  async (name) => {
    const file = path.join(emptyFolder(onTestFinished), 'nonsense');
    writeFileSync(file, 'nonsense');
    const complaint = ({ fft }) =>
      new Promise((resolve) => {
        process.on('warning', ({ message }) => resolve(message));
        try {
          fft([1, 2]);
        } catch ({ message }) {
          resolve(message);
        }
      });
    expect(await inNewProcess(complaint, { env: { [name]: file } })).toContain(name);
  },
);
