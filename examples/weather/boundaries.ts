import { at, HALO, PROGNOSTIC, type State } from './state';

/** Brings the mass fluxes of some levels up to date, and their halos at the sides and the walls. */
export function fillHalos(state: State, first: number, end: number): void {
  const { grid, now, massX, massZ, density, floorDensity } = state;
  const { nx, nz, row } = grid;
  for (let k = first; k < end; k++) {
    const left = at(grid, k, -HALO);
    for (const name of PROGNOSTIC) {
      const q = now[name];
      q.copyWithin(left, left + nx, left + nx + HALO);
      q.copyWithin(left + HALO + nx, left + HALO, left + 2 * HALO);

      // The walls are mirrors, in which w changes sign.
      const [sign, shift] = name === 'w' ? [-1, 0] : [1, 1];
      for (const image of [-shift - k, 2 * nz - shift - k]) {
        if (image === k || image < -HALO || image > nz + HALO) continue;
        for (let i = 0, to = at(grid, image, -HALO); i < row; i++) q[to + i] = sign * q[left + i];
      }
    }
    for (let p = left; p < left + row; p++) {
      massX[p] = density[k] * now.u[p];
      massZ[p] = floorDensity[k] * now.w[p];
    }
  }
}
