import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { addonPath } from '../../dist/engine/node/load.js';
import { availableBackends } from '../support/backends.mjs';

export const has = (...names) => names.every((name) => availableBackends.includes(name));

/** A folder that lasts as long as the test. */
export function temporaryFolder(onFinished = onTestFinished) {
  const folder = mkdtempSync(path.join(tmpdir(), 'omnifft-'));
  onFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

// On Windows a link to a file takes an administrator.
const link = process.platform === 'win32' ? copyIfFile : symlinkSync;

function copyIfFile(from, to) {
  if (statSync(from).isFile()) copyFileSync(from, to);
}

/** Links each file of one folder into another, unless its name matches `without`. */
export function linkFiles(from, to, without) {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from).filter((file) => !without.test(file))) {
    link(path.join(from, name), path.join(to, name));
  }
}

/** The environment of an install that lacks some modules. */
export function installWithout(modules, folder = temporaryFolder()) {
  linkFiles(path.dirname(addonPath()), folder, modules);
  return { OMNIFFT_ADDON: path.join(folder, path.basename(addonPath())) };
}

/** The libmkl_rt that this process has loaded. */
export function mklRuntime() {
  return /\/.*libmkl_rt\.so.*/.exec(readFileSync('/proc/self/maps', 'utf8'))[0];
}
