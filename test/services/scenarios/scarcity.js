const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { createPlan, createPlanAsync, fft, limits, WorkspacePool, zeros } = require('../../../dist');
const { assertImpulseSpectrum, impulse, memoryInUse, planOn } = require('../support');

const MiB = 2 ** 20;
const OUT_OF_MEMORY = { code: 'ERR_FFT_MEMORY' };

/** A plan that takes no time to make, whose workspace is a little over `mib`. */
const hungry = (mib) => ({ shape: [64, (mib * MiB) / 16 / 64], axes: [0], storage: 'planar' });

/** Takes all the address space under `ulimit -v` but `spare` bytes. */
function fillAddressSpace(spare) {
  const read = (file, pattern) => Number(readFileSync(file, 'latin1').match(pattern)[1]);
  const limit = read('/proc/self/limits', /address space\s+(\d+)/);
  const used = 1024 * read('/proc/self/status', /VmSize:\s+(\d+)/);
  return new SharedArrayBuffer(limit - used - spare);
}

async function assertStillWorks(backend) {
  const plan = await createPlanAsync({ shape: 1024, backend });
  assertImpulseSpectrum(await plan.forwardAsync(impulse(plan)));
}

module.exports = {
  // Node reports the limit of the cgroup, if there is one, through this function.
  async smallContainer() {
    process.constrainedMemory = () => 256 * MiB;
    assert.deepEqual([limits.planBytes, limits.queuedBytes], [128 * MiB, 64 * MiB]);
    assert.throws(() => createPlan(hungry(128)), { code: 'ERR_FFT_LIMIT' });
    assert.throws(() => fft([1], { n: 1 << 23 }), { code: 'ERR_FFT_LIMIT' });
    assert.throws(() => zeros([40 * MiB]), OUT_OF_MEMORY);

    // Each is under the cap, but together they would not fit.
    const plans = [createPlan(hungry(80)), createPlan(hungry(80))];
    assert.throws(() => createPlan(hungry(80)), { ...OUT_OF_MEMORY, message: /of the 192 MiB/ });
    await assert.rejects(createPlanAsync(hungry(80)), OUT_OF_MEMORY);
    const signal = plans[0].createSignal({ shared: true });
    await assert.rejects(plans[0].forwardAsync(signal), OUT_OF_MEMORY); // the job's scratch
    await assert.rejects(plans[0].forwardAsync(plans[0].createSignal()), OUT_OF_MEMORY); // copies
    plans.forEach((plan) => plan.dispose());
    assert.equal(memoryInUse().processBytes, 0);
    await assertStillWorks();
  },

  async failToAllocate(backend) {
    await assertStillWorks(backend);
    const plan = createPlan({ ...hungry(512), backend });
    const [signal, spectrum] = [plan.createSignal(), plan.createSpectrum()];
    const shared = [plan.createSignal({ shared: true }), plan.createSpectrum({ shared: true })];
    const before = memoryInUse().bytes;
    const ballast = fillAddressSpace(200 * MiB);

    assert.throws(() => createPlan({ shape: 16_777_213, backend }), OUT_OF_MEMORY); // a prime
    await assert.rejects(createPlanAsync({ shape: 16_777_213, backend }), OUT_OF_MEMORY);
    assert.throws(() => createPlan({ ...hungry(512), backend }), OUT_OF_MEMORY);
    assert.throws(() => planOn(new WorkspacePool(), { ...hungry(512), backend }), OUT_OF_MEMORY);
    assert.throws(() => plan.createSpectrum(), OUT_OF_MEMORY);
    await assert.rejects(plan.forwardAsync(signal, spectrum), OUT_OF_MEMORY);
    await assert.rejects(plan.forwardAsync(...shared), OUT_OF_MEMORY);
    assert.ok(memoryInUse().bytes < before + 16 * MiB);
    await assertStillWorks(backend);
    return [ballast, signal, spectrum, shared];
  },

  // Not one of the vendor's own allocations, made during each call, may fail.
  async runWithNoRoom(backend) {
    await assertStillWorks(backend);
    const plan = createPlan({ shape: 2_000_003, backend, direction: 'forward' });
    const [signal, spectrum] = [impulse(plan), plan.createSpectrum()];
    const ballast = fillAddressSpace(48 * MiB);
    try {
      assertImpulseSpectrum(plan.forward(signal, spectrum));
    } catch (error) {
      assert.equal(error.code, OUT_OF_MEMORY.code, error);
    }
    return ballast;
  },

  // There is room for the larger area only once the smaller one has gone.
  growPoolInPlace() {
    const [small, large] = [300, 400].map((mib) =>
      createPlan({ ...hungry(mib), workspace: 'external' }),
    );
    const pool = new WorkspacePool();
    small.setWorkspace(pool);
    const ballast = fillAddressSpace(250 * MiB);
    large.setWorkspace(pool);
    assert.equal(pool.bytes, large.workspaceBytes);
    return ballast;
  },
};
