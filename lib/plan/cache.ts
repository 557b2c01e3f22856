// The plans and operations behind the one-call functions: the most recently used, within two bounds.
import type { Samples } from '../array/dtype';
import { checkFields, checkInteger } from '../checks';
import { whenReady } from '../engine/async';
import type { Operation } from '../engine/operation';
import { getBackend } from './backends';
import { namedBackend, recordedBackend } from './choose';
import { planFor, planForAsync } from './create';
import type { Plan } from './plan';
import type { Problem } from './resolve';
import { wisdomRevision } from './wisdom/store';

export interface PlanCacheLimits {
  maxEntries: number;
  /** Of native memory: tables and workspaces. */
  maxBytes: number;
}

export interface PlanCacheStats extends PlanCacheLimits {
  entries: number;
  bytes: number;
  hits: number;
  misses: number;
}

export type CachedPlan = Plan<Samples>;

interface Entry {
  plan: CachedPlan | Operation;
  lastUse: number;
  /** The revision of the wisdom that the plan is known to agree with. */
  wisdom: number;
}

const entries = new Map<string, Entry>();
const beingPlanned = new Map<string, Promise<CachedPlan>>();
const bounds: PlanCacheLimits = { maxEntries: 128, maxBytes: 256 * 2 ** 20 };
let bytes = 0;
let hits = 0;
let misses = 0;

/** The plan under a key. It may be evicted at the next call, so use it at once. */
export function cachedPlan(key: string): CachedPlan | undefined {
  const entry = entries.get(key);
  if (!entry) return undefined;
  if (entry.wisdom !== wisdomRevision()) {
    if (isOutdated(entry.plan as CachedPlan)) return void evict(key, entry.plan);
    entry.wisdom = wisdomRevision();
  }
  entry.lastUse = ++hits + misses;
  return entry.plan as CachedPlan;
}

/** New wisdom may name another backend, or teach FFTW a better plan. */
function isOutdated({ descriptor, backend }: CachedPlan): boolean {
  const chosen = namedBackend(descriptor) ?? recordedBackend(descriptor) ?? getBackend('builtin');
  return chosen.name !== backend || chosen.hasWisdom;
}

/** Plans for a key that `cachedPlan` missed, and keeps the plan after `use` if it fits. */
export function withNewPlan<T>(key: string, problem: Problem, use: (plan: CachedPlan) => T): T {
  misses++;
  const plan = planFor(problem) as CachedPlan;
  const wisdom = wisdomRevision();
  try {
    return use(plan);
  } finally {
    store(key, plan, wisdom);
  }
}

/** The same, planned off the event loop and once for all who wait. `use` must not await first. */
export function withNewPlanAsync<T>(
  key: string,
  problem: Problem,
  use: (plan: CachedPlan) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  let planning = beingPlanned.get(key);
  if (planning) hits++;
  else {
    misses++;
    planning = planForAsync(problem) as Promise<CachedPlan>;
    const wisdom = wisdomRevision();
    beingPlanned.set(key, planning);
    planning.then(
      (plan) => {
        beingPlanned.delete(key);
        // Storing may dispose the plan, so it comes after every waiter has started its call.
        void Promise.resolve().then(() => store(key, plan, wisdom));
      },
      () => beingPlanned.delete(key),
    );
  }
  return whenReady(planning, use, signal);
}

/** Uses the operation under a key, which is made if need be. `use` must not await first. */
export function withOperation<T>(key: string, make: () => Operation, use: (o: Operation) => T): T {
  const entry = entries.get(key);
  if (entry) {
    entry.lastUse = ++hits + misses;
    return use(entry.plan as Operation);
  }
  misses++;
  const operation = make();
  try {
    return use(operation);
  } finally {
    store(key, operation, 0);
  }
}

function store(key: string, plan: Entry['plan'], wisdom: number): void {
  if (entries.has(key) || plan.nativeBytes > bounds.maxBytes) return plan.dispose();
  entries.set(key, { plan, lastUse: hits + misses, wisdom });
  bytes += plan.nativeBytes;
  shrink(bounds);
}

function evict(key: string, plan: Entry['plan']): void {
  entries.delete(key);
  bytes -= plan.nativeBytes;
  plan.dispose();
}

function shrink({ maxEntries, maxBytes }: PlanCacheLimits): void {
  if (entries.size <= maxEntries && bytes <= maxBytes) return;
  for (const [key, { plan }] of [...entries].sort((a, b) => a[1].lastUse - b[1].lastUse)) {
    evict(key, plan);
    if (entries.size <= maxEntries && bytes <= maxBytes) break;
  }
}

/** The cache of `fft`, `stft` and the other one-call functions. Each thread has its own. */
export const planCache = {
  stats(): PlanCacheStats {
    return { entries: entries.size, bytes, hits, misses, ...bounds };
  },

  /** Defaults: 128 entries and 256 MiB. Zero turns the cache off. */
  configure(options: Partial<PlanCacheLimits>): void {
    const given = checkFields('options', options, ['maxEntries', 'maxBytes']);
    const maxEntries = checkInteger('maxEntries', given.maxEntries ?? bounds.maxEntries, 0);
    const maxBytes = checkInteger('maxBytes', given.maxBytes ?? bounds.maxBytes, 0);
    shrink(Object.assign(bounds, { maxEntries, maxBytes }));
  },

  /** Frees every plan. */
  clear(): void {
    shrink({ maxEntries: 0, maxBytes: 0 });
  },
};
