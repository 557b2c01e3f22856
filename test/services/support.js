// Shared by the tests, by the scenarios that run in a process of their own, and by their workers.
const assert = require('node:assert/strict');
const { availableParallelism } = require('node:os');
const { setTimeout: sleep } = require('node:timers/promises');
const { createPlan } = require('../../dist');
const { addon } = require('../../dist/engine/index');

const memoryInUse = () => addon().memoryInUse();

/** A shared signal for a complex 1-D plan: an impulse at index 1. */
function impulse(plan, height = 1) {
  const signal = plan.createSignal({ shared: true });
  signal[2] = height;
  return signal;
}

/** Checks some bins from all over the spectrum of `impulse`. */
function assertImpulseSpectrum(spectrum, height = 1) {
  const n = spectrum.length / 2;
  for (let k = 0; k < n; k += 1 + (n >> 8)) {
    const angle = (-2 * Math.PI * k) / n;
    const [re, im] = [spectrum[2 * k] / height, spectrum[2 * k + 1] / height];
    assert.ok(Math.hypot(re - Math.cos(angle), im - Math.sin(angle)) < 1e-13, `bin ${k} of ${n}`);
  }
}

/** An external plan that uses its workspace on every backend, since none takes planar data. */
const PLANAR = { storage: 'planar', workspace: 'external' };

function planOn(workspace, descriptor) {
  const plan = createPlan({ ...PLANAR, ...descriptor });
  plan.setWorkspace(workspace);
  return plan;
}

/** Makes the call that checks an impulse through a planar plan, sync or async. */
function planarCheck(plan, height) {
  const [signal, spectrum] = [plan.createSignal, plan.createSpectrum].map((create) =>
    create.call(plan, { shared: true }),
  );
  signal.re[1] = height;
  const joined = new Float64Array(2 * signal.re.length);
  return async (method) => {
    spectrum.re.fill(NaN);
    await plan[method](signal, spectrum);
    for (let k = 0; k < spectrum.re.length; k++) {
      joined[2 * k] = spectrum.re[k];
      joined[2 * k + 1] = spectrum.im[k];
    }
    assertImpulseSpectrum(joined, height);
  };
}

/**
 * Queues seconds of work for every job thread, so that a test can see what overtakes it without
 * looking at a clock. `cancel` ends it, and resolves with the number of calls that never started.
 */
function backlog(plan = createPlan({ shape: 1 << 18 })) {
  const controller = new AbortController();
  const signal = plan.createSignal({ shared: true });
  const spectrum = plan.createSpectrum({ shared: true });
  const calls = Array.from({ length: 1000 * availableParallelism() }, () =>
    plan.forwardAsync(signal, spectrum, { signal: controller.signal }),
  );
  return {
    size: calls.length,
    async cancel() {
      controller.abort();
      const outcomes = await Promise.allSettled(calls);
      const reasons = outcomes.filter(({ reason }) => reason).map(({ reason }) => reason.name);
      assert.ok(reasons.every((name) => name === 'AbortError'));
      return reasons.length;
    },
  };
}

/** Resolves once `condition` holds. The test's own timeout bounds the wait. */
async function until(condition) {
  while (!(await condition())) await sleep(10);
}

module.exports = {
  assertImpulseSpectrum,
  backlog,
  impulse,
  memoryInUse,
  PLANAR,
  planarCheck,
  planOn,
  until,
};
