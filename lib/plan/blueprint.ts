import { sizeOf } from '../array/shape';
import { limits } from '../limits';
import { engine, type NativePlan } from '../engine';
import { callAsync } from '../engine/async';
import type { PlanSpec } from '../engine/recipe';
import type { Backend } from './backends';
import { lower } from './lower';
import type { Problem } from './resolve';

/** A plan as plain data: all that is decided before anything native is made. */
export interface Blueprint {
  problem: Problem;
  backend: Backend;
  spec: PlanSpec;
}

export function draw(problem: Problem, backend: Backend): Blueprint {
  const { precision, effort, threads, device, direction } = problem.descriptor;
  const spec: PlanSpec = { backend: backend.name, precision, effort, threads, device };
  if (direction !== 'backward') spec.forward = lower(problem, 'forward', backend.capabilities);
  if (direction !== 'forward') spec.backward = lower(problem, 'backward', backend.capabilities);
  return { problem, backend, spec };
}

/** What counts against the memory cap, or 0 where that is sure to be met. */
export function cappedBytes({ problem, spec }: Blueprint): number {
  // No plan comes near this, so small ones skip an estimate that costs as much as planning them.
  const ceiling = 2 ** 20 + 4096 * sizeOf(problem.descriptor.shape);
  if (ceiling <= limits.planBytes) return 0;
  const { planBytes, workspaceBytes } = engine().estimate(spec);
  return planBytes + workspaceBytes;
}

/** The native plan lives as long as its blueprint. */
export interface Built {
  blueprint: Blueprint;
  native: NativePlan;
}

export function build(blueprint: Blueprint): Built {
  return {
    blueprint,
    native: engine().createPlan(blueprint, blueprint.spec, isExternal(blueprint)),
  };
}

export async function buildAsync(blueprint: Blueprint, signal?: AbortSignal): Promise<Built> {
  const native = await callAsync<NativePlan>(
    (done) => engine().createPlanAsync(done, blueprint, blueprint.spec, isExternal(blueprint)),
    signal,
  );
  return { blueprint, native };
}

function isExternal({ problem }: Blueprint): boolean {
  return problem.descriptor.workspace === 'external';
}
