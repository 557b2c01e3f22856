import assert from 'node:assert/strict';
import { fft, planCache } from 'omnifft';
import { beforeEach, expect, test } from 'vitest';
import { engine } from '../../dist/engine/index.js';
import { assertClose, coded } from '../support/assertions.mjs';

const { maxEntries, maxBytes } = planCache.stats();
const transform = (n) => fft(new Float64Array(n));

beforeEach(() => {
  planCache.configure({ maxEntries, maxBytes });
  planCache.clear();
});

test('it stays within both bounds in a synchronous loop, and clears to nothing', () => {
  for (const bounds of [{ maxEntries: 20 }, { maxEntries: 1000, maxBytes: 2 ** 20 }]) {
    planCache.configure(bounds);
    for (let n = 1000; n < 1500; n++) {
      transform(n);
      const stats = planCache.stats();
      expect(stats.entries).toBeLessThanOrEqual(stats.maxEntries);
      expect(stats.bytes).toBeLessThanOrEqual(stats.maxBytes);
      expect(engine().memoryInUse()).toMatchObject({ objects: stats.entries, bytes: stats.bytes });
    }
    expect(planCache.stats().entries).toBeGreaterThan(1);
  }
  planCache.clear();
  expect(planCache.stats()).toMatchObject({ entries: 0, bytes: 0 });
  expect(engine().memoryInUse()).toMatchObject({ objects: 0, bytes: 0 });
});

test('the plan that was used longest ago goes first', () => {
  planCache.configure({ maxEntries: 2 });
  const before = planCache.stats();
  [2, 3, 2, 4, 2, 3].forEach(transform);
  expect(planCache.stats()).toMatchObject({ hits: before.hits + 2, misses: before.misses + 4 });
});

test('a plan too large to keep still runs, and evicts nothing', () => {
  transform(2);
  planCache.configure({ maxBytes: planCache.stats().bytes });
  assertClose(fft([1], { n: 4096 }).data.subarray(0, 4), [1, 0, 1, 0]);
  expect(planCache.stats().entries).toBe(1);
});

test('bad bounds change nothing', () => {
  assert.throws(() => planCache.configure({ maxEntries: 1, maxBytes: -1 }), coded('INVALID'));
  expect(planCache.stats()).toMatchObject({ maxEntries, maxBytes });
});
