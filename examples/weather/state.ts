// The model's state: named fields on shared arrays, so that every thread sees the same one.
//
// The grid is staggered. θ' and pressure lie at the centre of a cell, u on its left face and w on
// its floor. Row k is a level, and each field has a halo, so one flat index fits them all.
// Under MPI a rank holds only some of the levels, and k still counts from the ground.
import type { Precision, Samples } from 'omnifft';
import type { Case } from './cases';

export const WIDTH = 20_000;
export const HEIGHT = 10_000;
export const GRAVITY = 9.8;
/** The reach of the advection stencil. */
export const HALO = 3;

export const PROGNOSTIC = ['u', 'w', 'theta'] as const;
export type Fields = Record<(typeof PROGNOSTIC)[number], Samples>;

/** From the first index up to, but not including, the second. */
export type Range = [first: number, end: number];

export interface Grid {
  nx: number;
  nz: number;
  dx: number;
  dz: number;
  /** From one level to the next in a field. */
  row: number;
  /** This rank's part of the fields, and of the spectrum of the pressure. */
  levels: Range;
  wavenumbers: Range;
}

export interface State {
  grid: Grid;
  precision: Precision;
  now: Fields;
  /** At the start of the step. */
  start: Fields;
  tendency: Fields;
  /** ρu and ρw. */
  massX: Samples;
  massZ: Samples;
  /** With a halo below and above, but none at the sides. */
  pressure: Samples;
  /** Of the pressure along x: this rank's wavenumbers, on every level. */
  spectrum: Samples;
  /** Of the tridiagonal solve, laid out as `spectrum`. */
  inversePivots: Samples;
  /** The hydrostatic background by level: at the centres, and at the floors. */
  density: Samples;
  floorDensity: Samples;
  meanTheta: Samples;
  floorTheta: Samples;
  lift: Samples;
  jet: Case['jet'];
}

/** The flat index of column i on level k. */
export function at({ row, levels }: Grid, k: number, i = 0): number {
  return (k - levels[0] + HALO) * row + HALO + i;
}

/** Where level k starts in `pressure`. */
export function pressureAt({ nx, levels }: Grid, k: number): number {
  return (k - levels[0] + HALO) * nx;
}

/** The reals on one level of `spectrum`. */
export function columnsOf({ wavenumbers: [first, end] }: Grid): number {
  return 2 * (end - first);
}
