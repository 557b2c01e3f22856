import type { Precision, Samples } from '../array/dtype';
import { checkFields } from '../checks';
import { isFftError } from '../errors';
import { checkMemoryCap, limits } from '../limits';
import { engine } from '../engine';
import { type AsyncOptions, checkSignal, whenReady } from '../engine/async';
import { now } from '../engine/platform';
import { type Backend, getBackend } from './backends';
import { type Blueprint, build, buildAsync, type Built, cappedBytes, draw } from './blueprint';
import { contenders, namedBackend, recordedBackend } from './choose';
import type { Descriptor, Kind, Storage } from './descriptor';
import { planChannel, type PlanEvent } from './diagnostics';
import type { Planar } from './operands';
import { Plan } from './plan';
import { lineUp, race, raceAsync } from './race';
import { type Problem, resolve } from './resolve';

type Stored<P extends Precision, S> = S extends 'planar' ? Planar<Samples<P>> : Samples<P>;

/** The plan of a descriptor, with the array types that it takes. */
export type PlanFor<P extends Precision, K extends Kind, S extends Storage> = Plan<
  K extends 'complex' ? Stored<P, S> : Samples<P>,
  Stored<P, S>
>;

export interface DescriptorStatus {
  /** 'unsupported' is valid, but cannot run on that backend or this machine. */
  status: 'supported' | 'unsupported' | 'invalid';
  reason?: string;
}

export function createPlan<
  P extends Precision = 'double',
  K extends Kind = 'complex',
  S extends Storage = 'interleaved',
>(descriptor: Descriptor<P, K, S>): PlanFor<P, K, S> {
  return planFor(resolve(descriptor)) as PlanFor<P, K, S>;
}

/** Plans off the event loop. An abort cancels a plan that is queued, and a race at any point. */
export async function createPlanAsync<
  P extends Precision = 'double',
  K extends Kind = 'complex',
  S extends Storage = 'interleaved',
>(descriptor: Descriptor<P, K, S>, options?: AsyncOptions): Promise<PlanFor<P, K, S>> {
  const { signal } = checkFields('options', options, ['signal']);
  return (await planForAsync(resolve(descriptor), signal)) as PlanFor<P, K, S>;
}

/** @internal */
export function planFor(problem: Problem): unknown {
  const start = now();
  const choice = design(problem);
  return finish(Array.isArray(choice) ? race(choice) : build(choice), start, false);
}

/** @internal */
export async function planForAsync(problem: Problem, signal?: AbortSignal): Promise<unknown> {
  const start = now();
  const choice = design(problem);
  const built = await (Array.isArray(choice)
    ? raceInTurn(problem, signal)
    : buildAsync(choice, signal));
  return finish(built, start, true);
}

/** An upper bound on `workspaceBytes`, whichever backend wins a race, found without planning. */
export function estimateWorkspace(descriptor: Descriptor): number {
  const problem = resolve(descriptor);
  const bound = (backend: Backend): number =>
    engine().estimate(draw(problem, backend).spec).workspaceBytes;
  const named = namedBackend(problem.descriptor);
  if (named) return bound(named);
  if (problem.descriptor.effort !== 'estimate') return Math.max(...contenders().map(bound));
  const recorded = recordedBackend(problem.descriptor);
  return Math.max(bound(getBackend('builtin')), recorded ? bound(recorded) : 0);
}

/** Says whether `createPlan` would accept a descriptor, without planning. */
export function checkDescriptor(descriptor: Descriptor): DescriptorStatus {
  let failure: DescriptorStatus['status'] = 'invalid';
  try {
    const problem = resolve(descriptor);
    failure = 'unsupported';
    engine().estimate([design(problem)].flat()[0].spec);
    return { status: 'supported' };
  } catch (error) {
    if (!isFftError(error)) throw error;
    return { status: failure, reason: error.message };
  }
}

/** The plan to make, or the plans to race. */
function design(problem: Problem): Blueprint | Blueprint[] {
  const { descriptor } = problem;
  const named = namedBackend(descriptor);
  const recorded = named ? undefined : recordedBackend(descriptor);
  if (recorded) {
    const blueprint = draw(problem, recorded);
    if (cappedBytes(blueprint) <= limits.planBytes) return blueprint;
  } else if (!named && descriptor.effort !== 'estimate') {
    const entrants = lineUp(problem);
    if (entrants.length > 0) return entrants;
  }
  const blueprint = draw(problem, named ?? getBackend('builtin'));
  checkMemoryCap('the plan', cappedBytes(blueprint));
  return blueprint;
}

let lastRace: Promise<unknown> = Promise.resolve();

/** Races at once would disturb each other's timings, and the one before may settle this one. */
async function raceInTurn(problem: Problem, signal?: AbortSignal): Promise<Built> {
  checkSignal(signal);
  const outcome = lastRace.then(() => {
    const choice = design(problem);
    return Array.isArray(choice) ? raceAsync(choice, signal) : buildAsync(choice, signal);
  });
  const ignore = (): void => {};
  lastRace = outcome.then(ignore, ignore);
  try {
    // FFTW's planner cannot be interrupted, but the caller need not wait for it.
    return await whenReady(outcome, async (built) => built, signal);
  } catch (error) {
    outcome.then(({ native }) => engine().dispose(native.handle), ignore);
    throw error;
  }
}

function finish({ blueprint, native }: Built, start: number, async: boolean): unknown {
  const plan = new Plan(blueprint, native);
  if (planChannel.hasSubscribers) {
    const { descriptor, backend } = plan;
    const { planBytes, workspaceBytes } = native;
    const duration = now() - start;
    const event: PlanEvent = { descriptor, backend, async, duration, planBytes, workspaceBytes };
    planChannel.publish(event);
  }
  return plan;
}
