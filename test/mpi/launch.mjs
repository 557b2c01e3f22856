// Starts MPI jobs that stay on this machine: loopback only, and no probing for a fabric.
import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { findModules } from '../../dist/mpi/load.js';
import { root } from '../support/process.mjs';

export const TIMEOUT_SECONDS = 100;

/** Either may be the machine's `mpirun`. Debian also gives each a name of its own. */
const KINDS = {
  'Open MPI': { suffix: 'openmpi', banner: /Open MPI|OpenRTE/, requirement: 'mpi' },
  MPICH: { suffix: 'mpich', banner: /HYDRA/, requirement: 'mpich' },
};
export const FAMILIES = Object.keys(KINDS);

/** For both MPIs. `transport` is 'vader' (shared memory) or 'tcp', over the interface `device`. */
export function loopbackEnvironment(transport = 'vader', device = 'lo') {
  return {
    OMPI_ALLOW_RUN_AS_ROOT: '1',
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
    OMPI_MCA_plm: 'isolated',
    OMPI_MCA_pml: 'ob1',
    OMPI_MCA_osc: 'sm',
    OMPI_MCA_btl: `self,${transport}`,
    OMPI_MCA_oob_tcp_if_include: device,
    OMPI_MCA_btl_tcp_if_include: device,
    UCX_TLS: transport === 'tcp' ? 'self,tcp' : 'self,sm',
    ...(transport === 'tcp' && { UCX_NET_DEVICES: device, MPIR_CVAR_NOLOCAL: '1' }),
    FI_PROVIDER: 'tcp',
    FI_TCP_IFACE: device,
  };
}

const launchers = new Map();

/** The command of this MPI's launcher, if it is on PATH. */
export function launcherOf(family) {
  const { suffix, banner } = KINDS[family];
  const fits = (command) =>
    banner.test(spawnSync(command, ['--version'], { encoding: 'utf8', timeout: 60_000 }).stdout);
  if (!launchers.has(family)) launchers.set(family, [`mpirun.${suffix}`, 'mpirun'].find(fits));
  return launchers.get(family);
}

/** Why this MPI cannot run here, or undefined if it can. */
export function whyNoMpi(family = 'Open MPI') {
  if (!findModules().some((module) => module.family === family)) {
    return `the module for ${family} is not built (npm run build:full)`;
  }
  return launcherOf(family) ? undefined : `${family}'s mpirun is not on PATH`;
}

const isRequired = (name) => process.env.OMNIFFT_TEST_REQUIRE?.split(',').includes(name);

/** To keep `npm test` short, MPICH gets only a sample of the jobs unless it is required. */
export const getsEveryJob = (family) => family === 'Open MPI' || isRequired('mpich');

/** Says why tests are skipped, unless OMNIFFT_TEST_REQUIRE lists `requirement`: then it throws. */
export function excuse(what, reason, requirement) {
  if (!reason) return false;
  if (isRequired(requirement)) throw new Error(`Required, but not possible: ${what}: ${reason}`);
  process.stderr.write(`Skipping ${what}: ${reason}\n`);
  return true;
}

export const lacks = (family, what = 'the jobs') =>
  excuse(`${what} on ${family}`, whyNoMpi(family), KINDS[family].requirement);

/** What every job of the tests needs beyond `loopbackEnvironment`. */
export const JOB_ENVIRONMENT = {
  MPIEXEC_TIMEOUT: TIMEOUT_SECONDS,
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  OMPI_MCA_hwloc_base_binding_policy: 'none',
  OMPI_MCA_mpi_yield_when_idle: '1',
  OMPI_MCA_odls_base_sigkill_timeout: '0',
  TERM: 'dumb', // each rank writes to a terminal, where Node would colour its numbers
};

/** Resolves with { status, stdout, stderr }, however the command ends. */
export function execute(command, args, env) {
  // Open MPI's jobs otherwise share a folder, which one may remove while another makes it.
  const own = mkdtempSync(path.join(tmpdir(), 'mpi-'));
  return new Promise((resolve) => {
    const child = execFile(
      command,
      args.map(String),
      {
        cwd: root,
        env: { ...process.env, LD_PRELOAD: undefined, TMPDIR: own, ...env },
        timeout: (TIMEOUT_SECONDS + 10) * 1000,
      },
      (error, stdout, stderr) =>
        resolve({ status: error ? (error.signal ?? error.code) : 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}); // it may have ended already
    child.stdin.end();
  }).finally(() => rmSync(own, { recursive: true, force: true, maxRetries: 3 }));
}

/** Node, as a rank runs it. A sanitizer's runtime is for the ranks, and not for their launcher. */
export function nodeCommand() {
  const preload = process.env.OMNIFFT_TEST_PRELOAD;
  return [...(preload ? ['env', `LD_PRELOAD=${preload}`] : []), process.execPath];
}

/** Runs Node on each rank. */
export function mpirun(ranks, args, { transport, family = 'Open MPI', env } = {}) {
  const flags =
    family === 'MPICH' ? ['-launcher', 'fork', '-hosts', '127.0.0.1', '-iface', 'lo'] : [];
  return execute(launcherOf(family), [...flags, '-n', ranks, ...nodeCommand(), ...args], {
    ...loopbackEnvironment(transport),
    ...JOB_ENVIRONMENT,
    ...env,
  });
}

/** Arguments that make Node run this with the MPI entry point at hand. */
export const script = (body) => [
  '-e',
  `const { init, isLaunched, createDistributedPlan } = require('omnifft/mpi'); ${body}`,
];
