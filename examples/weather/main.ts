import { resolve } from 'node:path';
import { Argument, InvalidArgumentError, Option, program } from 'commander';
import type { Precision, Samples } from 'omnifft';
import { type CaseName, CASES } from './cases';
import { meanHeight, relativeDivergence, totalRhoTheta } from './diagnostics';
import { initialise } from './initialise';
import { centredFields, openOutput, type Output } from './output';
import { isRoot } from './ranks';
import { createStepper, type Settings } from './step';

interface Options extends Settings {
  nx: number;
  nz: number;
  time: number;
  every?: number;
  out?: string;
  precision: Precision;
}

const COLUMNS = ['time (s)', 'warm air (m)', 'cold air (m)', 'divergence', 'drift of ρθ'];

function printRow(cells: string[]): void {
  if (!isRoot()) return;
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  console.log(cells.map((cell) => cell.padStart(13)).join(''));
}

function showProgress(fraction: number): void {
  const bar = '█'.repeat(Math.round(40 * fraction)).padEnd(40, '░');
  if (process.stderr.isTTY && isRoot())
    process.stderr.write(`\r${bar} ${Math.floor(100 * fraction)}%`);
}

async function run(name: CaseName, options: Options): Promise<void> {
  const { nx, nz, time: duration, every = duration, out, precision } = options;
  const began = performance.now();
  const state = initialise(CASES[name], nx, nz, precision);
  const initial = totalRhoTheta(state);
  const stepper = await createStepper(state, options);
  let output: Output | undefined;
  let [time, steps] = [0, 0];
  try {
    // npm runs a script in the package's root, and says in INIT_CWD where the user was.
    if (out && isRoot())
      output = openOutput(resolve(process.env.INIT_CWD ?? '', out), state, CASES[name].contrast);
    printRow(COLUMNS);
    for (let frame = 0; time < duration; frame++) {
      const due = Math.min(frame * every, duration);
      for (let left = due - time; left > 0; steps++, time = due - left) {
        left -= stepper.step(left);
        showProgress(time / duration);
      }
      const fields = out ? centredFields(state).map(stepper.gather) : [];
      output?.write(time, fields as Samples[]);
      const heights = [0.5, -1].map((threshold) => meanHeight(state, threshold));
      const errors = [relativeDivergence(state), totalRhoTheta(state) / initial - 1];
      printRow([
        time.toFixed(1),
        ...heights.map((height) => (height ? height.toFixed(0) : '-')),
        ...errors.map((error) => error.toExponential(1)),
      ]);
    }
    if (isRoot())
      console.log(`${steps} steps in ${((performance.now() - began) / 1000).toFixed(2)} s`);
  } finally {
    output?.close();
    await stepper.dispose();
  }
}

function number(expected: string, accept: (value: number) => boolean): (text: string) => number {
  return (text) => {
    if (accept(Number(text))) return Number(text);
    throw new InvalidArgumentError(`Expected ${expected}.`);
  };
}

const cells = number('a whole number from 8 up', (n) => Number.isInteger(n) && n >= 8);
const count = number(
  'a whole number from 1 to 64',
  (n) => Number.isInteger(n) && n >= 1 && n <= 64,
);
const positive = number('a positive number', (value) => value > 0 && value < Infinity);

program
  .name('npm run weather --')
  .description('Simulates dry, stratified flow in a box of 20 km by 10 km')
  .addArgument(new Argument('<case>', 'the experiment').choices(Object.keys(CASES)))
  .option('--nx <cells>', 'across', cells, 200)
  .option('--nz <cells>', 'up', cells, 100)
  .option('--time <seconds>', 'to simulate', positive, 1000)
  .option('--every <seconds>', 'between frames (default: only the first and last)', positive)
  .option('--out <folder>', 'for output.nc and the PNG frames')
  .addOption(
    new Option('--precision <precision>', 'of the whole model')
      .choices(['double', 'single'])
      .default('double'),
  )
  .option('--backend <name>', 'for the transforms', 'auto')
  .option('--threads <count>', 'for the grid loops and the transforms', count, 1)
  .option('--courant <number>', 'sets the time step; stable up to 1.4', positive, 1.2)
  .action(run)
  .parseAsync()
  .catch((error: Error) =>
    program.error(`${process.stderr.isTTY ? '\r\x1b[K' : ''}weather: ${error.message}`),
  );
