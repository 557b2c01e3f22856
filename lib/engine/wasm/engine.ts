// The engine's interface on WebAssembly. There is one thread, so an async call does its work at once.
import { allocationError } from '../../errors';
import type { Capabilities, PlanSpec } from '../recipe';
import type { Callback, Engine, Execute, ExecuteAsync, Handle, Ticket } from '../types';
import { given } from './arrays';
import { Desk, type Samples } from './desk';
import { Instance } from './instance';

export function createWasmEngine(): Engine {
  const instance = new Instance();
  const { exports: wasm, memory } = instance;
  const sizesAt = wasm.sizes() / Float64Array.BYTES_PER_ELEMENT;

  const desks = [new Desk(instance, 0), new Desk(instance, 1)];

  function dispose(handle: Handle): void {
    for (const desk of desks) desk.forget(handle);
    wasm.dispose(handle);
  }

  // A handle is not used again for 2^30 objects, so a late finaliser does no harm.
  const finalisers = globalThis.FinalizationRegistry && new FinalizationRegistry(dispose);

  /** Ends a call on arrays. */
  function finish(): void {
    given.fill(undefined);
    instance.check();
  }

  const execute =
    (backward: number): Execute =>
    (plan, input, output, workspace, inputIm, outputIm) => {
      if (desks[backward].execute(plan, input as Samples, output as Samples)) return;
      given[0] = input;
      given[1] = output;
      given[2] = workspace;
      given[3] = inputIm;
      given[4] = outputIm;
      wasm.execute(plan, backward);
      finish();
    };

  function begin(
    sizes: Float64Array,
    output: ArrayBufferView,
    first?: ArrayBufferView,
    second?: ArrayBufferView,
  ): void {
    memory.doubles.set(sizes, sizesAt);
    given[0] = output;
    given[1] = first;
    given[2] = second;
  }

  const engine: Engine = {
    buildInfo() {
      const [isa, buildType] = instance.ask<string[]>(wasm.buildInfo);
      return { host: 'wasm', isa, buildType };
    },
    describeMachine: (budgetBytes) => wasm.setBudget(budgetBytes),
    memoryInUse() {
      const [objects, bytes, processBytes] = instance.ask<number[]>(wasm.memoryInUse);
      return { objects, bytes, processBytes };
    },
    queuedBytes: () => 0,
    dispose,
    cancel: () => false,
    prepareMemory: () => 0,

    openBackend() {
      const [version, hasWisdom, ...fields] = instance.ask<[string, boolean, ...unknown[]]>(
        wasm.openBuiltin,
      );
      const capabilities: Record<string, unknown> = {};
      for (let i = 0; i < fields.length; i += 2) capabilities[fields[i] as string] = fields[i + 1];
      return { version, hasWisdom, capabilities: capabilities as unknown as Capabilities };
    },
    estimate(spec) {
      const [planBytes, workspaceBytes] = instance.ask<number[]>(wasm.estimate, alone(spec));
      return { planBytes, workspaceBytes };
    },
    createPlan(owner, spec, external) {
      const [handle, planBytes, workspaceBytes, ...descriptions] = instance.ask<
        [Handle, number, number, ...string[]]
      >(() => wasm.createPlan(Number(external)), alone(spec));
      finalisers?.register(owner, handle);
      return { handle, planBytes, workspaceBytes, descriptions };
    },
    createPlanAsync: (done, ...request) => settle(done, engine.createPlan(...request)),
    forward: execute(0),
    backward: execute(1),
    forwardAsync: asAsync(execute(0)),
    backwardAsync: asAsync(execute(1)),

    listFunctions: () => instance.ask<string[]>(wasm.listFunctions),
    runFunction(sizes, output, first, second) {
      begin(sizes, output, first, second);
      wasm.runFunction();
      finish();
    },
    createOperation(owner, spec) {
      const [handle] = instance.ask<[Handle]>(wasm.createOperation, spec);
      finalisers?.register(owner, handle);
      return handle;
    },
    runOperation(operation, sizes, output, first, second) {
      begin(sizes, output, first, second);
      wasm.runOperation(operation);
      finish();
    },
    runOperationAsync(done, operation, sizes, output, first, second) {
      const target = make(output);
      engine.runOperation(operation, sizes, target, first, second);
      return settle(done, target);
    },
  };
  return engine;
}

/** Or the plan would have scratch for threads that do not exist. */
function alone(spec: PlanSpec): PlanSpec {
  return { ...spec, threads: 1 };
}

function asAsync(execute: Execute): ExecuteAsync {
  return (done, plan, input, output, workspace, inputIm, outputIm) => {
    const [target, targetIm] = [make(output), make(outputIm ?? 0)];
    execute(plan, input, target, workspace, inputIm, targetIm);
    return settle(done, [target, targetIm]);
  };
}

/** A count of bytes asks for a new output. */
function make(output: ArrayBufferView | number): ArrayBufferView {
  if (typeof output !== 'number') return output;
  try {
    return new Uint8Array(output);
  } catch (cause) {
    throw allocationError(output, { cause });
  }
}

function settle<T>(done: Callback<T>, result: T): Ticket {
  done(null, result);
  return 0;
}
