// The side of a GPU plan that works on device arrays. The recipe is the one that host arrays get,
// with each step run on the device.
import { realDType, widthOf } from '../array/dtype';
import { denseStrides, sameStrides, sizeOf } from '../array/shape';
import { fftError, invalid } from '../errors';
import { engine, type Handle, type Ticket } from '../engine';
import type { Blueprint } from '../plan/blueprint';
import type { Direction } from '../plan/descriptor';
import { deviceObstacle, type DeviceRunner, type GpuBackend } from '../plan/devices';
import type { Side } from '../plan/layout';
import { type Call, checkLayout, dtypeOf } from '../plan/operands';
import { attachWorkspace, WorkspacePool } from '../plan/workspace';
import { DeviceArray } from './array';
import type { Location } from './location';
import { type Done, enqueueAsync, native } from './native';
import { streamHandle } from './stream';

/** Shared steps on host arrays need host memory, even if the work area is a device array. */
const hostHalves = new WeakMap<DeviceArray, WorkspacePool>();

export class DevicePlan implements DeviceRunner {
  readonly #blueprint: Blueprint;
  readonly #where: Location;
  readonly #programs = new Map<Direction, Handle>();

  constructor(blueprint: Blueprint, backend: GpuBackend) {
    this.#blueprint = blueprint;
    this.#where = { backend, device: blueprint.problem.descriptor.device };
  }

  /** Enqueues a call. */
  run(call: Call): void {
    this.#launch(undefined, call);
  }

  /** Resolves with the output, which is allocated if it is missing. */
  async runAsync(call: Call, signal: AbortSignal | undefined): Promise<unknown> {
    const inPlace = this.#blueprint.problem.descriptor.placement === 'in-place';
    const made = call.output === undefined && !inPlace ? this.#allocate(call) : undefined;
    const output = made ?? call.output;
    try {
      await enqueueAsync((done) => this.#launch(done, { ...call, output }), signal);
    } catch (error) {
      made?.dispose();
      throw error;
    }
    return output ?? call.input;
  }

  /** A call on host arrays is over when it returns, so its stream is only checked. */
  checkStream(stream: unknown): void {
    streamHandle(stream, this.#where);
  }

  /** Checks a device workspace, and returns a way to reach it from a call on host arrays. */
  attachWorkspace(workspace: DeviceArray, bytes: number): () => ArrayBufferView {
    workspace.handleAt(this.#where, 'workspace');
    if (workspace.byteLength < bytes) {
      const message = `workspace: expected at least ${bytes} bytes, got ${workspace.byteLength}`;
      throw fftError('ERR_FFT_WORKSPACE', `${message}; allocate plan.workspaceBytes`);
    }
    return () => {
      const memory = workspace.handleAt(this.#where, 'workspace');
      if (!hostHalves.has(workspace)) hostHalves.set(workspace, new WorkspacePool());
      const area = attachWorkspace(hostHalves.get(workspace), bytes)();
      native().deviceLend(memory, area);
      return area;
    };
  }

  dispose(): void {
    for (const program of this.#programs.values()) engine().dispose(program);
    this.#programs.clear();
  }

  #launch(done: Done, { direction, sides, input, output, workspace, stream }: Call): Ticket {
    const program = this.#program(direction);
    const inPlace = this.#blueprint.problem.descriptor.placement === 'in-place';
    return native().deviceLaunch(
      done,
      program,
      inPlace ? undefined : this.#operand('input', input, [sides[0]]),
      inPlace ? this.#operand('input', input, sides) : this.#operand('output', output, [sides[1]]),
      this.#workspace(workspace),
      streamHandle(stream, this.#where),
    );
  }

  /** Making one is quick: it shares the vendor's plans with the host side. */
  #program(direction: Direction): Handle {
    let program = this.#programs.get(direction);
    if (program === undefined) {
      const obstacle = deviceObstacle(this.#blueprint.problem.descriptor);
      if (obstacle) throw fftError('ERR_FFT_UNSUPPORTED', obstacle);
      program = native().deviceCreateProgram(this, this.#blueprint.spec, direction);
      this.#programs.set(direction, program);
    }
    return program;
  }

  /** A real vector stands for a flat typed array. Any other array must agree with the plan. */
  #operand(field: string, value: unknown, sides: readonly Side[]): Handle {
    if (!(value instanceof DeviceArray)) {
      const cure = 'input and output must lie on the same side; see toDevice and toHost';
      throw invalid(field, 'a device array', value, cure);
    }
    const { precision } = this.#blueprint.problem.descriptor;
    const { dtype, shape } = value as DeviceArray;
    if (shape.length > 1 || dtype !== realDType(precision)) {
      checkLayout(field, { dtype, shape, strides: denseStrides(shape) }, sides, precision);
    }
    if (sizeOf(shape) * widthOf(dtype) < sides[0].length) {
      throw invalid(field, `at least ${sides[0].length} numbers`, value);
    }
    return value.handleAt(this.#where, field);
  }

  /** The counterpart of a WorkspacePool is the device's own pool. */
  #workspace(workspace: unknown): Handle | undefined {
    if (workspace === undefined || workspace instanceof WorkspacePool) return undefined;
    if (workspace instanceof DeviceArray) return workspace.handleAt(this.#where, 'workspace');
    const message = 'workspace: device arrays cannot be transformed in host memory';
    throw fftError('ERR_FFT_WORKSPACE', `${message}; set a device array or a WorkspacePool`);
  }

  #allocate({ direction, sides: [, side], stream }: Call): DeviceArray {
    this.#program(direction);
    const { precision } = this.#blueprint.problem.descriptor;
    const dense = sameStrides(side.shape, side.strides, denseStrides(side.shape));
    const [dtype, shape] = dense
      ? [dtypeOf(side, precision), side.shape]
      : [realDType(precision), [side.length]];
    return new DeviceArray(this.#where, dtype, shape, undefined, streamHandle(stream, this.#where));
  }
}
