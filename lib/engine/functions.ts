// Calls the functions of native/operations/table.cc.
import { engine, type CallArrays } from './index';

/** The numbers of the next call, which is made at once. The first is the function's own. */
export const sizes = new Float64Array(48);

export class NativeFunction {
  #place = -1;

  constructor(readonly name: string) {}

  run(output: CallArrays[0], first: CallArrays[1], second?: CallArrays[2]): void {
    const native = engine();
    if (this.#place < 0) this.#place = native.listFunctions().indexOf(this.name);
    sizes[0] = this.#place;
    native.runFunction(sizes, output, first, second);
  }
}
