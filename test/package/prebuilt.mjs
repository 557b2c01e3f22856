// What only the prebuilt Linux binaries can get wrong, with their own C++ runtime and no run path.
// The SDKs' folders must be on LD_LIBRARY_PATH.   PREBUILDS_ONLY=1 node test/package/prebuilt.mjs
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { backends } from 'omnifft';
import { addonPath } from '../../dist/engine/node/load.js';
import { FAMILIES, mpirun } from '../mpi/launch.mjs';
import { root } from '../support/process.mjs';

assert.match(addonPath(), /prebuilds/);

// Without a GPU, the module gets as far as asking CUDA for one.
const cufft = backends().find(({ name }) => name === 'cufft');
if (!cufft.available) assert.match(cufft.reason, /no usable device/);

// So does the module for CUDA 12, where that is the only one.
const askCufft = `console.log(require('omnifft').backends().find((b) => b.name === 'cufft').reason)`;
const env = { ...process.env, LD_LIBRARY_PATH: `${root}/.sdk/cuda12/lib` };
const reason = execFileSync(process.execPath, ['-e', askCufft], { cwd: root, env });
assert.match(String(reason), /no usable device|^undefined/);

// A failed allocation must be thrown and caught by the same runtime.
const exhaust = `
  try {
    require('omnifft').createPlan({ shape: 50_000_017 });
  } catch (error) {
    console.log(error.code);
  }`;
const limited = ['-c', 'ulimit -v 3000000 && exec "$@"', 'sh', process.execPath, '-e', exhaust];
assert.match(
  execFileSync('sh', limited, { cwd: root, encoding: 'utf8' }),
  /^ERR_FFT_(MEMORY|LIMIT)/,
);

const sumOnes = `
  const { createDistributedPlan, init } = require('omnifft/mpi');
  const world = init();
  const plan = createDistributedPlan(world, { shape: [8, 8] });
  const spectrum = plan.createSpectrum();
  plan.forward(plan.createSignal().fill(1), spectrum);
  if (world.rank === 0) console.log(world.size, spectrum[0]);`;
for (const family of FAMILIES) {
  const { status, stdout, stderr } = await mpirun(2, ['-e', sumOnes], { family });
  assert.deepEqual({ status, stdout }, { status: 0, stdout: '2 64\n' }, stderr);
}
console.log('prebuilt: the modules load, and exceptions stay inside');
