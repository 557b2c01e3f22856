// The two forms of a whole-array function, from one account of its work.
import type { ArrayInput } from '../array/inputs';
import { checkFields } from '../checks';
import type { AsyncOptions } from '../engine/async';
import { run, runAsync, type Work } from '../plan/work';

/** Returns the `out` option as it was given, if there is one. */
export function now<Options extends object, Result>(
  options: Options | undefined,
  fields: readonly (keyof Options & string)[],
  prepare: (options: Partial<Options>) => Work,
): Result {
  const work = prepare(checkFields('options', options, fields));
  const result = run(work);
  return (work.out ?? result) as Result;
}

export async function later<Options extends AsyncOptions, Result>(
  inputs: readonly (ArrayInput | number)[],
  options: Options | undefined,
  fields: readonly (keyof Options & string)[],
  prepare: (options: Partial<Options>) => Work,
): Promise<Result> {
  const given = checkFields('options', options, [...fields, 'signal']);
  const work = prepare(given);
  const result = await runAsync(work, given.signal, inputs);
  return (work.out ?? result) as Result;
}
