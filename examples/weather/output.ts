// A folder of results: output.nc, and a picture of θ' for each of its records.
import { closeSync, existsSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Samples } from 'omnifft';
import { PNG } from 'pngjs';
import { startNetcdf, type Variable } from './netcdf';
import { at, type State } from './state';

const PICTURE_WIDTH = 800;
/** From cold to warm. */
const PALETTE = [
  [8, 40, 100],
  [70, 145, 200],
  [250, 250, 248],
  [235, 120, 70],
  [120, 10, 35],
];

export interface Output {
  /** Takes the fields of `centredFields`, over all levels. */
  write(time: number, fields: Samples[]): void;
  close(): void;
}

/** θ', u and w at the centres of this rank's cells. */
export function centredFields({ grid, now, precision }: State): Samples[] {
  const { nx, row, levels } = grid;
  const Values = precision === 'single' ? Float32Array : Float64Array;
  const centred = (q: Samples, stagger: number): Samples =>
    new Values((levels[1] - levels[0]) * nx).map((_, cell) => {
      const p = at(grid, levels[0] + Math.floor(cell / nx), cell % nx);
      return (q[p] + q[p + stagger]) / 2;
    });
  return [centred(now.theta, 0), centred(now.u, 1), centred(now.w, row)];
}

export function openOutput(folder: string, { grid, precision }: State, contrast: number): Output {
  const { nx, nz, dx, dz } = grid;
  const Values = precision === 'single' ? Float32Array : Float64Array;
  const path = join(folder, 'output.nc');
  if (existsSync(path)) throw new Error(`${folder} holds another run; choose a new --out`);
  mkdirSync(folder, { recursive: true });
  const file = openSync(path, 'wx');

  const variable = (
    name: string,
    dimensions: string[],
    units: string,
    about: string,
  ): Variable => ({
    name,
    dimensions,
    attributes: { units, long_name: about },
  });
  const centres = (n: number, step: number): Samples =>
    new Values(n).map((_, i) => (i + 0.5) * step);
  const variables = [
    { ...variable('x', ['x'], 'm', 'distance'), values: centres(nx, dx) },
    { ...variable('z', ['z'], 'm', 'height'), values: centres(nz, dz) },
    variable('t', ['t'], 's', 'time'),
    variable('theta', ['t', 'z', 'x'], 'K', 'potential temperature perturbation'),
    variable('uwnd', ['t', 'z', 'x'], 'm s-1', 'horizontal wind'),
    variable('wwnd', ['t', 'z', 'x'], 'm s-1', 'vertical wind'),
  ];
  const append = startNetcdf(file, { t: 0, z: nz, x: nx }, variables, Values.BYTES_PER_ELEMENT);

  let frame = 0;
  return {
    write(time, [theta, u, w]) {
      append([Values.of(time), theta, u, w]);
      const name = `theta-${String(frame++).padStart(4, '0')}.png`;
      writeFileSync(join(folder, name), picture(theta, nx, nz, contrast));
    },
    close: () => closeSync(file),
  };
}

function picture(theta: Samples, nx: number, nz: number, contrast: number): Buffer {
  const width = nx * Math.ceil(PICTURE_WIDTH / nx);
  const png = new PNG({ width, height: Math.round(width / 2) });
  for (let pixel = 0; pixel < width * png.height; pixel++) {
    const k = nz - 1 - Math.floor((Math.floor(pixel / width) * nz) / png.height);
    const value = theta[k * nx + Math.floor(((pixel % width) * nx) / width)] / contrast;
    const shade = ((Math.min(Math.max(value, -1), 1) + 1) / 2) * (PALETTE.length - 1);
    const [from, to] = [PALETTE[Math.floor(shade)], PALETTE[Math.ceil(shade)]];
    png.data.set([...from.map((c, i) => c + (to[i] - c) * (shade % 1)), 255], 4 * pixel);
  }
  return PNG.sync.write(png, { colorType: 2 });
}
