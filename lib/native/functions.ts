// Calls the functions of native/operations/table.cc.
import { addon, type CallArrays } from './addon';

/** The numbers of the next call, which is made at once. The first is for `runFunction` to set. */
export const sizes = new Float64Array(48);

let places: Map<string, number> | undefined;

export function runFunction(
  name: string,
  output: CallArrays[0],
  first: CallArrays[1],
  second?: CallArrays[2],
): void {
  const native = addon();
  places ??= new Map(native.listFunctions().map((listed, place) => [listed, place]));
  sizes[0] = places.get(name) ?? NaN;
  native.runFunction(sizes, output, first, second);
}
