import { type Precision, type Samples, zeros } from 'omnifft';
import { fillHalos } from './boundaries';
import type { Case, Pattern } from './cases';
import { factorise } from './pressure';
import { shareOf, world } from './ranks';
import {
  at,
  columnsOf,
  type Fields,
  GRAVITY,
  type Grid,
  HALO,
  HEIGHT,
  type State,
  WIDTH,
} from './state';

const THETA0 = 300;
const CP = 1004;
const R = 287;
const P0 = 1e5;

/** θ and ρ at rest, from the Exner function's hydrostatic balance: dπ/dz = -g / (cp θ). */
function background(z: number, frequency: number): { theta: number; density: number } {
  const rate = frequency ** 2 / GRAVITY;
  const theta = THETA0 * Math.exp(rate * z);
  const depth = rate === 0 ? z : -Math.expm1(-rate * z) / rate;
  const exner = 1 - (GRAVITY * depth) / (CP * THETA0);
  return { theta, density: (P0 * exner ** (CP / R - 1)) / (R * theta) };
}

export function initialise(setup: Case, nx: number, nz: number, precision: Precision): State {
  const [dx, dz] = [WIDTH / nx, HEIGHT / nz];
  const levels = shareOf(nz);
  const [bottom, top] = levels;
  // A wall mirrors this many levels, which one rank must hold.
  if (nz < (HALO + 1) * (world()?.size ?? 1)) {
    throw new Error(`each rank needs ${HALO + 1} levels; raise --nz, or start fewer ranks`);
  }
  const wavenumbers = shareOf(Math.floor(nx / 2) + 1);
  const grid: Grid = { nx, nz, dx, dz, row: nx + 2 * HALO, levels, wavenumbers };
  const dtype = precision === 'single' ? 'float32' : 'float64';
  const shared = (...shape: number[]): Samples => zeros(shape, { dtype, shared: true }).data;

  /** `height` is where in its cell the field lies. */
  const field = (pattern?: Pattern, height = 0.5): Samples => {
    const values = shared(top - bottom + 1 + 2 * HALO, grid.row);
    for (let k = bottom; pattern && k < top; k++) {
      for (let i = 0; i < nx; i++)
        values[at(grid, k, i)] = pattern((i + 0.5) * dx, (k + height) * dz);
    }
    return values;
  };
  const fields = (): Fields => ({ u: field(), w: field(), theta: field() });
  const profile = (name: 'theta' | 'density', height: number): Samples => {
    const values = shared(nz + 1);
    for (let k = 0; k <= nz; k++) {
      values[k] = background((k + height) * dz, setup.buoyancyFrequency ?? 0)[name];
    }
    return values;
  };

  const state: State = {
    grid,
    precision,
    now: { u: field(() => setup.wind ?? 0), w: field(), theta: field(setup.theta) },
    start: fields(),
    tendency: fields(),
    massX: field(),
    massZ: field(),
    pressure: shared(top - bottom + 2 * HALO, nx),
    spectrum: shared(nz, columnsOf(grid)),
    inversePivots: shared(nz, columnsOf(grid)),
    density: profile('density', 0.5),
    floorDensity: profile('density', 0),
    meanTheta: profile('theta', 0.5),
    floorTheta: profile('theta', 0),
    lift: field(setup.lift, 0),
    jet: setup.jet,
  };
  factorise(state);
  fillHalos(state, bottom, top);
  return state;
}
