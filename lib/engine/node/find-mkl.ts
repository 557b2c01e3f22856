// Pairs the host's oneMKL with the module that was linked for its soname.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { isFftError } from '../../errors';
import type { Addon } from '../types';
import { modulePath } from './load';

/** Where installers put oneMKL without telling the system's loader. */
function usualPrefixes(): (string | undefined)[] {
  const { VIRTUAL_ENV, CONDA_PREFIX, HOME } = process.env;
  const user = HOME && path.join(HOME, '.local');
  return [VIRTUAL_ENV, CONDA_PREFIX, user, '/usr/local', '/opt/intel/oneapi/mkl/latest'];
}

/**
 * Loads libmkl_rt from MKLROOT, the loader's path or a usual prefix, and returns the module that
 * goes with it. If there is none, opening the module that is returned will say so.
 */
export function findMkl(addon: Addon): string {
  const modules = [modulePath('mkl'), modulePath('mkl_twin')].filter((file) => existsSync(file));
  return (
    loadFrom(addon, [process.env.MKLROOT], modules) ??
    modules.find((file) => loads(addon, file)) ??
    loadFrom(addon, usualPrefixes(), modules) ??
    modules[0]
  );
}

function loadFrom(
  addon: Addon,
  prefixes: (string | undefined)[],
  modules: string[],
): string | undefined {
  const folders = prefixes.flatMap((prefix) =>
    prefix ? [path.resolve(prefix, 'lib'), path.resolve(prefix, 'lib/intel64')] : [],
  );
  for (const folder of folders.filter((candidate) => existsSync(candidate))) {
    for (const file of modules) {
      const soname = /libmkl_rt\.so[.\d]*/.exec(readFileSync(file, 'latin1'))?.[0];
      if (!soname || !existsSync(path.join(folder, soname))) continue;
      addon.preloadLibrary(path.join(folder, soname), false);
      return file;
    }
  }
  return undefined;
}

function loads(addon: Addon, file: string): boolean {
  try {
    addon.preloadLibrary(file, false);
    return true;
  } catch (error) {
    if (isFftError(error)) return false;
    throw error;
  }
}
