import type { Samples } from '../array/dtype';
import { checkMemoryCap } from '../limits';
import type { Spec } from '../engine';
import { Operation } from '../engine/operation';

const NOTHING = new Float64Array(0);

/** An operation that is fed a signal in pieces: see native/signal/filter.h. */
export class Filter {
  readonly #operation: Operation;
  readonly #channels: number;

  constructor(spec: Spec & { channels: number }, bytes: number) {
    checkMemoryCap(`the ${spec.kind}`, bytes);
    this.#operation = new Operation(spec, bytes);
    this.#channels = spec.channels;
  }

  /** Takes all of `input` and fills all of `output`, as if silence followed. */
  process(input: Samples, output: Samples, resets = false): void {
    const [from, to] = [input.length / this.#channels, output.length / this.#channels];
    const sizes = [isDouble(input), from, isDouble(output), to, Number(resets)];
    this.#operation.run(sizes, output, input);
  }

  reset(): void {
    this.process(NOTHING, NOTHING, true);
  }

  dispose(): void {
    this.#operation.dispose();
  }
}

function isDouble(samples: Samples): number {
  return Number(samples.BYTES_PER_ELEMENT === 8);
}
