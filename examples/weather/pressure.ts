// The projection: solve ∇·(ρ∇φ) = ∇·(ρv), then take ∇φ from v. A Fourier transform along x leaves
// one tridiagonal system along z for each wavenumber.
import { fillHalos } from './boundaries';
import { at, columnsOf, pressureAt, type State } from './state';

/** The coefficient that ties level k to the one below. Nothing passes the walls. */
function coupling({ grid, floorDensity }: State, k: number): number {
  return k > 0 && k < grid.nz ? floorDensity[k] / grid.dz ** 2 : 0;
}

/** The half of the Thomas algorithm that never changes. */
export function factorise(state: State): void {
  const { grid, density, inversePivots } = state;
  const row = columnsOf(grid);
  for (let column = 0; column < row; column++) {
    const wavenumber = grid.wavenumbers[0] + Math.floor(column / 2);
    // The eigenvalue of the second difference, not k², so that the discrete divergence vanishes.
    const eigenvalue = ((2 * Math.sin((Math.PI * wavenumber) / grid.nx)) / grid.dx) ** 2;
    for (let k = 0, inverse = 0; k < grid.nz; k++) {
      const [below, above] = [coupling(state, k), coupling(state, k + 1)];
      // The mean pressure is free; this holds it at 0 on the top level.
      const pinned = wavenumber === 0 && k === grid.nz - 1;
      inverse = pinned ? 0 : -1 / (below + above + eigenvalue * density[k] + below ** 2 * inverse);
      inversePivots[k * row + column] = inverse;
    }
  }
}

/** Writes ∇·(ρv) to `pressure`. */
export function computeDivergence(state: State, first: number, end: number): void {
  const { grid, now, pressure, density, floorDensity } = state;
  const { nx, dx, dz, row } = grid;
  for (let k = first; k < end; k++) {
    for (let i = 0, p = at(grid, k), c = pressureAt(grid, k); i < nx; i++, p++, c++) {
      pressure[c] =
        (density[k] * (now.u[p + 1] - now.u[p])) / dx +
        (floorDensity[k + 1] * now.w[p + row] - floorDensity[k] * now.w[p]) / dz;
    }
  }
}

/** Solves for some columns of the spectrum. Real and imaginary parts are separate columns. */
export function solveColumns(state: State, first: number, end: number): void {
  const { grid, spectrum, inversePivots } = state;
  const row = columnsOf(grid);
  for (let k = 0; k < grid.nz; k++) {
    const below = coupling(state, k);
    for (let p = k * row + first; p < k * row + end; p++) {
      spectrum[p] = (spectrum[p] - (k > 0 ? below * spectrum[p - row] : 0)) * inversePivots[p];
    }
  }
  for (let k = grid.nz - 2; k >= 0; k--) {
    const above = coupling(state, k + 1);
    for (let p = k * row + first; p < k * row + end; p++) {
      spectrum[p] -= above * inversePivots[p] * spectrum[p + row];
    }
  }
}

export function subtractGradient(state: State, first: number, end: number): void {
  const { grid, now, pressure } = state;
  const { nx, dx, dz } = grid;
  for (let k = first; k < end; k++) {
    for (let i = 0, p = at(grid, k), c = pressureAt(grid, k); i < nx; i++, p++, c++) {
      now.u[p] -= (pressure[c] - pressure[i > 0 ? c - 1 : c + nx - 1]) / dx;
      if (k > 0) now.w[p] -= (pressure[c] - pressure[c - nx]) / dz;
    }
  }
  fillHalos(state, first, end);
}
