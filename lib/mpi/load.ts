// Chooses, of the modules beside the core, the one whose MPI goes with the launcher.
import { existsSync, readFileSync } from 'node:fs';
import { fftError, isFftError } from '../errors';
import { addon } from '../engine';
import { buildCommand } from '../engine/node/cures';
import { modulePath } from '../engine/node/load';
import type { Family, Launcher } from './launcher';

const DEBIAN: Record<Family, { packages: string; launcher: string }> = {
  'Open MPI': { packages: 'openmpi-bin libopenmpi-dev', launcher: 'mpirun.openmpi' },
  MPICH: { packages: 'mpich libmpich-dev', launcher: 'mpirun.mpich' },
};

interface Module {
  file: string;
  family: Family;
}

/** It is told from the file, because merely loading an MPI leaves its mark on the process. */
export function findModules(): Module[] {
  const files = ['mpi', 'mpi_twin'].map(modulePath).filter((file) => existsSync(file));
  return files.map((file) => ({
    file,
    family: readFileSync(file).includes('ompi_mpi_comm_world') ? 'Open MPI' : 'MPICH',
  }));
}

export function loadModule(launcher: Launcher | undefined): unknown {
  addon('MPI');
  if (process.platform === 'win32') {
    const reason = 'the MPI module is for Linux and macOS only; run Node under WSL';
    throw fftError('ERR_FFT_BACKEND_UNAVAILABLE', reason);
  }
  const modules = findModules();
  const family = launcher?.family;
  const own = modules.filter((module) => module.family === family);
  const others = modules.filter((module) => module.family !== family);
  const failures: Error[] = [];
  for (const module of launcher?.isExclusive ? own : [...own, ...others]) {
    try {
      return load(module);
    } catch (error) {
      failures.push(error as Error);
    }
  }

  const wanted = family ?? 'Open MPI';
  const install = `install ${wanted} (on Debian and Ubuntu: apt install ${DEBIAN[wanted].packages})`;
  const build = `build the module with ${buildCommand('mpi')}`;
  const causes = failures.map(({ message }) => message).join('; ');
  const [problem, cure] =
    failures.length > 0
      ? [
          `${family ?? 'MPI'} did not load: ${causes}`,
          `${install} or put its libraries on LD_LIBRARY_PATH; for another MPI, ${build}`,
        ]
      : [
          `this build of omnifft has no ${family ?? 'MPI'} module (beside ${modulePath('mpi')})`,
          `${install}, then ${build}`,
        ];
  const parts = [problem, cure];
  if (launcher?.isExclusive) {
    parts[0] = `${launcher.name} started this process, but ${problem}`;
    const [other] = others.map((module) => module.family);
    if (other) parts.push(`or start the job with ${other}'s launcher (${DEBIAN[other].launcher})`);
  }
  const options = failures.length > 0 ? { cause: failures[0] } : undefined;
  throw fftError('ERR_FFT_BACKEND_UNAVAILABLE', parts.join('; '), options);
}

function load({ file, family }: Module): unknown {
  // UCX, on which an MPI may be built, would take over SIGSEGV, and WebAssembly's bounds checks
  // depend on Node's handler.
  process.env.UCX_ERROR_SIGNALS ??= '';
  if (family === 'MPICH') {
    // As it loads, UCX also patches and tries out mmap and brk, under Node's running threads. On
    // UCX 1.13, about one job in 30 then crashed.
    process.env.UCX_MEM_EVENTS ??= 'no';
    preferStandardName();
  }
  const module = { exports: {} };
  process.dlopen(module, file);
  return module.exports;
}

/** If the loader finds a libmpi.so.12, the user has put it there. See cmake/modules/mpi.cmake. */
function preferStandardName(): void {
  try {
    addon().preloadLibrary(modulePath('mpi_alias'), false);
  } catch (error) {
    if (!isFftError(error)) throw error;
  }
}
