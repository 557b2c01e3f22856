import { adopt, isShared } from '../array/allocate';
import type { Samples } from '../array/dtype';
import type { NdArray } from '../array/ndarray';
import { checkBoolean, checkFields } from '../checks';
import { fftError, invalid } from '../errors';
import {
  engine,
  type AsyncBuffers,
  type Buffers,
  type Execute,
  type Handle,
  type NativePlan,
  NO_HANDLE,
} from '../engine';
import { type AsyncOptions, callAsync } from '../engine/async';
import { now } from '../engine/platform';
import type { Blueprint } from './blueprint';
import type { BackendName, Direction, ResolvedDescriptor } from './descriptor';
import {
  createRunner,
  type DeviceArray,
  type DeviceRunner,
  isDeviceArray,
  type StreamOptions,
} from './devices';
import { executeChannel, type ExecuteEvent } from './diagnostics';
import { explain } from './explain';
import type { Side } from './layout';
import { allocateSide, type Call, flatten, type HostData, type Planar } from './operands';
import { attachWorkspace, type Workspace } from './workspace';

/** What a plan takes for a side whose own form is T. */
export type Operand<T extends HostData> =
  T extends Planar<infer Flat> ? Planar<Flat | NdArray> : T | NdArray | DeviceArray;

type CallOptions = AsyncOptions & StreamOptions;

/** A transform that is ready to run. Make one with `createPlan`. */
export class Plan<Signal extends HostData = HostData, Spectrum extends HostData = Signal> {
  /** With every default filled in. */
  readonly descriptor: ResolvedDescriptor;
  readonly backend: BackendName;
  /** Numbers in the flat typed array of the signal, or in each of the two if planar. */
  readonly signalLength: number;
  readonly spectrumLength: number;
  /** Any buffer of this size will do as a workspace, whatever its alignment. */
  readonly workspaceBytes: number;

  /** The native plan lives as long as this object. */
  readonly #blueprint: Blueprint;
  readonly #native: NativePlan;
  #handle: Handle;
  /** What `setWorkspace` was given, and the way to its host memory. */
  #givenWorkspace: unknown;
  #workspace: (() => ArrayBufferView) | undefined;
  #device: DeviceRunner | undefined;

  // Flat arrays go straight to these, if they are set.
  #directForward: Execute | undefined;
  #directBackward: Execute | undefined;
  #directPlanar: Record<Direction, Execute | undefined> | undefined;
  readonly #single: boolean;
  readonly #inPlace: boolean;

  /** @internal */
  constructor(blueprint: Blueprint, native: NativePlan) {
    const { descriptor, signal, spectrum } = blueprint.problem;
    this.descriptor = descriptor;
    this.backend = blueprint.backend.name;
    this.signalLength = signal.length;
    this.spectrumLength = spectrum.length;
    this.workspaceBytes = native.workspaceBytes;
    this.#blueprint = blueprint;
    this.#native = native;
    this.#handle = native.handle;
    this.#single = descriptor.precision === 'single';
    this.#inPlace = descriptor.placement === 'in-place';
    if (descriptor.workspace === 'automatic') this.#openDirectPath();
  }

  /** @internal */
  get nativeBytes(): number {
    const own = this.descriptor.workspace === 'automatic' ? this.workspaceBytes : 0;
    return this.#native.planBytes + own;
  }

  /** Transforms in place, and returns its argument. */
  forward<T extends Operand<Signal>>(data: T, options?: StreamOptions): T;
  /** Returns `spectrum`. */
  forward<T extends Operand<Spectrum>>(
    signal: Operand<Signal>,
    spectrum: T,
    options?: StreamOptions,
  ): T;
  forward(input: unknown, output?: unknown, options?: StreamOptions): unknown {
    const direct = this.#directForward;
    const target = this.#flatTarget(input, this.signalLength, output, this.spectrumLength);
    if (!direct || !target || options !== undefined) {
      return this.#run('forward', input, output, options);
    }
    // Not shared with `backward`: V8 takes 40 ns longer at a call site that has seen two targets.
    direct(this.#handle, input as Samples, target, this.#workspace?.());
    return target;
  }

  /** Transforms in place, and returns its argument. */
  backward<T extends Operand<Spectrum>>(data: T, options?: StreamOptions): T;
  /** Returns `signal`. */
  backward<T extends Operand<Signal>>(
    spectrum: Operand<Spectrum>,
    signal: T,
    options?: StreamOptions,
  ): T;
  backward(input: unknown, output?: unknown, options?: StreamOptions): unknown {
    const direct = this.#directBackward;
    const target = this.#flatTarget(input, this.spectrumLength, output, this.signalLength);
    if (!direct || !target || options !== undefined) {
      return this.#run('backward', input, output, options);
    }
    direct(this.#handle, input as Samples, target, this.#workspace?.());
    return target;
  }

  /** Resolves when the GPU has finished. A missing output is allocated. */
  forwardAsync(signal: DeviceArray, options?: CallOptions): Promise<DeviceArray>;
  /** Runs off the event loop, with no copy of shared arrays. A missing output is allocated. */
  forwardAsync<T extends Operand<Spectrum> = Spectrum & Operand<Spectrum>>(
    signal: Operand<Signal>,
    spectrum?: T,
    options?: CallOptions,
  ): Promise<T>;
  /** In place, or with an output that is allocated. */
  forwardAsync(signal: Operand<Signal>, options: CallOptions): Promise<Spectrum>;
  forwardAsync(input: unknown, output?: unknown, options?: CallOptions): Promise<unknown> {
    return this.#runAsync('forward', input, output, options);
  }

  backwardAsync(spectrum: DeviceArray, options?: CallOptions): Promise<DeviceArray>;
  backwardAsync<T extends Operand<Signal> = Signal & Operand<Signal>>(
    spectrum: Operand<Spectrum>,
    signal?: T,
    options?: CallOptions,
  ): Promise<T>;
  backwardAsync(spectrum: Operand<Spectrum>, options: CallOptions): Promise<Signal>;
  backwardAsync(input: unknown, output?: unknown, options?: CallOptions): Promise<unknown> {
    return this.#runAsync('backward', input, output, options);
  }

  /** Aligned zeros of the right size. */
  createSignal(options?: { shared?: boolean }): Signal {
    return this.#create(this.#blueprint.problem.signal, options) as Signal;
  }

  createSpectrum(options?: { shared?: boolean }): Spectrum {
    return this.#create(this.#blueprint.problem.spectrum, options) as Spectrum;
  }

  /** Gives an external plan the memory to compute in. Calls that share memory take turns. */
  setWorkspace(workspace: Workspace | DeviceArray): void {
    this.#checkAlive();
    if (this.descriptor.workspace !== 'external') {
      const message = "workspace: this plan has its own; create it with workspace: 'external'";
      throw fftError('ERR_FFT_WORKSPACE', message);
    }
    this.#workspace = isDeviceArray(workspace)
      ? this.#onDevice('workspace').attachWorkspace(workspace, this.workspaceBytes)
      : attachWorkspace(workspace, this.workspaceBytes);
    this.#givenWorkspace = workspace;
    this.#openDirectPath();
  }

  /** The backend, the algorithm, each extra step and the memory, for people to read. */
  explain(): string {
    return explain(this.#blueprint, this.#native);
  }

  /** Frees the native memory now. Async calls in flight still finish. */
  dispose(): void {
    engine().dispose(this.#handle);
    this.#device?.dispose();
    this.#handle = NO_HANDLE;
    this.#givenWorkspace = this.#device = undefined;
    this.#workspace = this.#directForward = this.#directBackward = this.#directPlanar = undefined;
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #openDirectPath(): void {
    const { forward, backward } = this.#blueprint.spec;
    const direct = {
      forward: forward && engine().forward,
      backward: backward && engine().backward,
    };
    if (this.descriptor.storage === 'interleaved') {
      this.#directForward = direct.forward;
      this.#directBackward = direct.backward;
    } else if (this.descriptor.kind === 'complex') {
      this.#directPlanar = direct;
    }
  }

  /** The array that a direct call writes, or none if the call needs a closer look. */
  #flatTarget(
    input: unknown,
    inputLength: number,
    output: unknown,
    outputLength: number,
  ): Samples | undefined {
    if (!this.#isFlat(input, inputLength) || executeChannel.hasSubscribers) return;
    const target = this.#inPlace ? output === undefined && input : output;
    return this.#isFlat(target, outputLength) ? target : undefined;
  }

  #isFlat(value: unknown, length: number): value is Samples {
    const typed = this.#single ? value instanceof Float32Array : value instanceof Float64Array;
    return typed && (value as Samples).length >= length;
  }

  /** Returns false, having done nothing, if the call needs a closer look. */
  #runPlanes(direction: Direction, input?: Partial<Planar>, output?: Partial<Planar>): boolean {
    const direct = this.#directPlanar?.[direction];
    if (!direct || this.#inPlace !== (output === undefined)) return false;
    const forward = direction === 'forward';
    const from = forward ? this.signalLength : this.spectrumLength;
    const to = forward ? this.spectrumLength : this.signalLength;
    const re = input?.re;
    const im = input?.im;
    const targetRe = this.#flatTarget(re, from, output?.re, to);
    const targetIm = this.#flatTarget(im, from, output?.im, to);
    if (!targetRe || !targetIm) return false;
    direct(this.#handle, re, targetRe, this.#workspace?.(), im, targetIm);
    return true;
  }

  #run(direction: Direction, input: unknown, output: unknown, options?: StreamOptions): unknown {
    if (options === undefined && this.#runPlanes(direction, input as Planar, output as Planar)) {
      return output ?? input;
    }
    if (options === undefined && isOptions(output)) [output, options] = [undefined, output];
    const { stream } = checkFields('options', options, ['stream']);
    const call = this.#call(direction, input, output, stream);
    const start = executeChannel.hasSubscribers ? now() : undefined;
    if (isDeviceArray(input) || isDeviceArray(output)) this.#onDevice('input').run(call);
    else engine()[direction](this.#handle, ...this.#buffers(call));
    if (start !== undefined) this.#publish(direction, start, false);
    return output ?? input;
  }

  async #runAsync(
    direction: Direction,
    input: unknown,
    output: unknown,
    options: CallOptions | undefined,
  ): Promise<unknown> {
    if (options === undefined && isOptions(output)) [output, options] = [undefined, output];
    const { signal, stream } = checkFields('options', options, ['signal', 'stream']);
    const call = this.#call(direction, input, output, stream);
    const start = executeChannel.hasSubscribers ? now() : undefined;
    if (isDeviceArray(input) || isDeviceArray(output)) {
      output = await this.#onDevice('input').runAsync(call, signal);
    } else {
      output = await this.#runOnJobThread(call, signal);
    }
    if (start !== undefined) this.#publish(direction, start, true);
    return output ?? input;
  }

  /** Resolves with the output. One that it makes is shared if the input is. */
  async #runOnJobThread(call: Call, signal: AbortSignal | undefined): Promise<unknown> {
    const { precision } = this.descriptor;
    const execute = engine()[`${call.direction}Async`];
    const run = (buffers: AsyncBuffers): Promise<ArrayBufferView[]> =>
      callAsync((done) => execute(done, this.#handle, ...buffers), signal);
    const [source, target] = call.sides;
    let { output } = call;
    if (output === undefined && !this.#inPlace) {
      const [from, fromIm] = flatten('input', call.input, [source], precision);
      if (!isShared(from) && call.stream === undefined) {
        const bytes = target.length * from.BYTES_PER_ELEMENT;
        const planar = target.element === 'planar';
        const made = await run([
          from,
          bytes,
          this.#workspace?.(),
          fromIm,
          planar ? bytes : undefined,
        ]);
        const part = (i: number): Samples => adopt(precision, made[i], target.length);
        return planar ? { re: part(0), im: part(1) } : part(0);
      }
      output = allocateSide(target, precision, isShared(from));
    }
    await run(this.#buffers({ ...call, output }));
    return output;
  }

  /** The checks that hold wherever the arrays lie. */
  #call(direction: Direction, input: unknown, output: unknown, stream: unknown): Call {
    this.#checkAlive();
    if (!this.#blueprint.spec[direction]) {
      const cure = `this plan cannot run ${direction}`;
      throw invalid('direction', `'${direction}' or 'both'`, this.descriptor.direction, cure);
    }
    if (this.descriptor.workspace === 'external' && !this.#workspace) {
      const cure = `call setWorkspace with ${this.workspaceBytes} bytes or a WorkspacePool`;
      throw fftError('ERR_FFT_WORKSPACE', `workspace: none is set; ${cure}`);
    }
    if (this.#inPlace && output !== undefined && output !== input) {
      throw invalid('output', 'none for an in-place plan', output);
    }
    const { signal, spectrum } = this.#blueprint.problem;
    const sides: Call['sides'] = direction === 'forward' ? [signal, spectrum] : [spectrum, signal];
    return { direction, sides, input, output, workspace: this.#givenWorkspace, stream };
  }

  #buffers({ sides, input, output, stream }: Call): Buffers {
    if (stream !== undefined) this.#onDevice('stream', stream).checkStream(stream);
    const { precision } = this.descriptor;
    if (this.#inPlace) {
      const [data, dataIm] = flatten('input', input, sides, precision);
      return [undefined, data, this.#workspace?.(), undefined, dataIm];
    }
    const [from, fromIm] = flatten('input', input, [sides[0]], precision);
    const [to, toIm] = flatten('output', output, [sides[1]], precision);
    return [from, to, this.#workspace?.(), fromIm, toIm];
  }

  #onDevice(field: string, given?: unknown): DeviceRunner {
    return (this.#device ??= createRunner(this.#blueprint, field, given));
  }

  #create(side: Side, options: { shared?: boolean } | undefined): HostData {
    const { shared } = checkFields('options', options, ['shared']);
    return allocateSide(side, this.descriptor.precision, checkBoolean('shared', shared));
  }

  #checkAlive(): void {
    if (this.#handle !== NO_HANDLE) return;
    throw fftError('ERR_FFT_DISPOSED', 'the plan has been disposed; create another');
  }

  #publish(direction: Direction, start: number, async: boolean): void {
    const { descriptor, backend } = this;
    const event: ExecuteEvent = { descriptor, backend, direction, async, duration: now() - start };
    executeChannel.publish(event);
  }
}

/** With no output to name, the options may take its place. */
function isOptions(value: unknown): value is CallOptions {
  if (typeof value !== 'object' || value === null) return false;
  if ('signal' in value || 'stream' in value) return true;
  return value.constructor?.name === 'Object' && Object.keys(value).length === 0;
}
