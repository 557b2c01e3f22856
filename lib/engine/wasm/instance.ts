// One instance of the module, and the way that results and errors come back from it.
import { type ErrorCode, fftError } from '../../errors';
import type { Handle } from '../types';
import { arrayImports } from './arrays';
import { compile } from './compile';
import { Memory } from './memory';
import { valueImports, values } from './values';

declare const WebAssembly: {
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** Of native/hosts/wasm/exports.cc. Specs and arrays are not arguments: the module asks for them. */
interface Exports {
  memory: { buffer: ArrayBuffer };
  _initialize(): void;
  sizes(): number;
  buildInfo(): void;
  setBudget(bytes: number): void;
  memoryInUse(): void;
  dispose(handle: Handle): void;
  openBuiltin(): void;
  estimate(): void;
  createPlan(external: number): void;
  execute(plan: Handle, backward: number): void;
  findDesk(plan: Handle, backward: number): void;
  executeAtDesk(plan: Handle, backward: number): void;
  listFunctions(): void;
  runFunction(): void;
  createOperation(): void;
  runOperation(operation: Handle): void;
}

export class Instance {
  readonly exports: Exports;
  readonly memory = new Memory();
  #replies: unknown[] = [];
  #failure: [code: string, message: string] | undefined;

  constructor() {
    const { memory } = this;
    const host = {
      ...arrayImports(memory),
      ...valueImports(memory),
      fail: (code: number, message: number) => {
        this.#failure = [memory.text(code), memory.text(message)];
      },
      replyFlag: (flag: number) => this.#replies.push(flag !== 0),
      replyNumber: (number: number) => this.#replies.push(number),
      replyText: (text: number) => this.#replies.push(memory.text(text)),
    };
    try {
      this.exports = new WebAssembly.Instance(compile(), { host }).exports;
    } catch (cause) {
      const message =
        `omnifft's WebAssembly module did not load: ${(cause as Error).message}. It needs SIMD and ` +
        "exceptions, and a Content-Security-Policy must allow 'wasm-unsafe-eval'. See docs/browsers.md.";
      throw fftError('ERR_FFT_BACKEND_UNAVAILABLE', message, { cause });
    }
    memory.attach(this.exports.memory);
    this.exports._initialize();
  }

  /** Throws if the export that was just called failed. */
  check(): void {
    if (!this.#failure) return;
    const [code, message] = this.#failure;
    this.#failure = undefined;
    throw fftError(code as ErrorCode, message);
  }

  /** Calls an export, which may read `spec`, and returns its replies. */
  ask<T extends unknown[]>(call: () => void, spec?: object): T {
    const replies = (this.#replies = []);
    values.push(spec);
    try {
      call();
    } finally {
      values.length = 0;
    }
    this.check();
    return replies as unknown[] as T;
  }
}
