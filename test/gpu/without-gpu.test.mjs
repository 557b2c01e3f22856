// What a machine with no GPU gets.
import { existsSync } from 'node:fs';
import { backends, createPlan, createStream, deviceZeros, toDevice } from 'omnifft';
import { expect, test } from 'vitest';
import { modulePath } from '../../dist/engine/node/load.js';
import { inNewProcess, runNode } from '../support/process.mjs';

const gpus = backends().filter(({ name }) => name === 'cufft' || name === 'hipfft');
const absent = gpus.filter(({ available }) => !available).map(({ name }) => name);
const failure = (code, message) =>
  expect.objectContaining({ code: `ERR_FFT_${code}`, message: expect.stringMatching(message) });

test("NVIDIA's real libraries load, and say why they cannot be used", ({ skip }) => {
  skip(!existsSync(modulePath('cufft')), 'the cuFFT module is not built');
  skip(!absent.includes('cufft'), 'this machine has a GPU');
  expect(gpus[0].reason).toMatch(/^cuFFT loaded, but CUDA has no usable device: .*cudaError/);
});

test.for(absent)('every way to ask for %s gives the reason', (backend) => {
  const unavailable = failure('BACKEND_UNAVAILABLE', `'${backend}' is not available: .`);
  expect(() => createPlan({ shape: 4, backend })).toThrow(unavailable);
  expect(() => toDevice([1], { backend })).toThrow(unavailable);
  expect(() => deviceZeros(1, { backend })).toThrow(unavailable);
  expect(() => createStream({ backend })).toThrow(unavailable);
});

test('a GPU backend must be named', () => {
  expect(() => toDevice([1])).toThrow(failure('INVALID', /^backend: expected 'cufft' or 'hipfft'/));
  expect(() => deviceZeros(1, { backend: 'auto' })).toThrow(failure('INVALID', /^backend:/));
  expect(() => createStream({ backend: 'fftw' })).toThrow(failure('UNSUPPORTED', /on the CPU/));
});

test('the options of a call are checked on the CPU too', () => {
  const plan = createPlan({ shape: 4, backend: 'builtin' });
  const call = (options) => () => plan.forward(plan.createSignal(), plan.createSpectrum(), options);
  expect(call({})()).toHaveLength(8);
  expect(call({ steam: 1 })).toThrow(failure('INVALID', /did you mean 'stream'/));
  expect(call({ stream: {} })).toThrow(failure('UNSUPPORTED', /^stream:/));
});

test('a program that has no use for a GPU does not load the code for one', async () => {
  const loaded = await inNewProcess(({ fft }) => {
    fft([1, 2, 3]);
    return Object.keys(require.cache).filter((file) => /dist.device.(?!index)/.test(file));
  });
  expect(loaded).toEqual([]);
});

test.skipIf(absent.length < gpus.length)('the hardware tests fail', async () => {
  const run = await runNode(['test/gpu/run.mjs']);
  expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('need a GPU') });
});
