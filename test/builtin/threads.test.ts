import { createPlan, type Descriptor } from 'omnifft';
import { describe, expect, test } from 'vitest';
import { noise } from '../support/random.mjs';
import { PRECISIONS } from './support';

// One for each way in which the engine shares out work.
const DESCRIPTORS: Descriptor[] = [
  { shape: 3 * 2 ** 16 },
  { shape: 2 ** 16, placement: 'in-place' },
  { shape: 2 * 3 * 5 * 7 * 11 * 31 },
  { shape: 1e5 },
  { shape: 9 * 2 ** 17 },
  { shape: 3 * 2 ** 17, kind: 'real' },
  { shape: 3 ** 11, kind: 'real' },
  { shape: 65537 },
  { shape: 65537, kind: 'real' },
  { shape: 2 * 40009 },
  { shape: [4099, 16], axes: [1] },
  { shape: [257, 301], axes: [0] },
  { shape: [400, 500] },
  { shape: [45, 70, 66], kind: 'real' },
  { shape: [1001, 8, 8], axes: [1, 2], kind: 'dct2' },
  { shape: [3, 150, 150], axes: [1, 2], kind: 'dst3' },
];

function roundTrip(descriptor: Descriptor): Buffer[] {
  const plan = createPlan({ ...descriptor, backend: 'builtin' });
  const signal = noise(plan.signalLength, descriptor);
  const inPlace = descriptor.placement === 'in-place';
  const spectrum = inPlace ? plan.forward(signal) : plan.forward(signal, plan.createSpectrum());
  const restored = inPlace
    ? plan.backward(spectrum.slice())
    : plan.backward(spectrum, plan.createSignal());
  plan.dispose();
  return [spectrum, restored].map((x) => Buffer.from(x.buffer, x.byteOffset, x.byteLength));
}

describe.each(PRECISIONS)('%s precision', (precision) => {
  test.each(DESCRIPTORS)('any number of threads gives the same bits for %j', (descriptor) => {
    const alone = roundTrip({ ...descriptor, precision, threads: 1 });
    for (const threads of [2, 3]) {
      const shared = roundTrip({ ...descriptor, precision, threads });
      expect(shared.map((bytes, i) => bytes.equals(alone[i]))).toEqual([true, true]);
    }
  });
});
