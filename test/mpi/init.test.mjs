// Which module init() loads, and what it refuses.
import { copyFileSync, existsSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { findModules } from '../../dist/mpi/load.js';
import { addonPath, modulePath } from '../../dist/engine/node/load.js';
import { emptyFolder } from '../support/application.mjs';
import { runNode } from '../support/process.mjs';
import { FAMILIES, loopbackEnvironment, mpirun, script, whyNoMpi } from './launch.mjs';

const alone = (body, env) =>
  runNode(script(body), { env: { ...loopbackEnvironment(), ...env }, timeout: 60_000 });

/** The environment of a package whose only MPI module is this family's, if any. */
function packageWith(family, after) {
  const folder = emptyFolder(after);
  const OMNIFFT_ADDON = path.join(folder, 'omnifft.node');
  symlinkSync(addonPath(), OMNIFFT_ADDON);
  const module = findModules().find((candidate) => candidate.family === family);
  if (module) symlinkSync(module.file, path.join(folder, 'omnifft_mpi.so'));
  return { folder, env: { OMNIFFT_ADDON } };
}

describe.concurrent.for(FAMILIES)('with only the module for %s', (family) => {
  const other = FAMILIES.find((name) => name !== family);
  const ifBuilt = test.skipIf(whyNoMpi(family));

  ifBuilt('the main thread alone gets a world of one', async ({ onTestFinished }) => {
    const inWorker = `try { require('omnifft/mpi').init() } catch (e) { console.log(e.code) }`;
    const body = `
      const world = init();
      const plan = createDistributedPlan(world, { shape: [2, 2], kind: 'real' });
      console.log(world.rank, world.size, plan.forward(Float64Array.of(1, 2, 3, 4)).join());
      // WebAssembly that reads past its memory: the MPI must have left Node its SIGSEGV.
      const code = '0061736d0100000001040160000003020100050301000008010'
        + '00a0a01080041002802001a0b';
      try { new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(code, 'hex'))) }
      catch (error) { console.log(error.name, isLaunched()) }
      new (require('node:worker_threads').Worker)("${inWorker}", { eval: true });`;
    expect(await alone(body, packageWith(family, onTestFinished).env)).toMatchObject({
      status: 0,
      stdout: '0 1 10,0,-2,0,-4,0,0,0\nRuntimeError false\nERR_FFT_UNSUPPORTED\n',
    });
  });

  ifBuilt(`the launcher of ${other} is refused`, async ({ onTestFinished, skip }) => {
    skip(Boolean(whyNoMpi(other)), whyNoMpi(other));
    const { env } = packageWith(family, onTestFinished);
    const job = await mpirun(2, script('console.log(init().size)'), { family: other, env });
    expect(job.status).not.toBe(0);
    expect(job.stdout).not.toMatch(/^1$/m);
    expect(job.stderr).toMatch(
      new RegExp(`${other}'s \\w+ started this process, but .*apt install.* ${family}'s launcher`),
    );
  });

  ifBuilt('a scheduler that it cannot talk to is refused', async ({ onTestFinished }) => {
    const env = { ...packageWith(family, onTestFinished).env, SLURM_STEP_NUM_TASKS: '4' };
    const twice = 'for (const _ of [1, 2]) try { init() } catch (e) { console.log(e.message) }';
    expect(await alone(twice, env)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^(init: srun started 4 processes, but .*--mpi.*\n){2}$/),
    });
  });
});

describe.concurrent.skipIf(process.platform === 'win32')('init', () => {
  test.for(['is missing', 'does not load'])(
    'says what to install if the module %s',
    async (how, { onTestFinished }) => {
      const { folder, env } = packageWith(undefined, onTestFinished);
      if (how === 'does not load') writeFileSync(path.join(folder, 'omnifft_mpi.so'), 'broken');
      const { stderr } = await alone('init()', env);
      expect(stderr).toMatch(/apt install .*libopenmpi-dev[^]*ERR_FFT_BACKEND_UNAVAILABLE/);
    },
  );

  test('refuses a timeout that is no time', async () => {
    const { stderr } = await alone('init()', { OMNIFFT_MPI_TIMEOUT: 'soon' });
    expect(stderr).toMatch(/OMNIFFT_MPI_TIMEOUT: expected seconds[^]*ERR_FFT_INVALID/);
  });

  test("takes an MPICH that has the ABI's own file name", async ({ onTestFinished, skip }) => {
    skip(!existsSync(modulePath('mpi_alias')), "the module is not built for Debian's MPICH");
    const where = `
      init();
      const maps = require('node:fs').readFileSync('/proc/self/maps', 'utf8');
      console.log([...new Set(maps.match(/\\S+libmpi(ch)?\\.so\\S*/g))].join());`;
    const { folder, env } = packageWith('MPICH', onTestFinished);
    symlinkSync(modulePath('mpi_alias'), path.join(folder, 'omnifft_mpi_alias.so'));
    const library = path.join(folder, 'libmpi.so.12');
    copyFileSync((await alone(where, env)).stdout.trim(), library);
    const run = await alone(where, { ...env, LD_LIBRARY_PATH: folder });
    expect(run).toMatchObject({ status: 0, stdout: `${library}\n` });
  });
});
