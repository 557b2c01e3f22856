// What `npm run test:gpu` ends with: a few lines to paste into a bug report.
import { existsSync, readFileSync } from 'node:fs';
import { release, type } from 'node:os';
import { info } from 'omnifft';
import { native } from '../../dist/device/native.js';
import { Gpu } from './gpu.mjs';

const KERNEL_MODULES = { cufft: 'nvidia', hipfft: 'amdgpu' };
const MAX_FAILURES_NAMED = 10;
const CALLS = 20;

const TIMED = {
  'complex 2^20': { shape: 2 ** 20 },
  'real 1024 x 1024': { shape: [1024, 1024], kind: 'real' },
  'columns of 4099 x 64': { shape: [4099, 64], axes: [0] },
};
// The emulator's times mean nothing, so it is given little to do.
const TIMED_ON_EMULATOR = { 'complex 64': { shape: 64 } };

function milliseconds(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

function time(gpu, descriptor) {
  let plan;
  const planning = milliseconds(() => {
    plan = gpu.plan({ ...descriptor, precision: 'single', direction: 'forward' });
  });
  const stream = gpu.stream();
  const onHost = [plan.createSignal(), plan.createSpectrum()];
  const [device, host] = [onHost.map((x) => gpu.upload(x)), onHost].map((arrays) => {
    const run = (calls) => {
      for (let call = 0; call < calls; call++) plan.forward(...arrays, { stream });
      stream.synchronize();
    };
    run(1);
    return milliseconds(() => run(CALLS)) / CALLS;
  });
  const [a, b, c] = [planning, device, host].map((ms) => `${ms.toFixed(2)} ms`);
  return `plan ${a}, device arrays ${b}, host arrays ${c}`;
}

/** After a fault of the GPU every call fails, and that is when the report matters most. */
function attempt(describe) {
  try {
    return describe();
  } catch (error) {
    return `failed: ${error.message}`;
  }
}

/** The lines that are known before any test has run. */
export function describeMachine(backend) {
  const file = `/sys/module/${KERNEL_MODULES[backend]}/version`;
  const module = existsSync(file) ? readFileSync(file, 'utf8').trim() : 'gives no version';
  return [
    `omnifft ${info().version}, ${backend}, Node ${process.versions.node}`,
    `system: ${type()} ${release()} ${process.arch}`,
    `kernel module: ${KERNEL_MODULES[backend]} ${module}`,
    attempt(() => native().deviceDescribe(backend, 0)),
  ];
}

/** `outcomes` has { group, name, passed, seconds } for each test that ran. */
export function describeRun(backend, outcomes, isEmulated) {
  const groups = [...new Set(outcomes.map(({ group }) => group))].map((group) => {
    const tests = outcomes.filter((outcome) => outcome.group === group);
    const passes = tests.filter(({ passed }) => passed).length;
    const seconds = tests.reduce((sum, test) => sum + test.seconds, 0);
    return `${group}: ${passes} of ${tests.length} passed in ${seconds.toFixed(1)} s`;
  });
  const failures = outcomes.filter(({ passed }) => !passed).slice(0, MAX_FAILURES_NAMED);
  const timings = Object.entries(isEmulated ? TIMED_ON_EMULATOR : TIMED).map(([name, timed]) => {
    const gpu = new Gpu(backend);
    const line = `${name}, single, forward: ${attempt(() => time(gpu, timed))}`;
    gpu.dispose();
    return line;
  });
  return [...groups, ...failures.map(({ group, name }) => `FAILED ${group}: ${name}`), ...timings];
}
