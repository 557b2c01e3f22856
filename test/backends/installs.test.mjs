// Missing and broken libraries, each in a process of its own.
/* eslint-disable @typescript-eslint/no-require-imports -- in functions that a new process runs */
import {
  copyFileSync,
  existsSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { modulePath } from '../../dist/engine/node/load.js';
import { inNewProcess, pretend, runNode } from '../support/process.mjs';
import { has, installWithout, linkFiles, mklRuntime, temporaryFolder } from './support.mjs';

/** Anything that oneMKL printed would spoil the JSON on standard output. */
function tryBackend(name, env) {
  const main = async ({ backends, createPlan, fft }, name) => {
    const status = backends().find((backend) => backend.name === name);
    let sum;
    try {
      sum = fft(Array(1 << 16).fill(1), { backend: name, threads: 2 }).data[0];
    } catch (error) {
      sum = error.code;
    }
    // Another thread's attempt must not run into the locks that a fatal error left held.
    const source = `require('omnifft').backends()`;
    const worker = new (require('node:worker_threads').Worker)(source, { eval: true });
    await require('node:events').once(worker, 'exit');
    createPlan({ shape: 2, effort: 'measure' });
    const maps =
      process.platform === 'linux'
        ? require('node:fs').readFileSync('/proc/self/maps', 'utf8')
        : '';
    return { ...status, sum, runtime: /\/.*libmkl_rt.*/.exec(maps)?.[0] };
  };
  const clean = { LD_LIBRARY_PATH: undefined, MKL_THREADING_LAYER: undefined };
  return inNewProcess(main, { args: [name], env: { ...clean, ...env } });
}

const unavailable = (reason) => ({
  available: false,
  reason: expect.stringMatching(reason),
  sum: 'ERR_FFT_BACKEND_UNAVAILABLE',
});

test('a module that was not built says how to build it', async ({ skip }) => {
  skip(process.platform === 'win32', 'Windows has no modules');
  const result = await tryBackend('fftw', installWithout(/omnifft_/));
  expect(result).toMatchObject(
    unavailable(/not built.*libfftw3-dev.*module\.js'? fftw.*docs\/backends\.md/),
  );
  expect(existsSync(/`node '?(.*?)'? fftw`/.exec(result.reason)[1])).toBe(true);
});

test.for([
  ['win32', 'fftw', /Linux and macOS only.*WSL/],
  ['win32', 'cufft', /Linux with glibc only.*WSL/],
  ['darwin', 'hipfft', /Linux with glibc only; use the backend 'builtin'$/],
  ['darwin', 'mkl', /x86-64 Linux with glibc only/],
])('%s is not told to build %s, which it cannot', async ([platform, name, reason]) => {
  const script = `${pretend({ platform })}
    process.stdout.write(require('./dist/engine/node/unavailable').notBuilt('${name}', 'absent.so'))`;
  expect((await runNode(['-e', script])).stdout).toMatch(reason);
});

describe.runIf(has('fftw') && process.platform === 'linux')('FFTW', () => {
  /** An install whose module asks for another name than it should. */
  function asking(name, instead) {
    const folder = temporaryFolder();
    const env = installWithout(/fftw|mkl/, folder);
    const module = readFileSync(modulePath('fftw'), 'latin1').replaceAll(name, instead);
    writeFileSync(path.join(folder, path.basename(modulePath('fftw'))), module, 'latin1');
    return env;
  }

  test('that is missing says what to install', async () => {
    expect(await tryBackend('fftw', asking('libfftw3f.so', 'libfftw9f.so'))).toMatchObject(
      unavailable(/libfftw9f.*; install FFTW 3\.3\.10/s),
    );
  });

  test('that lacks a function of 3.3.9 is called too old', async () => {
    const result = await tryBackend('fftw', asking('threads_set_callback', 'threads_not_callback'));
    expect(result).toMatchObject(unavailable(/too old: install 3\.3\.10/));
    expect(result.reason).not.toContain('rebuild');
  });
});

describe.runIf(has('mkl'))('oneMKL', () => {
  /** A prefix for MKLROOT, like the real one but for the files that match. */
  function prefixWithout(files) {
    const prefix = temporaryFolder();
    linkFiles(path.dirname(mklRuntime()), path.join(prefix, 'lib'), files);
    return prefix;
  }

  test.for([
    ['the kernels for any CPU', /^libmkl_(def|mc|avx)/, /libmkl_(def|mc|avx)/],
    ['its core', /^libmkl_core/, /libmkl_core/],
    ['its interface layer', /lp64/, /libmkl_intel_lp64/],
    ['its threading layers', /_thread|sequential/, /libmkl_sequential/],
  ])('without %s gives a reason', async ([, files, reason]) => {
    const result = await tryBackend('mkl', { MKLROOT: prefixWithout(files) });
    expect(result).toMatchObject(unavailable(reason));
    expect(result.reason).toMatch(/reinstall oneMKL/);
  });

  test('with a library cut short gives a reason', async () => {
    const prefix = prefixWithout(/^$/);
    const layer = mklRuntime().replace('libmkl_rt', 'libmkl_intel_lp64');
    const copy = path.join(prefix, 'lib', path.basename(layer));
    rmSync(copy);
    copyFileSync(layer, copy);
    truncateSync(copy, 1e6);
    expect(await tryBackend('mkl', { MKLROOT: prefix })).toMatchObject(
      unavailable(/lp64.*cut short/),
    );
  });

  test('without the OpenMP that was asked for gives a reason', async () => {
    const env = { MKLROOT: prefixWithout(/iomp/), MKL_THREADING_LAYER: 'INTEL' };
    expect(await tryBackend('mkl', env)).toMatchObject(
      unavailable(/no OpenMP.*MKL_THREADING_LAYER/),
    );
  });

  test("without Intel's threading runs on another layer", async () => {
    const MKLROOT = prefixWithout(/iomp|intel_thread/);
    expect(await tryBackend('mkl', { MKLROOT })).toMatchObject({ available: true, sum: 1 << 16 });
  });

  test('under its other soname is taken by the twin module', async () => {
    const prefix = prefixWithout(/libmkl_rt/);
    const own = path.basename(mklRuntime());
    const other = own.endsWith('3') ? 'libmkl_rt.so.2' : 'libmkl_rt.so.3';
    const runtime = path.join(prefix, 'lib', other);
    writeFileSync(runtime, readFileSync(mklRuntime(), 'latin1').replaceAll(own, other), 'latin1');
    const result = await tryBackend('mkl', { MKLROOT: prefix });
    expect(result).toMatchObject({ available: true, sum: 1 << 16, runtime });
  });
});
