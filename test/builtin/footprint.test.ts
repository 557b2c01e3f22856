import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { createPlan, type Descriptor, estimateWorkspace, type PlanEvent } from 'omnifft';
import { describe, expect, test } from 'vitest';
import { hasWideVectors, PRECISIONS } from './support';

/** What a plan holds whatever its size. */
const FIXED_BYTES = 8192;

const SMOOTH = [
  1000,
  1024,
  4096,
  4374,
  6561,
  8192,
  16807,
  44100,
  48000,
  2 ** 16,
  2 ** 18,
  2 ** 19,
  3 ** 11,
];
const ARRAYS = [
  [64, 64],
  [1080, 1920],
  [100, 100, 100],
  [4096, 16],
];

function footprint(descriptor: Descriptor) {
  let planBytes = NaN;
  const listen = (event: unknown) => (planBytes = (event as PlanEvent).planBytes);
  subscribe('omnifft:plan', listen);
  const plan = createPlan({ ...descriptor, backend: 'builtin' });
  unsubscribe('omnifft:plan', listen);
  const dataBytes = plan.signalLength * (descriptor.precision === 'single' ? 4 : 8);
  const { workspaceBytes } = plan;
  plan.dispose();
  return { planBytes, workspaceBytes, dataBytes };
}

describe.each(PRECISIONS)('%s precision', (precision) => {
  // With 128-bit vectors some real lines miss the bound, as docs/engine.md says.
  test.runIf(hasWideVectors).each([...SMOOTH, ...ARRAYS].map((shape) => ({ shape })))(
    'tables and scratch for $shape stay within three times the data',
    ({ shape }) => {
      for (const kind of ['complex', 'real'] as const) {
        for (const direction of ['forward', 'backward'] as const) {
          const used = footprint({ shape, kind, direction, precision });
          expect(used.planBytes + used.workspaceBytes).toBeLessThanOrEqual(
            3 * used.dataBytes + FIXED_BYTES,
          );
        }
      }
    },
  );

  test('a long line needs scratch for one strip only', () => {
    const used = footprint({ shape: 2 ** 21, direction: 'forward', precision });
    expect(used.workspaceBytes).toBeLessThan(used.dataBytes / 16);
  });

  test('the estimate covers the workspace', () => {
    for (const shape of [...SMOOTH, ...ARRAYS, 1009, 2 * 4099]) {
      for (const kind of ['complex', 'real', 'dct2'] as const) {
        const descriptor = { shape, kind, precision, threads: 3, backend: 'builtin' } as const;
        expect(estimateWorkspace(descriptor)).toBeGreaterThanOrEqual(
          footprint(descriptor).workspaceBytes,
        );
      }
    }
  });
});
