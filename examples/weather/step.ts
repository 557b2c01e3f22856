import { createPlan, type Descriptor, type Samples } from 'omnifft';
import { createDistributedPlan } from 'omnifft/mpi';
import { advance, computeTendencies } from './dynamics';
import { startTeam } from './parallel';
import { computeDivergence, solveColumns, subtractGradient } from './pressure';
import { overRanks, swapLevels, world } from './ranks';
import { columnsOf, HALO, pressureAt, PROGNOSTIC, type State } from './state';

/** Stands for the speed that buoyancy can add within a step, in air that is still at rest. */
const GUST = 20;
/** Well within a period of the fastest gravity wave, on any grid. */
const MAX_STEP = 20;
const SPEED_OF_SOUND = 340;

export interface Settings {
  backend: Descriptor['backend'];
  threads: number;
  /** The scheme is stable up to 1.4. */
  courant: number;
}

export interface Stepper {
  /** Takes one step, of at most `limit` seconds, and returns its length. */
  step(limit: number): number;
  /** Joins the levels of every rank, which have no halo, on the first. */
  gather(levels: Samples): Samples | undefined;
  dispose(): Promise<void>;
}

/** What an ordinary plan and a distributed one have in common. */
interface AlongX {
  forward(signal: Samples, spectrum: Samples): unknown;
  backward(spectrum: Samples, signal: Samples): unknown;
  gather?(side: 'signal', levels: Samples): Samples | undefined;
  dispose(): void;
}

export async function createStepper(
  state: State,
  { backend, threads, courant }: Settings,
): Promise<Stepper> {
  const { grid, precision, pressure, spectrum, now, start, massX, massZ } = state;
  const { nx, nz, row, levels, wavenumbers } = grid;
  const alongX = { shape: [nz, nx], axes: [1], kind: 'real', precision, backend, threads } as const;
  const ranks = world();
  // The transform also turns a rank's levels into its wavenumbers, whose columns are whole.
  const plan: AlongX = ranks
    ? createDistributedPlan(ranks, {
        ...alongX,
        signalBox: { start: [levels[0], 0], end: [levels[1], nx] },
        spectrumBox: { start: [0, wavenumbers[0]], end: [nz, wavenumbers[1]] },
      })
    : createPlan(alongX);
  const ownPressure = pressure.subarray(...levels.map((k) => pressureAt(grid, k)));
  const { parallelFor, dispose } = await startTeam(state, threads);

  function swapHalos(): void {
    swapLevels(grid, [now.u, now.w, now.theta, massX, massZ], row, HALO);
  }

  function project(): void {
    swapLevels(grid, [now.w], row, 1);
    parallelFor(levels, computeDivergence);
    plan.forward(ownPressure, spectrum);
    parallelFor([0, columnsOf(grid)], solveColumns);
    plan.backward(spectrum, ownPressure);
    swapLevels(grid, [pressure], nx, 1);
    parallelFor(levels, subtractGradient);
    swapHalos();
  }

  swapHalos();
  let longest = longestStep(state, courant);
  return {
    // Wicker and Skamarock's three-stage Runge-Kutta scheme.
    step(limit) {
      const dt = limit / Math.ceil(limit / longest);
      for (const name of PROGNOSTIC) start[name].set(now[name]);
      for (const fraction of [1 / 3, 1 / 2, 1]) {
        parallelFor(levels, computeTendencies);
        parallelFor(levels, advance, fraction * dt);
        project();
      }
      longest = longestStep(state, courant);
      return dt;
    },
    gather: (part) => (plan.gather ? plan.gather('signal', part) : part),
    async dispose() {
      plan.dispose();
      await dispose();
    },
  };
}

function longestStep({ grid, now: { u, w }, jet }: State, courant: number): number {
  let [rate, speed] = [(jet?.speed ?? 0) / grid.dx, 0];
  for (let p = 0; p < u.length; p++) {
    rate = Math.max(rate, Math.abs(u[p]) / grid.dx + Math.abs(w[p]) / grid.dz);
    speed = Math.max(speed, Math.abs(u[p]), Math.abs(w[p]));
  }
  [rate, speed] = [rate, speed].map((own) => overRanks('max', isNaN(own) ? Infinity : own));
  if (speed >= SPEED_OF_SOUND) {
    throw new Error(
      `the run turned unstable, with a wind of ${speed.toPrecision(3)} m/s; lower --courant`,
    );
  }
  return Math.min(courant / (rate + GUST / Math.min(grid.dx, grid.dz)), MAX_STEP);
}
