// What only the emulator can see or bring about.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { backends, checkDescriptor, deviceZeros, estimateWorkspace } from 'omnifft';
import { assertClose, coded } from '../../support/assertions.mjs';
import { inNewProcess } from '../../support/process.mjs';
import { isFixedBy } from './faults.mjs';

const MiB = 2 ** 20;
const [OUT_OF_MEMORY, EXEC_FAILED, INVALID_SIZE, ILLEGAL_ADDRESS] = [2, 6, 8, 700];

const forwardCalls = (gpu, control, descriptor) => {
  const plan = gpu.plan({ norm: 'none', ...descriptor });
  const arrays = [gpu.zeros(plan.signalLength), gpu.zeros(plan.spectrumLength)];
  return control.during(() => plan.forward(...arrays));
};

export default {
  "the version is decoded in each vendor's way"({ backend }) {
    const { version } = backends().find(({ name }) => name === backend);
    const patch = (process.env.OMNIFFT_EMULATED_VERSION ?? 10025) % 100;
    assert.equal(version, backend === 'cufft' ? '1.2.3' : `rocFFT 1.0.${patch}`);
  },

  'a call on device arrays does not plan, wait or visit the host'(gpu, control) {
    const plan = gpu.plan({ shape: [3, 4, 5, 20], kind: 'real', norm: 'ortho' });
    const [signal, spectrum] = [gpu.zeros(plan.signalLength), gpu.zeros(plan.spectrumLength)];
    const roundTrip = () => plan.backward(plan.forward(signal, spectrum), signal);
    const first = control.during(roundTrip);
    for (const name of ['MakePlan', 'EventSynchronize', 'StreamSynchronize', 'HostAlloc']) {
      assert.equal(first[name], undefined, name);
    }
    assert.equal(first.bytesDownloaded ?? first.bytesUploaded, undefined);
    assert.equal(control.during(roundTrip).Malloc, undefined);
  },

  "strides that the vendor has are the vendor's to follow"(gpu, control) {
    const calls = (descriptor) => {
      const { Exec, Memcpy2DAsync } = forwardCalls(gpu, control, descriptor);
      return [Exec, Memcpy2DAsync ?? 0];
    };
    const trusted = isFixedBy(gpu, 10041);
    assert.deepEqual(calls({ shape: [20, 32], axes: [1] }), [1, 0]);
    assert.deepEqual(calls({ shape: [32, 20], axes: [0] }), trusted ? [1, 0] : [1, 40]);
    assert.deepEqual(calls({ shape: [3, 32, 20], axes: [1] }), trusted ? [3, 0] : [1, 120]);
    // rocFFT would write in the gaps.
    const padded = { shape: [6, 20], strides: { signal: [24, 1], spectrum: [32, 1] } };
    assert.deepEqual(calls(padded), gpu.backend === 'cufft' ? [1, 0] : [1, 2]);
  },

  'host arrays move once each way, without their gaps, in memory that is reused'(gpu, control) {
    const plan = gpu.plan({ shape: [6, 20], strides: { signal: [48, 2], spectrum: [63, 3] } });
    const run = () => plan.backward(plan.createSpectrum(), plan.createSignal());
    run();
    const { bytesUploaded, bytesDownloaded, Malloc, HostAlloc, Scal } = control.during(run);
    assert.deepEqual([bytesUploaded, bytesDownloaded], [16 * 120, 16 * 120]);
    assert.deepEqual([Malloc, HostAlloc, Scal], [undefined, undefined, undefined]);
  },

  'sizes are found with nothing allocated'(gpu, control) {
    const descriptor = { shape: 2 ** 20, workspace: 'external', backend: gpu.backend };
    const calls = control.during(() => {
      assert.ok(estimateWorkspace(descriptor) >= 16 * MiB);
      assert.deepEqual(checkDescriptor(descriptor), { status: 'supported' });
      assert.deepEqual(control.live(), {});
      gpu.plan(descriptor);
    });
    assert.equal(calls.Malloc ?? calls.HostAlloc, undefined);
  },

  async 'an external plan really computes in its workspace'(gpu, control) {
    const { plan, signal, input, output, expected } = gpu.problem(64, { workspace: 'external' });
    const workspace = gpu.workspace(plan);
    plan.setWorkspace(workspace);
    assert.equal(control.during(() => plan.forward(input, output)).Malloc, undefined);
    for (const call of [
      () => plan.forward(input, output).toHost(),
      () => plan.forward(signal, plan.createSpectrum()),
      () => plan.forwardAsync(signal),
    ]) {
      workspace.copyFrom(new Float32Array(workspace.shape[0]));
      assertClose(await call(), expected);
      assert.ok(workspace.toHost().data.includes(NaN), 'the emulator leaves NaN in a work area');
    }
  },

  'two plans of one size can run side by side'(gpu, control) {
    const problems = [gpu.problem(64), gpu.problem(64)].map((p) => ({
      ...p,
      stream: gpu.stream(),
    }));
    const run = () =>
      problems.forEach((p) => p.plan.forward(p.input, p.output, { stream: p.stream }));
    run();
    assert.equal(control.during(run).StreamWaitEvent, undefined);
  },

  async 'each device keeps its own objects, on every thread'(gpu) {
    const [first, second] = [0, 1].map((device) => gpu.problem(32, { device }));
    const calls = [first, second, first, second].map(async (p) => {
      assertClose(await p.plan.forwardAsync(p.signal), p.expected);
      assertClose((await p.plan.forwardAsync(p.input, p.output)).toHost(), p.expected);
    });
    await Promise.all(calls);
    const elsewhere = coded('INVALID', /device 0, got one on .* device 1/);
    assert.throws(() => first.plan.forward(first.input, second.output), elsewhere);
    assert.throws(() => first.input.copyFrom(second.input), elsewhere);
    assert.throws(() => first.input.toHost({ stream: gpu.stream({ device: 1 }) }), elsewhere);
  },

  'idle memory is released, and an allocation tried once more'(gpu, control) {
    control.setCapacity(4 * MiB);
    gpu.stream();
    const zeros = (bytes) => gpu.zeros(bytes / 8);
    const fillThePool = () => [1, 2, 3, 4].map(() => zeros(MiB)).forEach((x) => x.dispose());
    fillThePool();
    assert.equal(control.live().deviceBytes, 4 * MiB);
    assert.equal(control.during(() => zeros(3 * MiB).dispose()).Malloc, 2);

    fillThePool();
    assert.equal(control.during(() => gpu.plan({ shape: 8, direction: 'forward' })).MakePlan, 2);

    const calls = control.during(() =>
      assert.throws(() => zeros(5 * MiB), coded('MEMORY', /5242880 bytes of device memory/)),
    );
    assert.equal(calls.Malloc, 2);
  },

  'a loop that never waits holds a bounded amount'(gpu, control) {
    const there = gpu.zeros(128);
    for (let i = 0; i < 500; i++) there.copyFrom(new Float64Array(128).fill(i));
    assert.ok(control.live().pinnedBytes <= 65 * 1024);
    assert.equal(there.toHost().get(0), 499);
  },

  async 'collection frees what was never disposed'({ backend }, control) {
    (() => void deviceZeros(1024, { backend }))();
    assert.ok(control.live().deviceBytes >= 8192);
    for (let i = 0; i < 100 && control.live().deviceBytes; i++) await setImmediate(globalThis.gc());
    assert.deepEqual(control.live(), {});
  },

  async "failures carry the vendor's status"(gpu, control) {
    const { plan, signal, input, output, expected } = gpu.problem(64);
    const fail = (call, status) => control.inject(call, status, 1, 0);
    fail('MakePlan', INVALID_SIZE);
    assert.throws(() => gpu.plan({ shape: 9 }), coded('UNSUPPORTED', /INVALID_SIZE \(8\)/));
    control.inject('Exec', EXEC_FAILED, gpu.backend === 'hipfft' ? 2 : 1, 0); // it tries again
    assert.throws(() => plan.forward(input, output), coded('BACKEND', /EXEC_FAILED \(6\)/));
    fail('Exec', 99);
    await assert.rejects(plan.forwardAsync(signal), coded('BACKEND', /status \(99\)/));
    fail('EventSynchronize', ILLEGAL_ADDRESS);
    await assert.rejects(plan.forwardAsync(input), coded('BACKEND', /queued work: .*700/));
    assertClose(plan.forward(input, output).toHost(), expected);
  },

  'a failure of any call leaks nothing, and frees nothing too early'(gpu, control) {
    const everything = () => {
      const { plan, signal, input, output, expected } = gpu.problem(32);
      const real = gpu.plan({ shape: [2, 18], kind: 'real', strides: { signal: [1, 2] } });
      const stream = gpu.stream();
      real.backward(gpu.zeros(40), gpu.zeros(36), { stream });
      assertClose(plan.forward(signal, plan.createSpectrum()), expected);
      assertClose(plan.backward(plan.forward(input, output, { stream }), input).toHost(), signal);
    };
    const calls = control.during(everything);
    gpu.dispose();
    // A failed clean-up has no remedy, and the emulator takes a failed selection for none.
    const exempt = /Destroy|Free|SetDevice|GetLastError|Synchronize|Query|^bytes/;
    for (const [name, count] of Object.entries(calls).filter(([name]) => !exempt.test(name))) {
      for (let after = 0; after < count; after++) {
        control.inject(name, name.endsWith('lloc') ? OUT_OF_MEMORY : 5, 2, after);
        assert.throws(everything, { code: /^ERR_FFT_(BACKEND|MEMORY)/ }, `${name} ${after}`);
        control.clearFaults();
        gpu.dispose();
        assert.deepEqual(control.live(), {}, `${name} ${after}`);
      }
    }
  },

  async 'the addon checks sizes and handles for itself'(gpu) {
    const native = (await import('../../../dist/engine/index.js')).addon();
    const { draw } = await import('../../../dist/plan/blueprint.js');
    const { resolve } = await import('../../../dist/plan/resolve.js');
    const { getBackend } = await import('../../../dist/plan/backends.js');
    const specOf = (descriptor) => draw(resolve(descriptor), getBackend(gpu.backend)).spec;
    const own = (handle) => (gpu.own({ dispose: () => native.dispose(handle) }), handle);
    const memory = (bytes, device = 0) =>
      own(native.deviceAllocate(gpu, gpu.backend, device, bytes));
    const program = own(native.deviceCreateProgram(gpu, specOf({ shape: 64 }), 'forward'));
    const [a, b, short] = [memory(1024), memory(1024), memory(1016)];
    const launch = (...handles) => native.deviceLaunch(undefined, program, ...handles);
    const small = new Uint8Array(1023);
    const dct = specOf({ shape: 8, kind: 'dct2' });
    for (const [code, call] of [
      ['INVALID', () => launch(short, b)],
      ['INVALID', () => launch(a, short)],
      ['INVALID', () => launch(undefined, b)],
      ['INVALID', () => launch(a, memory(1024, 1))],
      ['WORKSPACE', () => launch(a, b, short)],
      ['DISPOSED', () => launch(a, program)],
      ['DISPOSED', () => launch(a, b, undefined, short)],
      ['DISPOSED', () => launch(a, 1e9)],
      ['INVALID', () => native.deviceUpload(a, small)],
      ['INVALID', () => native.deviceUpload(a, {})],
      ['INVALID', () => native.deviceDownload(undefined, a, small)],
      ['INVALID', () => native.deviceCopy(a, short)],
      ['INVALID', () => native.deviceAllocate(gpu, gpu.backend, 0, 1024, small)],
      ['INVALID', () => native.deviceAllocate(gpu, gpu.backend, 0, -1)],
      ['UNSUPPORTED', () => native.deviceAllocate(gpu, 'builtin', 0, 8)],
      ['UNSUPPORTED', () => native.deviceCreateProgram(gpu, dct, 'forward')],
    ]) {
      assert.throws(call, coded(code), String(call));
    }
    const target = new Uint8Array(1024);
    const pending = new Promise((done) => native.deviceDownload(done, a, target));
    structuredClone(target.buffer, { transfer: [target.buffer] });
    assert.match((await pending).message, /detached/);
  },

  async 'the process exits in the middle of its first plan'({ backend }) {
    const main = async ({ createPlanAsync, backends }, backend) => {
      const control = (await import('./test/gpu/emulator/control.mjs')).loadControl();
      backends();
      control.allowLeaks();
      control.setLatency(300);
      createPlanAsync({ shape: 64, backend });
      while (!control.totals().SetAutoAllocation);
      await new Promise((resolve) => setTimeout(resolve, 20));
      console.log(control.callsUnderWay());
      process.exit(0);
    };
    assert.equal(await inNewProcess(main, { args: [backend] }), 1);
  },

  async 'without BLAS, only a norm that the plan cannot take is refused, on device arrays'({
    backend,
  }) {
    const folder = mkdtempSync(path.join(tmpdir(), 'omnifft-'));
    const emulator = process.env.LD_LIBRARY_PATH;
    for (const name of readdirSync(emulator)) {
      // An empty file hides a BLAS that is really installed.
      if (name.includes('blas')) writeFileSync(path.join(folder, name), '');
      else symlinkSync(path.join(emulator, name), path.join(folder, name));
    }
    const main = ({ createPlan, toDevice }, backend) =>
      [2, 4099].map((shape) => {
        const plan = createPlan({ shape, placement: 'in-place', backend });
        const impulse = () => plan.createSpectrum().fill(shape, 0, 1);
        const onHost = plan.backward(impulse())[0].toFixed(9);
        const there = plan.forward(toDevice(impulse(), { backend })).copyFrom(impulse());
        try {
          return `${onHost} ${plan.backward(there).toHost().get(0).toFixed(9)}`;
        } catch (error) {
          return `${onHost} ${error.code} ${error.message}`;
        }
      });
    const run = inNewProcess(main, { args: [backend], env: { LD_LIBRARY_PATH: folder } });
    const [smooth, prime] = await run.finally(() => rmSync(folder, { recursive: true }));
    const scaled = /^1.0{9} 1.0{9}$/;
    const refused = /^1.0{9} ERR_FFT_UNSUPPORTED norm: .*(cu|roc)BLAS/;
    assert.match(smooth, backend === 'hipfft' ? scaled : refused);
    assert.match(prime, backend === 'hipfft' && isFixedBy({ backend }, 10041) ? scaled : refused);
  },

  async 'a process that ends by itself frees everything'({ backend }) {
    const main = ({ createPlan, createStream, deviceZeros }, backend) => {
      const stream = createStream({ backend });
      globalThis.plan = createPlan({ shape: 64, placement: 'in-place', backend });
      return globalThis.plan.backward(deviceZeros(128, { stream }), { stream }).shape;
    };
    assert.deepEqual(await inNewProcess(main, { args: [backend] }), [128]);
  },
};
