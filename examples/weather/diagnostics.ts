import { overRanks } from './ranks';
import { at, type State } from './state';

function sumOverCells({ grid }: State, term: (p: number, k: number) => number): number {
  let total = 0;
  for (let k = grid.levels[0]; k < grid.levels[1]; k++) {
    let level = 0;
    for (let i = 0; i < grid.nx; i++) level += term(at(grid, k, i), k);
    total += level;
  }
  return overRanks('sum', total);
}

/** ∫ρθ, which only a jet changes. */
export function totalRhoTheta(state: State): number {
  const { grid, now, density, meanTheta } = state;
  return (
    grid.dx * grid.dz * sumOverCells(state, (p, k) => density[k] * (meanTheta[k] + now.theta[p]))
  );
}

/** The mean net mass flux out of a cell, as a fraction of the mean flux through one. */
export function relativeDivergence(state: State): number {
  const { massX, massZ } = state;
  const { dx, dz, row } = state.grid;
  const net = sumOverCells(state, (p) =>
    Math.abs((massX[p + 1] - massX[p]) * dz + (massZ[p + row] - massZ[p]) * dx),
  );
  const gross = sumOverCells(state, (p) => Math.abs(massX[p]) * dz + Math.abs(massZ[p]) * dx);
  return gross > 0 ? net / gross : 0;
}

/** The height of the air whose θ' is beyond the threshold, weighted by θ'. NaN if there is none. */
export function meanHeight(state: State, threshold: number): number {
  const { theta } = state.now;
  const weight = (p: number): number => (theta[p] / threshold > 1 ? theta[p] : 0);
  const moment = sumOverCells(state, (p, k) => weight(p) * (k + 0.5) * state.grid.dz);
  return moment / sumOverCells(state, weight);
}
