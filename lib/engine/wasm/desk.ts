// The short way through a small plan, in one direction: see native/hosts/wasm/desk.h.
import type { Handle } from '../types';
import type { Instance } from './instance';

export type Samples = Float32Array | Float64Array;
type Views = { input: Samples; output: Samples };

export class Desk {
  /** Null for a plan that has to take the long way. */
  readonly #views = new Map<Handle, Views | null>();

  constructor(
    private readonly instance: Instance,
    private readonly backward: number,
  ) {}

  /** Returns false, having done nothing, unless the arrays are apart and just the plan's length. */
  execute(plan: Handle, input: Samples, output: Samples): boolean {
    const views = this.#viewsOf(plan);
    if (!views || input?.length !== views.input.length || output?.length !== views.output.length) {
      return false;
    }
    if (input.buffer === output.buffer) return false;
    views.input.set(input);
    this.instance.exports.executeAtDesk(plan, this.backward);
    this.instance.check();
    // An idle plan makes its tables again, and for that the memory may have grown.
    output.set((views.output.length > 0 ? views : (this.#viewsOf(plan) as Views)).output);
    return true;
  }

  forget(plan: Handle): void {
    this.#views.delete(plan);
  }

  #viewsOf(plan: Handle): Views | null {
    const known = this.#views.get(plan);
    return known === null || known?.input.length ? known : this.#find(plan);
  }

  #find(plan: Handle): Views | null {
    const { instance } = this;
    const [inputAt, inputBytes, outputAt, outputBytes, size] = instance.ask<number[]>(() =>
      instance.exports.findDesk(plan, this.backward),
    );
    const Type = (size === 4 ? Float32Array : Float64Array) as Float64ArrayConstructor;
    const view = (at: number, bytes: number): Samples =>
      new Type(instance.memory.bytes.buffer, at, bytes / size);
    const views = size
      ? { input: view(inputAt, inputBytes), output: view(outputAt, outputBytes) }
      : null;
    this.#views.set(plan, views);
    return views;
  }
}
