// Ordinary use of the library, from which the fuzzer learns what each export takes. A feature that
// adds an export should add a line here.
import * as omnifft from 'omnifft';
import * as audio from 'omnifft/audio';
import * as signal from 'omnifft/signal';
import { addon } from '../../../dist/engine/index.js';
import { callAsync } from '../../../dist/engine/async.js';
import { modulePath } from '../../../dist/engine/node/load.js';
import { getBackend } from '../../../dist/plan/backends.js';
import { build, draw } from '../../../dist/plan/blueprint.js';
import { resolve } from '../../../dist/plan/resolve.js';
import { availableBackends } from '../../support/backends.mjs';
import { noise } from '../../support/random.mjs';

const isGpu = (name) => name === 'cufft' || name === 'hipfft';
export const cpuBackends = availableBackends.filter((name) => !isGpu(name));

const DESCRIPTORS = [
  { shape: 48 },
  { shape: [6, 10], kind: 'real', precision: 'single', storage: 'planar', workspace: 'external' },
  { shape: [3, 17], axes: [1], kind: 'dct4' },
];

async function usePlans(backend) {
  addon().openBackend(backend, modulePath(backend));
  addon().importWisdom(backend, 'double', addon().exportWisdom(backend, 'double'));
  for (const descriptor of DESCRIPTORS.map((fields) => ({ ...fields, backend }))) {
    omnifft.estimateWorkspace(descriptor);
    omnifft.createPlan(descriptor).dispose();
    const plan = await omnifft.createPlanAsync(descriptor);
    if (descriptor.workspace) plan.setWorkspace(new omnifft.WorkspacePool());
    for (const shared of [false, true]) {
      const [signal, spectrum] = [plan.createSignal({ shared }), plan.createSpectrum({ shared })];
      plan.backward(plan.forward(signal, spectrum), signal);
      await plan.backwardAsync(await plan.forwardAsync(signal, spectrum));
    }
  }
}

async function useLibraries() {
  if (availableBackends.includes('fftw')) addon().preloadLibrary(modulePath('fftw'), true);
  const entrants = [12, 16].map((shape) => build(draw(resolve({ shape }), getBackend('builtin'))));
  const handles = entrants.map(({ native }) => native.handle);
  addon().race(handles, 1);
  await callAsync((done) => addon().raceAsync(done, handles, 1));
}

function useArrays(x) {
  const z = omnifft.complex(x, { shape: [4, 5, 5] });
  for (const name of ['add', 'multiply', 'divide']) omnifft[name](z.transpose(), z.view(0, 0, [1]));
  omnifft.polar(2, omnifft.phase(z.view(null, [0, 5, 2])));
  omnifft.conjugate(z, { out: z.transpose([0, 2, 1]) });
  omnifft.argmax(z.transpose().toTypedArray(Int16Array));
}

async function useSignal(x) {
  const frames = { frameLength: 16, hop: 4 };
  const rates = { from: 3, to: 2, quality: 'draft' };
  const kernel = x.slice(0, 40);
  for (const suffix of ['', 'Async']) {
    const call = (name, ...args) => signal[name + suffix](...args);
    await call('istft', await call('stft', x, frames), frames);
    await call('spectrogram', x, { ...frames, padMode: 'edge', threads: 2 });
    await call('welch', x, { sampleRate: 8, ...frames });
    await call('csd', x, kernel, { sampleRate: 8, average: 'median', ...frames });
    await call('coherence', x, x, { sampleRate: 8, ...frames });
    await call('hilbert', x);
    await call('czt', x, { m: 30 });
    await call('resampleFourier', omnifft.complex(x), 64);
    await call('resamplePoly', x, 3, 2, { padtype: 'line' });
    await call('findPeaks', x, { width: 1, distance: 3 });
    await call('resample', x, { ...rates, latency: 'low', padMode: 'edge' });
    await audio[`mfcc${suffix}`](x, { sampleRate: 8000, mels: 4, ...frames });
    await call('convolve', x, kernel);
    await call('convolve', x, kernel.slice(0, 3), { mode: 'same' });
    await call(
      'correlate',
      omnifft.complex(x, { shape: [10, 10] }),
      omnifft.complex(kernel, { shape: [4, 5] }),
    );
    await call('convolve', omnifft.array(x, { shape: [4, 50] }), kernel, { axes: 1 });
    await call('resample', x, rates);
    await call('resample', x, { ...rates, from: 44_100, to: 47_999 });
  }
  const filters = [
    new signal.Resampler({ ...rates, channels: 2 }),
    new signal.Resampler({ ...rates, latency: 'low' }),
    new signal.Convolver(kernel, { blockLength: 8 }),
  ];
  for (const filter of filters) {
    filter.push(x);
    filter.flush();
  }
}

async function useDevice(backend) {
  const stream = omnifft.createStream({ backend });
  const x = omnifft.complex(noise(96));
  const input = omnifft.toDevice(x, { backend, stream });
  const output = omnifft.deviceZeros([48], { dtype: 'complex128', backend });
  const plan = omnifft.createPlan({ shape: 48, backend, workspace: 'external' });
  plan.setWorkspace(omnifft.deviceZeros([plan.workspaceBytes], { dtype: 'float32', backend }));
  plan.forward(input, output, { stream });
  await plan.backwardAsync(output, input);
  plan.forward(x.data, plan.createSpectrum());
  input.copyFrom(x);
  input.copyFrom(output);
  output.toHost();
  await output.toHostAsync();
  stream.synchronize();
}

export async function useEverything() {
  for (const backend of availableBackends.filter(isGpu)) await useDevice(backend);
  await useLibraries();
  for (const precision of ['double', 'single']) {
    useArrays(noise(200, { precision }));
    await useSignal(noise(200, { precision }));
  }
  for (const backend of availableBackends) await usePlans(backend);
}
