import { createPlan, type Descriptor, info } from 'omnifft';

export const PRECISIONS = ['double', 'single'] as const;

export function explain(descriptor: Descriptor): string {
  const plan = createPlan({ ...descriptor, backend: 'builtin' });
  try {
    return plan.explain();
  } finally {
    plan.dispose();
  }
}

export const hasWideVectors = info().isa.startsWith('avx');
