import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import * as rolldown from 'rolldown';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { cureForLoad } from '../../dist/engine/node/cures.js';
import { addonPath } from '../../dist/engine/node/load.js';
import { applicationFolder, emptyFolder } from '../support/application.mjs';
import { pretend, root, runNode } from '../support/process.mjs';
import { hasWasm } from '../support/wasm.mjs';

const PLATFORM = `${process.platform}-${process.arch}`;
const PROGRAM = `
  const { fft } = require('omnifft');
  try {
    console.log(JSON.stringify({ result: [...fft([1, 1]).data] }));
  } catch ({ code, message }) {
    console.log(JSON.stringify({ code, message }));
  }`;
const WORKS = { result: [2, 0, 0, 0] };
const onWindows = process.platform === 'win32';
const onGlibc = Boolean(process.report.getReport().header.glibcVersionRuntime);

async function outcome(args, { cwd, env } = {}) {
  const run = await runNode(args, {
    cwd,
    env: { OMNIFFT_ADDON: '', PREBUILDS_ONLY: '', OMNIFFT_HOST: 'native', ...env },
  });
  expect(run.stderr).toBe('');
  return JSON.parse(run.stdout);
}

function expectFailure({ code, message }, ...phrases) {
  expect(code).toBe('ERR_FFT_BACKEND_UNAVAILABLE');
  for (const phrase of [PLATFORM, ...phrases]) expect(message).toContain(phrase);
}

/** Puts the core, or the given text, into this platform's prebuilds under each name. */
function addPrebuilds(folder, files) {
  const prebuilds = path.join(folder, 'prebuilds', PLATFORM);
  mkdirSync(prebuilds, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    if (text) writeFileSync(path.join(prebuilds, name), text);
    else cpSync(addonPath(), path.join(prebuilds, name));
  }
}

/** An application with a copy of the package that has just these binaries. */
function installed(files) {
  const cwd = emptyFolder(afterAll);
  const home = path.join(cwd, 'node_modules/omnifft');
  for (const part of ['dist', 'package.json', 'scripts/build/module.js']) {
    const filter = (file) => !file.endsWith('.d.ts');
    cpSync(path.join(root, part), path.join(home, part), { recursive: true, filter });
  }
  addPrebuilds(home, files);
  return { cwd, home };
}

describe('an installed package', () => {
  const empty = installed({});
  const damaged = installed({ 'omnifft.node': 'not a binary' });
  const both = installed({ 'omnifft.node': 'not a binary' });
  const run = (cwd, env) => outcome(['-e', PROGRAM], { cwd, env });

  test('without a binary says where it looked and how to build one', async () => {
    const cure = onWindows ? 'git URL' : `${empty.home}/scripts/build/module.js core`;
    expectFailure(await run(empty.cwd), empty.home, 'prebuilds', cure);
  });

  test('on Windows is not sent to the script that needs CMake', async () => {
    const failure = await outcome(['-e', pretend({ platform: 'win32' }) + PROGRAM], empty);
    expect(failure.message).toMatch(/git URL.*Visual Studio/);
    expect(failure.message).not.toContain('module.js');
  });

  test('on a 32-bit Node is told to use another', async () => {
    const failure = await outcome(['-e', pretend({ arch: 'ia32' }) + PROGRAM], empty);
    expect(failure.message).toContain('64-bit');
  });

  test('takes a local build first, unless told not to', async () => {
    cpSync(addonPath(), path.join(both.home, 'build/Release/omnifft.node'));
    expect(await run(both.cwd)).toEqual(WORKS);
    expectFailure(await run(both.cwd, { PREBUILDS_ONLY: '1' }), 'afresh');
  });

  test('looks first in the folder that OMNIFFT_PREBUILD names', async () => {
    const OMNIFFT_PREBUILD = emptyFolder(onTestFinished);
    addPrebuilds(OMNIFFT_PREBUILD, { 'omnifft.node': null });
    expect(await run(damaged.cwd, { OMNIFFT_PREBUILD })).toEqual(WORKS);
  });

  test('with a damaged binary names it', async () => {
    expectFailure(await run(damaged.cwd), path.join(damaged.home, 'prebuilds'), 'afresh');
  });

  test('takes OMNIFFT_ADDON before its own binary', async () => {
    expect(await run(damaged.cwd, { OMNIFFT_ADDON: addonPath() })).toEqual(WORKS);
  });

  test('does not fall back from a wrong OMNIFFT_ADDON', async () => {
    const failure = await run(root, { OMNIFFT_ADDON: 'absent.node' });
    expectFailure(failure, path.join(root, 'absent.node'), 'from OMNIFFT_ADDON', 'no such file');
  });

  test('does not advise a reinstall that OMNIFFT_ADDON would hide', async () => {
    const OMNIFFT_ADDON = path.join(damaged.home, 'prebuilds', PLATFORM, 'omnifft.node');
    expectFailure(await run(root, { OMNIFFT_ADDON }), 'correct OMNIFFT_ADDON');
  });

  test('names the flag that forbids addons', async () => {
    const env = { OMNIFFT_ADDON: addonPath() };
    expectFailure(await outcome(['--no-addons', '-e', PROGRAM], { cwd: root, env }), '--no-addons');
  });
});

describe.runIf(hasWasm)('the host', () => {
  const empty = installed({});
  const damaged = installed({ 'omnifft.node': 'not a binary' });
  const REPORT = `
    const { fft, info } = require('omnifft');
    try {
      console.log(fft([1, 1]).data[0], require('omnifft/signal').convolve([2], [3]).data[0], info().host);
    } catch ({ code }) {
      console.log(code);
    }`;
  const run = (cwd, env, ...flags) =>
    runNode([...flags, '-e', REPORT], {
      cwd,
      env: { OMNIFFT_ADDON: '', OMNIFFT_HOST: '', ...env },
    });
  const permissions =
    Number.parseInt(process.versions.node) < 22 ? '--experimental-permission' : '--permission';
  const UNAVAILABLE = 'ERR_FFT_BACKEND_UNAVAILABLE';

  test.for([
    ['is the addon, if it loads', '2 6 native', root],
    ['is WebAssembly with no binary', '2 6 wasm', empty.cwd],
    ['is WebAssembly with addons forbidden', '2 6 wasm', root, {}, '--no-addons'],
    [
      'is WebAssembly under permissions',
      '2 6 wasm',
      root,
      {},
      '--no-warnings',
      permissions,
      `--allow-fs-read=${root}`,
    ],
    [
      'is WebAssembly on request',
      '2 6 wasm',
      root,
      { OMNIFFT_HOST: 'wasm', OMNIFFT_ADDON: 'absent' },
    ],
    ['is not, if the addon was asked for', UNAVAILABLE, empty.cwd, { OMNIFFT_HOST: 'native' }],
    ['is not, if an addon was named', UNAVAILABLE, root, { OMNIFFT_ADDON: 'absent' }],
    ['must be one of the two', 'ERR_FFT_INVALID', root, { OMNIFFT_HOST: 'gpu' }],
  ])('%s', async ([, printed, ...how]) => {
    expect(await run(...how)).toEqual({ status: 0, stdout: `${printed}\n`, stderr: '' });
  });

  test('is WebAssembly if the binary is damaged, with one warning that has the cure', async () => {
    const { stdout, stderr } = await run(damaged.cwd);
    expect(stdout).toBe('2 6 wasm\n');
    expect(stderr.match(/OMNIFFT_WASM_FALLBACK/g)).toHaveLength(1);
    expect(stderr).toMatch(/omnifft\.node: .*afresh.*WebAssembly/s);
  });

  test("fails with the addon's error where there is no WebAssembly either", async () => {
    const script = `delete globalThis.WebAssembly; ${PROGRAM}`;
    expectFailure(
      await outcome(['-e', script], { ...empty, env: { OMNIFFT_HOST: '' } }),
      'prebuilds',
    );
  });
});

test.for([
  ['Requires ffi access to "/a/omnifft.node"', '--allow-ffi'],
  ['mapping process and mapped file (non-platform) have different Team IDs', 'codesign'],
  ['not valid for use in process: library load disallowed by system policy', 'xattr'],
  ['An Application Control policy has blocked this file.', 'security settings'],
  ['cannot open shared object file: Permission denied', 'right to read'],
  ['failed to map segment from shared object', 'noexec'],
  ["libc.so.6: version `GLIBC_2.28' not found", 'newer C'],
  ['/app/resources/app.asar/node_modules/omnifft: Not a directory', 'unpack'],
])('the cure for "%s"', ([message, cure]) => expect(cureForLoad({ message })).toContain(cure));

describe.runIf(onGlibc)('the C library', () => {
  const AS_MUSL = `
    const fs = require('node:fs'), read = fs.readFileSync;
    fs.readFileSync = (file, ...rest) =>
      file === '/proc/self/maps' ? '7f-80 r-xp 0 0:1 2 /lib/ld-musl-x86_64.so.1\\n' : read(file, ...rest);`;
  const both = installed({ 'omnifft.glibc.node': null, 'omnifft.musl.node': 'for musl' });
  const glibcOnly = installed({ 'omnifft.glibc.node': null });

  test('is that of the process, whatever the system looks like', async () => {
    expect(await outcome(['-e', PROGRAM], { ...both, env: { LIBC: 'musl' } })).toEqual(WORKS);
    expectFailure(await outcome(['-e', AS_MUSL + PROGRAM], both), 'musl,', 'omnifft.musl.node');
  });

  test('keeps a glibc binary from being loaded on musl', async () => {
    const args = ['-e', AS_MUSL + PROGRAM];
    expectFailure(await outcome(args, glibcOnly), 'musl,', 'has a binary for this platform');
    const env = { OMNIFFT_ADDON: addonPath() };
    expectFailure(await outcome(args, { ...glibcOnly, env }), 'built for glibc');
  });
});

const BUNDLERS = {
  rolldown: (input, file, format) =>
    rolldown.build({ input, platform: 'node', output: { file, format, codeSplitting: false } }),
  esbuild: (input, outfile, format) =>
    esbuild.build({
      entryPoints: [input],
      bundle: true,
      platform: 'node',
      outfile,
      format,
      logLevel: 'error',
    }),
};
const bundlings = Object.keys(BUNDLERS).flatMap((name) => [
  [name, 'cjs'],
  [name, 'esm'],
]);

describe.for(bundlings)('a bundle by %s in %s format', ([bundler, format]) => {
  const application = applicationFolder(afterAll);
  const [bare, withPrebuilds, withStranger] = [0, 1, 2].map(() => emptyFolder(afterAll));
  const beside = installed({ 'omnifft.node': null }).cwd;
  addPrebuilds(withPrebuilds, { 'omnifft.node': null });
  addPrebuilds(withStranger, { 'other.node': 'another addon' });

  async function runBundle(folder, env, program = PROGRAM) {
    const input = path.join(application, 'main.cjs');
    const file = path.join(folder, format === 'esm' ? 'main.mjs' : 'main.cjs');
    writeFileSync(input, program);
    await BUNDLERS[bundler](input, file, format);
    return outcome([file], { env });
  }

  test('finds the package in a node_modules above it', async () => {
    expect(await runBundle(path.join(beside, 'out'))).toEqual(WORKS);
  });

  test('finds prebuilds that were copied beside it', async () => {
    expect(await runBundle(withPrebuilds)).toEqual(WORKS);
  });

  test('takes OMNIFFT_ADDON', async () => {
    expect(await runBundle(bare, { OMNIFFT_ADDON: addonPath() })).toEqual(WORKS);
  });

  test('holds one copy, however it is asked for', async () => {
    const program = `
      const { NdArray, planCache } = require('omnifft');
      import('omnifft/promises').then(async ({ fft }) => {
        const isSame = (await fft([1, 1])) instanceof NdArray;
        console.log(JSON.stringify([isSame, planCache.stats().entries]));
      });`;
    expect(await runBundle(withPrebuilds, {}, program)).toEqual([true, 1]);
  });

  test.runIf(hasWasm)('otherwise runs as WebAssembly', async () => {
    expect(await runBundle(bare, { OMNIFFT_HOST: '' })).toEqual(WORKS);
  });

  test('or, if the addon is required, says to mark the package external', async () => {
    expectFailure(await runBundle(withStranger), withStranger, 'external', 'OMNIFFT_ADDON');
  });
});
