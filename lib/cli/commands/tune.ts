import { statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { sizeOf } from '../../array/shape';
import { fftError, isFftError } from '../../errors';
import { getBackend } from '../../plan/backends';
import { createPlanAsync } from '../../plan/create';
import type { ResolvedDescriptor } from '../../plan/descriptor';
import { addon } from '../../engine';
import { lineUp, raceAsync } from '../../plan/race';
import { readText } from '../../engine/platform';
import type { Problem } from '../../plan/resolve';
import type { Winner } from '../../plan/wisdom/document';
import { exportWisdom, importFrom, winnersLike } from '../../plan/wisdom/store';
import { Failure, fileFailure } from '../failure';
import { outputPath } from '../options';
import { withOutputs } from '../output';
import { Progress } from '../progress';
import { type Listed, readDescriptors } from '../read/descriptors';

interface Flags {
  output: string;
  effort: Winner['effort'];
}

const REDRAW_MS = 250;

export function addTune(program: Command): void {
  program
    .command('tune')
    .description('race the backends on a list of descriptors, and save the winners as wisdom')
    .argument('<list>', 'descriptors as a JSON array, or one to a line; - for standard input')
    .option('-o, --output <file>', 'the wisdom file to make or add to', outputPath, 'wisdom.json')
    .addOption(
      new Option('--effort <effort>', "for descriptors that do not ask for 'patient' themselves")
        .choices(['measure', 'patient'])
        .default('measure'),
    )
    .action(run);
}

async function run(list: string, { output, effort }: Flags): Promise<void> {
  // The file holds what it held and what is measured now, whatever else the shell has set.
  delete process.env.OMNIFFT_WISDOM;
  const listed = await readDescriptors(list);
  for (const item of listed) await naming(item, checkTunable);
  await withOutputs([list], async (open) => {
    // Opened first, so that a bad name fails before the wait and not after it.
    const file = open(output);
    if (file.seekable) importExisting(output);
    await tuneAll(listed, effort);
    await file.write(exportWisdom());
  });
  if (output !== '-') console.error(`Wrote ${output}; name it in OMNIFFT_WISDOM to use it`);
}

/** A file that is not wisdom is never replaced. */
function importExisting(path: string): void {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.size) return;
    importFrom(path, readText(path));
  } catch (error) {
    if (!isFftError(error)) throw fileFailure('input', path, error);
    throw new Failure('output', `${error.message}\nRemove that file, or choose another --output.`);
  }
}

function checkTunable({ descriptor: { backend } }: Problem): void {
  if (backend === 'auto' || getBackend(backend).hasWisdom) return;
  const cure = "leave the field out to race the backends, or name 'fftw'";
  throw fftError('ERR_FFT_UNSUPPORTED', `backend: '${backend}' has nothing to tune; ${cure}`);
}

/** Puts the descriptor's place in front of an error. */
async function naming<T>(
  { place, problem }: Listed,
  work: (problem: Problem) => T,
): Promise<Awaited<T>> {
  try {
    return await work(problem);
  } catch (error) {
    throw isFftError(error) ? fftError(error.code, `${place}: ${error.message}`) : error;
  }
}

async function tuneAll(listed: Listed[], effort: Flags['effort']): Promise<void> {
  // FFTW's planner takes about a second on a small size, and longer in proportion on a large one.
  const cost = ({ problem }: Listed): number => 3e4 + sizeOf(problem.descriptor.shape);
  const progress = new Progress(
    'Tuning',
    listed.map(cost).reduce((a, b) => a + b),
  );
  let done = 0;
  for (const [index, item] of listed.entries()) {
    const name = describe(item.problem.descriptor);
    const timer = setInterval(() => progress.update(done, name), REDRAW_MS);
    const outcome = await naming(item, (problem) => tune(problem, effort)).finally(() => {
      clearInterval(timer);
      progress.clear();
    });
    console.error(`[${index + 1}/${listed.length}] ${name}: ${outcome}`);
    done += cost(item);
  }
}

/** Races even what the file has a winner for: the libraries may have changed since. */
async function tune(given: Problem, least: Flags['effort']): Promise<string> {
  const effort = given.descriptor.effort === 'patient' ? 'patient' : least;
  const descriptor = { ...given.descriptor, effort } as const;
  if (descriptor.backend !== 'auto') {
    (await createPlanAsync(descriptor)).dispose();
    return `planned on ${descriptor.backend}`;
  }
  const racer = addon('a race');
  const entrants = lineUp({ ...given, descriptor });
  if (entrants.length === 0) {
    throw fftError(
      'ERR_FFT_LIMIT',
      'a race needs more than half of the memory; tune a smaller shape',
    );
  }
  racer.dispose((await raceAsync(entrants)).native.handle);
  const { backend, nanoseconds } = winnersLike(descriptor).at(-1) as Winner;
  const times = Object.entries(nanoseconds).map(
    ([name, time]) => `${name} ${time ? `${Number((time / 1000).toPrecision(3))} µs` : 'refused'}`,
  );
  return `${backend} wins (${times.join(', ')})`;
}

function describe({ kind, shape, axes, precision, direction }: ResolvedDescriptor): string {
  const along = axes.length < shape.length ? ` along ${axes}` : '';
  const way = direction === 'both' ? '' : `, ${direction}`;
  return `${kind} ${shape.join('x')}${along}, ${precision}${way}`;
}
