import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { FAMILIES, lacks, mpirun } from '../mpi/launch.mjs';
import { assertClose } from '../support/assertions.mjs';
import { root, runNode } from '../support/process.mjs';

const require = createRequire(join(root, 'build/weather/'));
const folder = mkdtempSync(join(tmpdir(), 'omnifft-'));

beforeAll(async () => {
  const compiled = await runNode([require.resolve('typescript/bin/tsc'), '-p', 'examples/weather']);
  expect(compiled).toMatchObject({ status: 0, stdout: '' });
});
afterAll(() => rmSync(folder, { recursive: true }));

async function simulate(
  name,
  seconds,
  { nx = 50, nz = 25, precision = 'double', threads = 1 } = {},
) {
  const { totalRhoTheta, relativeDivergence, meanHeight } = require('./diagnostics');
  const state = require('./initialise').initialise(
    require('./cases').CASES[name],
    nx,
    nz,
    precision,
  );
  const initial = totalRhoTheta(state);
  const stepper = await require('./step').createStepper(state, {
    backend: 'auto',
    threads,
    courant: 1.2,
  });
  for (let left = seconds; left > 0;) left -= stepper.step(left);
  await stepper.dispose();
  const { at } = require('./state');
  const rows = (field) =>
    Array.from({ length: nz }, (_, k) => [
      ...state.now[field].subarray(at(state.grid, k), at(state.grid, k, nx)),
    ]);
  return {
    rows,
    drift: Math.abs(totalRhoTheta(state) / initial - 1),
    divergence: relativeDivergence(state),
    height: (threshold) => meanHeight(state, threshold),
  };
}

test.each([
  ['thermal', 50],
  ['collision', 50],
  ['density-current', 51],
])('%s on %i columns conserves ρθ, has no divergence and stays symmetric', async (name, nx) => {
  const { rows, drift, divergence } = await simulate(name, 200, { nx });
  expect(drift).toBeLessThan(1e-14);
  expect(divergence).toBeLessThan(1e-14);
  const theta = rows('theta');
  assertClose(
    theta.flatMap((row) => row.toReversed()),
    theta.flat(),
    1e-12,
  );
});

test("the bubbles move as in miniWeather's compressible solver", async () => {
  expect(Math.abs((await simulate('thermal', 500)).height(0.5) / 4645 - 1)).toBeLessThan(0.05);
  expect(Math.abs((await simulate('density-current', 200)).height(-1) / 2865 - 1)).toBeLessThan(
    0.05,
  );
});

test('the forced cases make waves, and a jet', async () => {
  const waves = await simulate('mountain-waves', 600);
  expect(waves.divergence).toBeLessThan(1e-14);
  expect(Math.max(...waves.rows('w')[12])).toBeGreaterThan(0.01);
  const jet = await simulate('injection', 200, { nx: 40 });
  expect(jet.divergence).toBeLessThan(1e-14);
  expect(Math.abs(jet.rows('u')[18][1] / 50 - 1)).toBeLessThan(0.15);
  expect(jet.rows('theta')[18][1]).toBeCloseTo(-2, 1);
});

test('threads change nothing, and single precision little', async () => {
  const theta = async (options) => (await simulate('thermal', 100, options)).rows('theta').flat();
  const expected = await theta();
  expect(await theta({ threads: 3 })).toEqual(expected);
  assertClose(await theta({ precision: 'single' }), expected, 1e-5);
});

const weather = (flags) =>
  runNode([join(root, 'build/weather/main.js'), ...flags.split(' ')], {
    env: { INIT_CWD: folder },
  });

test('a run writes frames and a NetCDF file, and never over another run', async () => {
  const flags = 'thermal --nx 20 --nz 10 --time 50 --every 20 --out run';
  expect(await weather(flags)).toMatchObject({ status: 0, stderr: '' });
  expect(readdirSync(join(folder, 'run'))).toHaveLength(5);
  const frame = PNG.sync.read(readFileSync(join(folder, 'run/theta-0003.png')));
  expect(frame).toMatchObject({ width: 800, height: 400 });

  const file = readFileSync(join(folder, 'run/output.nc'));
  expect([file.toString('latin1', 0, 4), file.readUInt32BE(4)]).toEqual(['CDF\x02', 4]);
  const record = 8 * (1 + 3 * 20 * 10);
  expect([4, 3, 2, 1].map((i) => file.readDoubleBE(file.length - i * record))).toEqual([
    0, 20, 40, 50,
  ]);

  expect(await weather(flags)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/another run/),
  });
  expect(readFileSync(join(folder, 'run/output.nc'))).toEqual(file);
});

/** The last record's θ', u and w. */
function lastFields(run, cells) {
  const file = readFileSync(join(folder, run, 'output.nc'));
  const start = file.length - 3 * 8 * cells;
  return [0, 1, 2].map((field) =>
    Array.from({ length: cells }, (_, i) => file.readDoubleBE(start + 8 * (field * cells + i))),
  );
}

const [openMpi, mpich] = FAMILIES.map((family) => ({
  family,
  missing: lacks(family, 'the weather'),
}));

test.concurrent.for([
  ['collision', 2, openMpi, ''],
  ['injection', 3, openMpi, '--threads 2'],
  ['mountain-waves', 4, mpich, ''],
])('%s on %i ranks writes the file that one process does', async (row, { skip }) => {
  const [name, ranks, { family, missing }, more] = row;
  skip(missing);
  const flags = (out) => `${name} --nx 37 --nz 19 --time 100 --out ${join(folder, out)}`;
  const alone = await weather(flags(`${name}-alone`));
  const args = ['build/weather/main.js', ...`${flags(name)} ${more}`.trim().split(' ')];
  const job = await mpirun(ranks, args, { family });
  expect(job).toMatchObject({ status: 0, stderr: '' });
  const heights = ({ stdout }) =>
    stdout
      .split('\n')
      .slice(0, -2)
      .map((line) => line.slice(0, 39));
  expect(heights(job)).toEqual(heights(alone));
  expect(readdirSync(join(folder, name))).toEqual(readdirSync(join(folder, `${name}-alone`)));
  const expected = lastFields(`${name}-alone`, 37 * 19);
  lastFields(name, 37 * 19).forEach((field, i) => assertClose(field, expected[i], 1e-10));
});

test.skipIf(openMpi.missing)('more ranks than the levels allow stop with a reason', async () => {
  const job = await mpirun(3, ['build/weather/main.js', 'thermal', '--nz', 8]);
  expect(job).toMatchObject({ status: 1, stderr: expect.stringMatching(/raise --nz/) });
});

test.each([
  ['collision --nx 50 --nz 25 --courant 8', /unstable/],
  ['thermal --nx 2.5 --out bad', /whole number/],
  ['thermal --backend none --out bad', /backend: expected one of/],
])('%s stops with a reason', async (flags, message) => {
  expect(await weather(flags)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(existsSync(join(folder, 'bad'))).toBe(false);
});
