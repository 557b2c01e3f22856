// The faults of released libraries, which emulator/bugs.h plays. Those that spoil a result are left
// to the conformance suite; these cases see that a workaround is taken when, and only when, needed.
import assert from 'node:assert/strict';
import { createPlanAsync, rfft } from 'omnifft';
import { assertClose, coded } from '../../support/assertions.mjs';
import { noise } from '../../support/random.mjs';

const MiB = 2 ** 20;
const EXEC_FAILED = 6;

/** True unless the library is a rocFFT from before this release. */
export const isFixedBy = ({ backend }, version) =>
  backend === 'cufft' || process.env.OMNIFFT_EMULATED_VERSION >= version;

/** Leaves `bytes` of the device free, and a pool that could give back much more. */
function crowd(gpu, control, bytes) {
  gpu.stream();
  gpu.zeros(MiB / 8).dispose();
  control.setCapacity(control.live().deviceBytes + bytes);
}

/** Too little for any plan, and then enough for half of one. */
const ROOMS = [0, 512];
const REAL = { shape: 100, kind: 'real', direction: 'forward' };
const signal = noise(100);
const expected = () => rfft(signal, { backend: 'builtin' });

export default {
  'a real transform of several axes goes whole where its tables are its own'(gpu) {
    const plan = gpu.plan({ shape: [6, 20], kind: 'real', direction: 'forward' });
    const steps = plan.explain().match(/real to complex \d+( x \d+)?|complex forward \d+/g);
    const split = ['real to complex 20', 'complex forward 6'];
    assert.deepEqual(steps, isFixedBy(gpu, 10040) ? ['real to complex 6 x 20'] : split);
  },

  'a scale goes in the plan where that is safe'(gpu, control) {
    const { ScaleFactor, Scal } = control.during(() => {
      const { plan, input, output, signal } = gpu.problem(64);
      assertClose(plan.backward(plan.forward(input, output), input).toHost(), signal);
    });
    const inPlan = gpu.backend === 'hipfft' && isFixedBy(gpu, 10041);
    assert.deepEqual([ScaleFactor, Scal], inPlan ? [1, undefined] : [undefined, 1]);
  },

  async 'threads plan side by side where that is safe'(gpu, control) {
    const overlaps = () => control.totals().plansSideBySide ?? 0;
    const before = overlaps();
    control.setLatency(100);
    const plan = (shape) => createPlanAsync({ shape, direction: 'forward', backend: gpu.backend });
    const planning = plan(30);
    while (control.callsUnderWay() === 0);
    gpu.plan({ shape: 40 });
    gpu.own(await planning);
    assert.equal(overlaps() > before, isFixedBy(gpu, 10039));
  },

  'a plan for host arrays gets the memory that the pools hold'(gpu, control) {
    for (const room of ROOMS) {
      crowd(gpu, control, room);
      const plan = gpu.plan(REAL);
      control.setCapacity(2 * MiB);
      assertClose(plan.forward(signal, plan.createSpectrum()), expected());
      gpu.dispose();
    }
  },

  'so does one for device arrays, with a workspace that was sized too early'(gpu, control) {
    for (const room of ROOMS) {
      const [input, output] = [gpu.upload(signal), gpu.zeros(102)];
      crowd(gpu, control, room);
      const plan = gpu.plan({ ...REAL, workspace: 'external' });
      control.setCapacity(2 * MiB);
      plan.setWorkspace(gpu.workspace(plan));
      assertClose(plan.forward(input, output).toHost(), expected());
      assert.equal(control.during(() => plan.forward(input, output)).MakePlan, undefined);
      gpu.dispose();
    }
  },

  'a plan that does not fit even then says that memory may be the cause'(gpu, control) {
    gpu.stream();
    control.setCapacity(0);
    assert.throws(() => gpu.plan(REAL), /(PARSE|INTERNAL)_ERROR .* if memory is short, dispose/);
  },

  'a failed run is not repeated on input that it may have spoilt'(gpu, control) {
    const { plan, signal, input, expected } = gpu.problem(64, { placement: 'in-place' });
    control.inject('Exec', EXEC_FAILED, 1, 0);
    assert.throws(() => plan.forward(input), coded('BACKEND', /EXEC_FAILED/));
    assertClose(plan.forward(input.copyFrom(signal)).toHost(), expected);
  },
};
