// Memory that goes by itself. A process of its own has no other plans and no earlier garbage.
const assert = require('node:assert/strict');
const { createPlan, createPlanAsync, WorkspacePool, zeros } = require('../../../dist');
const { fft } = require('../../../dist/promises');
const { assertImpulseSpectrum, backlog, impulse, memoryInUse, until } = require('../support');

const MiB = 2 ** 20;

/** The most bytes held at once while `count` plans are made and dropped, with no gc(). */
function dropPlans(count, descriptor) {
  const before = memoryInUse().bytes;
  let [peak, total] = [0, 0];
  for (let i = 0; i < count; i++) {
    total += createPlan(descriptor).nativeBytes;
    peak = Math.max(peak, memoryInUse().bytes - before);
  }
  return { peak, total };
}

module.exports = {
  async collectPlans(backend) {
    for (let n = 1; n <= 50; n++) createPlan({ shape: n, backend });
    await createPlanAsync({ shape: 4096, backend });
    await until(() => {
      globalThis.gc();
      return memoryInUse().objects === 0;
    });
    assert.deepEqual(memoryInUse(), { objects: 0, bytes: 0, processBytes: 0 });
  },

  dropInSyncLoop() {
    const kept = Array.from({ length: 2000 }, () => createPlan({ shape: 2, direction: 'forward' }));
    const large = dropPlans(100, { shape: [1 << 13, 128], axes: [0], storage: 'planar' });
    assert.ok(large.total > 1500 * MiB && large.peak < 200 * MiB, JSON.stringify(large));
    assertImpulseSpectrum(kept[0].forward(impulse(kept[0]), kept[0].createSpectrum()));
  },

  // V8 does not count SharedArrayBuffers, so by itself it would see no reason to collect these.
  async dropSharedResults() {
    const x = zeros([1 << 18], { dtype: 'complex128', shared: true });
    const first = new WeakRef((await fft(x)).data.buffer);
    await new Promise(setImmediate);
    for (let i = 0; i < 100; i++) zeros([1 << 20], { shared: true });
    assert.equal(first.deref(), undefined);
  },

  async dropEverythingMidCall(backend) {
    const ahead = backlog();
    const start = () => {
      const plan = createPlan({ shape: 1 << 16, backend, workspace: 'external' });
      plan.setWorkspace(new WorkspacePool());
      return [plan.forwardAsync(impulse(plan)), plan.forwardAsync(impulse(plan).slice())];
    };
    const calls = start();
    for (let i = 0; i < 2; i++) await globalThis.gc({ execution: 'async' });
    await ahead.cancel();
    for (const spectrum of await Promise.all(calls)) assertImpulseSpectrum(spectrum);
  },

  async freeJobScratch(afterwards) {
    const small = createPlan({ shape: 16, storage: 'planar' });
    const large = createPlan({ shape: 1 << 18, storage: 'planar' });
    const before = memoryInUse().processBytes;
    const [signal, spectrum] = [large.createSignal({ shared: true }), large.createSpectrum()];
    await Promise.all([large.forwardAsync(signal), large.forwardAsync(signal, spectrum)]);
    assert.ok(memoryInUse().processBytes >= before + large.workspaceBytes);
    await until(async () => {
      if (afterwards === 'idle') return memoryInUse().processBytes === before;
      await Promise.all(Array.from({ length: 16 }, () => small.forwardAsync(small.createSignal())));
      return memoryInUse().processBytes < before + MiB;
    });
  },

  async shareOnePool(backend) {
    const pool = new WorkspacePool();
    // Out of place, the output could serve as the scratch.
    const descriptor = { shape: 1 << 18, placement: 'in-place', direction: 'forward', backend };
    const plans = Array.from({ length: 100 }, () =>
      createPlan({ ...descriptor, workspace: 'external' }),
    );
    const tables = memoryInUse().processBytes;
    const [signal, data] = [impulse(plans[0]), plans[0].createSignal({ shared: true })];
    for (const plan of plans) {
      plan.setWorkspace(pool);
      data.set(signal);
      await plan.forwardAsync(data);
    }
    assertImpulseSpectrum(data);
    assert.ok(pool.bytes > 0);
    assert.equal(pool.bytes, plans[0].workspaceBytes);
    assert.equal(memoryInUse().processBytes, tables);
  },
};
