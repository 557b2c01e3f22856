// Why a backend cannot be used, and what to do about it.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { VendorName } from '../types';
import { buildCommand } from './cures';
import { libc } from './libc';

interface Advice {
  /** Where there is such a backend, in words and as a pattern of `platform-arch-libc`. */
  systems: [words: string, pattern: RegExp];
  /** What building the module needs. */
  sdk: string;
  /** What to do if the vendor's library is not found. */
  install: string;
  /** What to do if it lacks a function that the module calls. Rebuilding would not add that. */
  upgrade: string;
  /** What to do if it is found but does not start, where its own message does not say. */
  repair?: string;
  page: string;
}

const LINUX_WITH_GLIBC: Advice['systems'] = ['Linux with glibc', /^linux-.*-glibc/];

const ADVICE: Record<VendorName, Advice> = {
  fftw: {
    systems: ['Linux and macOS', /^(?!win32)/],
    sdk:
      'FFTW 3.3.10 or later with its headers (`apt install libfftw3-dev`, `apk add fftw-dev`, ' +
      '`brew install fftw`)',
    install:
      'install FFTW 3.3.10 or later (`apt install libfftw3-double3 libfftw3-single3`, ' +
      '`apk add fftw`, `brew install fftw`)',
    upgrade:
      'this FFTW is too old: install 3.3.10 or later, which Debian 12, Ubuntu 24.04 and ' +
      'conda-forge have, and put its folder first on LD_LIBRARY_PATH',
    page: 'docs/backends.md',
  },
  mkl: {
    systems: ['x86-64 Linux with glibc', /^linux-x64-glibc/],
    sdk: 'oneMKL with its headers (`pip install mkl-devel`)',
    install: 'install oneMKL (`pip install mkl`) and set MKLROOT to the folder above its lib/',
    upgrade: 'this oneMKL is too old: `pip install --upgrade mkl`, and set MKLROOT to that one',
    repair: 'reinstall oneMKL, or set MKLROOT to a complete one',
    page: 'docs/backends.md',
  },
  cufft: {
    systems: LINUX_WITH_GLIBC,
    sdk: 'the CUDA toolkit',
    install: 'install the CUDA runtime and cuFFT, and add their folder to LD_LIBRARY_PATH',
    upgrade: 'this CUDA is too old: install a later one, and put it first on LD_LIBRARY_PATH',
    page: 'docs/gpu.md',
  },
  hipfft: {
    systems: LINUX_WITH_GLIBC,
    sdk: 'ROCm with hipFFT',
    install: 'install ROCm with hipFFT, and add its lib folder to LD_LIBRARY_PATH',
    upgrade: 'this ROCm is too old: install a later one, and put it first on LD_LIBRARY_PATH',
    page: 'docs/gpu.md',
  },
};

/** By the words of glibc's, musl's and macOS's loaders. */
const MISSING_LIBRARY = /cannot open shared object|Error loading shared library|Library not loaded/;
const MISSING_FUNCTION =
  /(undefined symbol:|Symbol not found:|relocating .*:) _?(fftw|Dfti|MKL_|cuda|cufft|hip)/;
const MISMATCH = /undefined symbol|[Ss]ymbol not found|version `.*' not found|another version/;

function buildModule(name: VendorName, file: string): string {
  const inCheckout = existsSync(path.join(file, '../../../lib/plan'));
  // That build's modules go to build/Release, where a prebuilt core does not look.
  return inCheckout && path.basename(path.dirname(file)) === 'Release'
    ? '`npm run build:full`'
    : buildCommand(name);
}

export function notBuilt(name: VendorName, file: string): string {
  const { systems, sdk, page } = ADVICE[name];
  if (!systems[1].test(`${process.platform}-${process.arch}-${libc()}`)) {
    const instead = process.platform === 'win32' ? ', or run Node under WSL' : '';
    return `it is for ${systems[0]} only; use the backend 'builtin'${instead}`;
  }
  const cure = `install ${sdk}, then run ${buildModule(name, file)}`;
  return `its module is not built (${file}); ${cure}; see ${page}`;
}

/** `cause` is the message of the system's loader, or of the module itself. */
export function notOpened(name: VendorName, file: string, cause: string): string {
  return [cause, cureFor(name, file, cause), `see ${ADVICE[name].page}`].filter(Boolean).join('; ');
}

function cureFor(name: VendorName, file: string, cause: string): string | undefined {
  const { install, upgrade, repair } = ADVICE[name];
  if (repair && /oneMKL|OpenMP|cut short/.test(cause)) return repair;
  if (MISSING_LIBRARY.test(cause)) return install;
  if (MISSING_FUNCTION.test(cause)) return upgrade;
  return MISMATCH.test(cause) ? `rebuild its module with ${buildModule(name, file)}` : undefined;
}
