// Each algorithm of the built-in engine, and the lengths on both sides of a switch between them.
import { createPlan, type Descriptor, info } from 'omnifft';
import { describe, expect, test } from 'vitest';
import { verify } from '../conformance/verify.mjs';
import { assertClose, TOLERANCE } from '../support/assertions.mjs';
import { noise } from '../support/random.mjs';
import { explain, hasWideVectors, PRECISIONS } from './support';

/** `verify` sees a sample of a long transform's bins; the round trip would show any other. */
async function check(descriptor: Descriptor & { precision: 'double' | 'single' }) {
  await verify({ ...descriptor, backend: 'builtin' });
  const plan = createPlan({ ...descriptor, backend: 'builtin', placement: 'out-of-place' });
  const signal = noise(plan.signalLength, descriptor);
  const restored = plan.backward(plan.forward(signal, plan.createSpectrum()), plan.createSignal());
  assertClose(restored, signal, 2 * TOLERANCE[descriptor.precision], JSON.stringify(descriptor));
  plan.dispose();
}

// These choices hold for every instruction set.
const CHOICES: [string, Descriptor][] = [
  ['matrix of order 4', { shape: 4, kind: 'dct2' }],
  ['radix', { shape: 1024 }],
  ['radix', { shape: 2 * 3 * 5 * 7 * 11 }],
  ['Rader on radix', { shape: 257 }],
  ['Rader on half-length', { shape: 257, kind: 'real' }],
  ['Bluestein', { shape: 2 * 1009 }],
  ['complex Bluestein', { shape: 3 * 1009, kind: 'real' }],
  ['half-length', { shape: 1000, kind: 'real' }],
  ['real four-step', { shape: 45 * 63, kind: 'real' }],
  ['Makhoul on half-length', { shape: 1000, kind: 'dct2' }],
  ['Makhoul on real four-step', { shape: 45 * 63, kind: 'dst2' }],
  ['a period by half-length', { shape: 513, kind: 'dct1' }],
  ['a period by half-length', { shape: 1000, kind: 'dst1' }],
  ['folded radix', { shape: 1000, kind: 'dct4' }],
  ['halves of type I and III', { shape: 4097, kind: 'dct1' }],
  ['halves of type I and III', { shape: 4095, kind: 'dst1' }],
  ['halves of type I and III', { shape: 1003, kind: 'dct1' }],
  ['halves of type I and III', { shape: 2001, kind: 'dst1' }],
  ['folded real four-step', { shape: 45 * 63, kind: 'dst4' }],
  ['columns of radix', { shape: [60, 37], axes: [0] }],
  ['columns of radix', { shape: [50, 6, 9], axes: [1] }],
  ['columns by a matrix', { shape: [70, 8, 8], axes: [1], kind: 'dct2' }],
  ['tiles of half-length', { shape: [60, 37], axes: [0], kind: 'real' }],
  ['tiles of mixed rows', { shape: [45, 37], axes: [0], kind: 'dst3' }],
  ['gathered lines', { shape: [257, 11], axes: [0] }],
];

describe.each(PRECISIONS)('%s precision', (precision) => {
  test.each(CHOICES)('%s for %j', async (algorithm, descriptor) => {
    expect(explain({ ...descriptor, precision })).toContain(algorithm);
    await check({ ...descriptor, precision });
    await check({ ...descriptor, precision, placement: descriptor.axes ? undefined : 'in-place' });
  });

  // The conformance suite takes every length to 64. Here the cost model changes its mind most often.
  test.each(['complex', 'real'] as const)('%s lengths from 65 to 135', async (kind) => {
    for (let shape = 65; shape <= 135; shape++) await check({ shape, kind, precision });
  });

  test.each(['dct1', 'dst1', 'dct4', 'dst4'] as const)(
    '%s, as lines and as tiles',
    async (kind) => {
      // The signs of an odd type IV depend on the length modulo 8.
      for (let n = 65; n <= 80; n++) await check({ shape: n, kind, precision });
      for (const n of [2, 3, 4, 5, 20, 21, 25, 26, 27, 39]) {
        const descriptor = { shape: [n, 37], axes: [0], kind, precision };
        // AVX-512 has room for a matrix here, which beats periods of 44 and 52 points.
        const isMatrix =
          info().isa === 'avx512' &&
          kind === 'dst1' &&
          precision === 'double' &&
          [21, 25].includes(n);
        if (n >= 20) expect(explain(descriptor)).toContain(isMatrix ? 'matrix' : 'tiles');
        await check(descriptor);
      }
    },
  );

  test('planar arrays are transformed where they lie', async () => {
    const layouts: Descriptor[] = [
      ...[4, 6, 34, 1000, 2 * 1009, 30_000].map((shape) => ({ shape })),
      { shape: [77, 16], axes: [1] },
      { shape: [9, 20] },
      { shape: [6, 5, 36], axes: [2, 0] },
      { shape: [4, 6, 10] },
    ];
    for (const layout of layouts) {
      const descriptor = { ...layout, storage: 'planar', precision, backend: 'builtin' } as const;
      expect(explain(descriptor)).toContain('two planes');
      expect(explain(descriptor)).not.toContain('copy');
      await verify(descriptor);
      await verify({ ...descriptor, placement: 'in-place' });
    }
  });

  test('the largest radix, and the prime after it', async () => {
    expect(explain({ shape: 16 * 131, precision })).toContain('Bluestein');
    for (const shape of [16 * 127, 16 * 131]) await check({ shape, precision });
  });

  test('the last length in the cache, and one beyond', async () => {
    const last = (hasWideVectors ? 2 ** 23 : 2 ** 21) / (precision === 'double' ? 16 : 8);
    const beyond = (last / 16) * 17;
    expect(explain({ shape: last, precision })).not.toContain('four-step');
    expect(explain({ shape: beyond, precision })).toContain('four-step');
    await check({ shape: last, precision });
    await check({ shape: beyond, precision, placement: 'in-place' });
  });

  test('the longest columns that are transformed where they lie, and longer ones', async () => {
    const columns = (n: number) => ({ shape: [n, 8], axes: [0], precision });
    expect(explain(columns(8192))).toContain('columns');
    expect(explain(columns(8400))).toContain('gathered');
    await check(columns(8192));
    await check(columns(8400));
  });

  test.each(['complex', 'real'] as const)('bundles of short %s lines', async (kind) => {
    for (const n of [2, 3, 4, 6, 8, 11, 13, 16, 17, 32, 48]) {
      // A whole vector of lines, a ragged one, and whole bundles with a remainder.
      for (const lines of [8, 13, Math.ceil(2100 / n)]) {
        await check({ shape: [lines, n], axes: [1], kind, precision });
      }
    }
  });

  test('a constant signal has exact zeros when its length is a power of two', () => {
    for (let n = 2; n <= 4096; n *= 2) {
      const plan = createPlan({ shape: n, kind: 'real', precision, backend: 'builtin' });
      const spectrum = plan.forward(plan.createSignal().fill(-3), plan.createSpectrum());
      expect(spectrum[0]).toBe(-3 * n);
      expect(spectrum.subarray(1).filter((value) => value !== 0)).toHaveLength(0);
      plan.dispose();
    }
  });

  test('a NaN in one real line spoils no other', () => {
    for (const axis of [0, 1]) {
      const plan = createPlan({ shape: [30, 30], axes: [axis], kind: 'real', precision });
      const signal = noise(900, { precision });
      signal[0] = NaN;
      const spoiled = plan.forward(signal, plan.createSpectrum()).filter(Number.isNaN);
      expect(spoiled.length).toBeLessThanOrEqual(2 * 16);
      plan.dispose();
    }
  });
});
