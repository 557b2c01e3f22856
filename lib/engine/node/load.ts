// Finds and loads the core addon, and says where the optional modules lie.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fftError } from '../../errors';
import type { Addon } from '../types';
import { cureForLoad, cureForSearch, rebuild } from './cures';
import { libc } from './libc';
import { packageRoots } from './roots';

let resolved: string | undefined;

/** Where the core addon is. Throws if there is none for this platform. */
export function addonPath(): string {
  const override = process.env.OMNIFFT_ADDON;
  return (resolved ??= override ? path.resolve(override) : search());
}

/** Where the optional module of a backend, or of MPI, would be. */
export function modulePath(name: string): string {
  const core = addonPath();
  // The prebuilds for glibc and for musl share a folder, but cannot share modules.
  const tag = core.endsWith('.musl.node') ? '.musl' : '';
  return path.join(path.dirname(core), `omnifft_${name}${tag}.so`);
}

/** Whether a file was found, once `loadAddon` has been tried. */
export function hasAddon(): boolean {
  return resolved !== undefined;
}

export function loadAddon(): Addon {
  const file = addonPath();
  const tried = process.env.OMNIFFT_ADDON ? `${file} (from OMNIFFT_ADDON)` : file;
  if (!existsSync(file)) {
    throw failure([`${tried}: there is no such file`], 'correct OMNIFFT_ADDON, or unset it');
  }
  // musl's loader accepts a glibc binary, which may then crash where nothing can catch it.
  if (libc() === 'musl' && readFileSync(file).includes('libc.so.6\0')) {
    const cure = `install omnifft on this system instead of copying it here, or ${rebuild()}`;
    throw failure([`${tried}: it was built for glibc`], cure);
  }
  const addon = { exports: {} };
  const name = path.toNamespacedPath(file);
  try {
    process.dlopen(addon, name);
  } catch (cause) {
    // Each system's loader names the file in its own way.
    const { message } = cause as Error;
    const reason = message.replace(`${file}: `, '').replace(`\r\n${name}`, '').replace(/\.$/, '');
    throw failure([`${tried}: ${reason}`], cureForLoad(cause as Error), { cause });
  }
  if (!('buildInfo' in addon.exports)) {
    throw failure([`${tried}: it is some other addon`], "point OMNIFFT_ADDON at omnifft's own");
  }
  return addon.exports as Addon;
}

function search(): string {
  const tried = new Set<string>();
  for (const root of packageRoots()) {
    const file = binaryUnder(root);
    if (file) return file;
    tried.add(root);
  }
  const roots = [...tried];
  const reason = 'neither build/Release nor prebuilds has a binary for this platform';
  const attempts = roots.map((root) => `${root}: ${reason}`);
  throw failure(attempts, cureForSearch(roots));
}

/** A local build comes before a prebuilt one, unless PREBUILDS_ONLY is set. */
function binaryUnder(root: string): string | undefined {
  const local = process.env.PREBUILDS_ONLY ? [] : ['build/Release', 'build/Debug'];
  const prebuilds = `prebuilds/${process.platform}-${process.arch}`;
  return [
    ...local.map((folder) => `${folder}/omnifft.node`),
    ...(process.platform === 'linux' ? [`${prebuilds}/omnifft.${libc()}.node`] : []),
    `${prebuilds}/omnifft.node`,
  ]
    .map((file) => path.join(root, file))
    .find((file) => existsSync(file));
}

function failure(attempts: string[], cure: string, options?: ErrorOptions): Error {
  const platform = [`${process.platform}-${process.arch}`, libc(), `Node ${process.versions.node}`];
  const lines = [
    `omnifft's native addon did not load (${platform.filter(Boolean).join(', ')}).`,
    ...attempts.map((attempt) => `Tried ${attempt}.`),
    `To fix it, ${cure}. See docs/install.md.`,
  ];
  return fftError('ERR_FFT_BACKEND_UNAVAILABLE', lines.join('\n'), options);
}
