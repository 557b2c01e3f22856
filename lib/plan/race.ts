// Plans a descriptor on each contender, times the plans, and keeps the fastest.
import { samplesType } from '../array/dtype';
import { isFftError } from '../errors';
import { limits } from '../limits';
import { addon, addonObstacle, engine, type NativePlan } from '../engine';
import { callAsync, checkSignal } from '../engine/async';
import { type Blueprint, build, buildAsync, type Built, draw } from './blueprint';
import { contenders } from './choose';
import type { Problem } from './resolve';
import { transformOf, type Winner } from './wisdom/document';
import { recordWinner } from './wisdom/store';

const ROUNDS = { measure: 15, patient: 45 };

/**
 * The contenders that fit under the memory cap together, with the arrays that they run on. None, if
 * the cap leaves nothing to compare, and none on WebAssembly, which has one backend and may have no
 * clock.
 */
export function lineUp(problem: Problem): Blueprint[] {
  if (addonObstacle()) return [];
  const all = contenders().map((backend) => draw(problem, backend));
  let room = limits.planBytes - trialBytes(problem);
  const entrants = all.filter(({ spec }) => {
    const { planBytes, workspaceBytes } = engine().estimate(spec);
    // Each has its own workspace, and the race has one more.
    const bytes = planBytes + 2 * workspaceBytes;
    if (bytes > room) return false;
    room -= bytes;
    return true;
  });
  return entrants.length >= Math.min(all.length, 2) ? entrants : [];
}

function trialBytes({ descriptor, signal, spectrum }: Problem): number {
  const arrays =
    (descriptor.placement === 'in-place' ? 1 : 2) * (descriptor.storage === 'planar' ? 2 : 1);
  const size = samplesType(descriptor.precision).BYTES_PER_ELEMENT;
  return arrays * Math.max(signal.length, spectrum.length) * size;
}

/** The state of one race. Disposing of it frees every plan but the winner's. */
class Race {
  #built: Built[] = [];
  readonly #nanoseconds: Winner['nanoseconds'] = {};
  #firstFailure: unknown;
  readonly #effort: Winner['effort'];

  constructor(private readonly problem: Problem) {
    this.#effort = problem.descriptor.effort === 'patient' ? 'patient' : 'measure';
  }

  get rounds(): number {
    return ROUNDS[this.#effort];
  }

  add(built: Built): void {
    this.#built.push(built);
  }

  /** A backend that cannot plan the transform only loses. Lack of memory is not held against it. */
  excuse({ backend }: Blueprint, error: unknown): void {
    if (!isFftError(error) || error.code === 'ERR_FFT_LIMIT') throw error;
    if (error.code !== 'ERR_FFT_MEMORY') this.#nanoseconds[backend.name] = null;
    this.#firstFailure ??= error;
  }

  handles(): NativePlan['handle'][] {
    if (this.#built.length === 0) throw this.#firstFailure;
    return this.#built.map(({ native }) => native.handle);
  }

  finish(times: number[]): Built {
    this.#built.forEach(({ blueprint }, i) => {
      this.#nanoseconds[blueprint.backend.name] = Number(times[i].toPrecision(4));
    });
    const [winner] = this.#built.splice(times.indexOf(Math.min(...times)), 1);
    recordWinner({
      backend: winner.blueprint.backend.name,
      effort: this.#effort,
      nanoseconds: this.#nanoseconds,
      transform: transformOf(this.problem.descriptor),
    });
    return winner;
  }

  dispose(): void {
    for (const { native } of this.#built.splice(0)) engine().dispose(native.handle);
  }
}

export function race(entrants: Blueprint[]): Built {
  const state = new Race(entrants[0].problem);
  try {
    for (const blueprint of entrants) {
      try {
        state.add(build(blueprint));
      } catch (error) {
        state.excuse(blueprint, error);
      }
    }
    return state.finish(addon().race(state.handles(), state.rounds));
  } finally {
    state.dispose();
  }
}

/** The same off the event loop. After an abort it stops at the end of the step that it is in. */
export async function raceAsync(entrants: Blueprint[], signal?: AbortSignal): Promise<Built> {
  const state = new Race(entrants[0].problem);
  try {
    for (const blueprint of entrants) {
      await buildAsync(blueprint, signal).then(
        (built) => state.add(built),
        (error) => state.excuse(blueprint, error),
      );
    }
    const times = await callAsync<number[]>(
      (done) => addon().raceAsync(done, state.handles(), state.rounds),
      signal,
    );
    checkSignal(signal);
    return state.finish(times);
  } finally {
    state.dispose();
  }
}
