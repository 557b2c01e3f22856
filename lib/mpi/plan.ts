import { allocateAligned, isShared, overlaps } from '../array/allocate';
import type { Precision, Samples } from '../array/dtype';
import type { NdArray } from '../array/ndarray';
import { checkBoolean, checkChoice, checkFields, checkInteger } from '../checks';
import { fftError, invalid } from '../errors';
import type { AsyncOptions } from '../engine/async';
import type { Direction } from '../plan/descriptor';
import { now } from '../engine/platform';
import type { SideName } from '../plan/layout';
import type { Workspace } from '../plan/workspace';
import { checkSamples, copyBack, readable, type TypedArray } from './arrays';
import { type Box, extentOf, flatIndices, volumeOf } from './box';
import type { Call, Channel, Prepared } from './channel';
import type { ResolvedDistributedDescriptor } from './descriptor';
import { explain } from './explain';
import { type Layout, rescale } from './layout';
import {
  allGather,
  gather,
  type GlobalArray,
  type PointsOptions,
  type RootOptions,
  scatter,
  transpose,
} from './moves';
import type { Parts } from './parts';
import { afterCalls, type Procedure } from './procedure';
import { execute, type StageTimings } from './program';
import { spectrumShapeOf } from './stages';

/** Milliseconds that this rank spent in the last transform. */
export interface Timings {
  total: number;
  /** In the order in which they ran. */
  stages: StageTimings[];
}

type Operand<P extends Precision> = Samples<P> | NdArray;

const SIDES = ['signal', 'spectrum'] as const;

/**
 * One rank's share of a transform. Calls that compute or move data are collective: every rank must
 * make them, in the same order. Make one with `createDistributedPlan`.
 */
export class DistributedPlan<P extends Precision = Precision> {
  /** With every default filled in. */
  readonly descriptor: ResolvedDistributedDescriptor;
  /** The points of the signal that this rank holds, in C order. It may be empty. */
  readonly signalBox: Box;
  readonly spectrumBox: Box;
  /** Numbers in this rank's flat typed array of the signal. */
  readonly signalLength: number;
  readonly spectrumLength: number;
  /** On this rank. Any buffer of this size will do, whatever its alignment. */
  readonly workspaceBytes: number;

  readonly #parts: Parts;
  readonly #channel: Channel;
  readonly #number: number;
  readonly #arrays: Record<SideName, GlobalArray>;
  #timings: Timings = { total: 0, stages: [] };
  #isDisposed = false;

  /** @internal */
  constructor(parts: Parts) {
    const { descriptor, channel, route, work } = parts;
    const { shape, precision } = descriptor;
    this.descriptor = descriptor;
    this.#parts = parts;
    this.#channel = channel;
    this.#number = channel.numberPlan();
    this.#arrays = {
      signal: { ...route.stages[0].signal, side: 'signal', shape, precision, channel },
      spectrum: {
        ...route.stages[route.stages.length - 1].spectrum,
        ...{ side: 'spectrum', shape: spectrumShapeOf(descriptor), precision, channel },
      },
    };
    this.signalBox = this.boxOf('signal');
    this.spectrumBox = this.boxOf('spectrum');
    this.signalLength = this.#lengthOf('signal');
    this.spectrumLength = this.#lengthOf('spectrum');
    this.workspaceBytes = work.bytes;
  }

  get timings(): Timings {
    return this.#timings;
  }

  /** The box of any rank. Default: this one. */
  boxOf(side: SideName, rank = this.#channel.group.rank, options?: PointsOptions): Box {
    const layout = this.#layoutOf(side, this.#pointsOf(side, options));
    const { start, end } = layout[checkInteger('rank', rank, 0, layout.length - 1)];
    return { start: [...start], end: [...end] };
  }

  /** For each local point, its position among the points of the whole C-order array. */
  indices(side: SideName): Float64Array {
    return flatIndices(this.boxOf(side), this.#arrayOf(side).shape);
  }

  /** Aligned zeros for this rank's box. */
  createSignal(options?: { shared?: boolean }): Samples<P> {
    return this.#create('signal', options);
  }

  createSpectrum(options?: { shared?: boolean }): Samples<P> {
    return this.#create('spectrum', options);
  }

  /** Returns `spectrum`, which is allocated if it is missing. The input is kept. */
  forward<T extends Operand<P> = Samples<P>>(signal: Operand<P>, spectrum?: T): T {
    return this.#channel.call(this.#transform('forward', signal, spectrum)) as T;
  }

  backward<T extends Operand<P> = Samples<P>>(spectrum: Operand<P>, signal?: T): T {
    return this.#channel.call(this.#transform('backward', spectrum, signal)) as T;
  }

  /** Runs off the event loop, with no copy of shared arrays. */
  forwardAsync<T extends Operand<P> = Samples<P>>(
    signal: Operand<P>,
    spectrum?: T,
    options?: AsyncOptions,
  ): Promise<T> {
    return this.#channel.callAsync(
      this.#transform('forward', signal, spectrum, options),
    ) as Promise<T>;
  }

  backwardAsync<T extends Operand<P> = Samples<P>>(
    spectrum: Operand<P>,
    signal?: T,
    options?: AsyncOptions,
  ): Promise<T> {
    return this.#channel.callAsync(
      this.#transform('backward', spectrum, signal, options),
    ) as Promise<T>;
  }

  /** Hands out the root's whole array, and returns this rank's box of it. Others need give none. */
  scatter(side: SideName, global?: Operand<P> | null, options?: RootOptions): Samples<P> {
    return this.#channel.call(this.#scatter(side, global, options)) as Samples<P>;
  }

  scatterAsync(
    side: SideName,
    global?: Operand<P> | null,
    options?: RootOptions,
  ): Promise<Samples<P>> {
    return this.#channel.callAsync(this.#scatter(side, global, options)) as Promise<Samples<P>>;
  }

  /** Returns the whole array on the root, and undefined elsewhere. */
  gather(side: SideName, local: Operand<P>, options?: RootOptions): Samples<P> | undefined {
    return this.#channel.call(this.#gather(side, local, options)) as Samples<P>;
  }

  gatherAsync(
    side: SideName,
    local: Operand<P>,
    options?: RootOptions,
  ): Promise<Samples<P> | undefined> {
    return this.#channel.callAsync(this.#gather(side, local, options)) as Promise<Samples<P>>;
  }

  /** Returns the whole array on every rank. */
  allGather(side: SideName, local: Operand<P>): Samples<P> {
    return this.#channel.call(this.#allGather(side, local)) as Samples<P>;
  }

  allGatherAsync(side: SideName, local: Operand<P>): Promise<Samples<P>> {
    return this.#channel.callAsync(this.#allGather(side, local)) as Promise<Samples<P>>;
  }

  /** Moves any typed array, with any number of values per point, to the other side's layout. */
  transpose<T extends TypedArray>(fromSide: SideName, local: T, options?: PointsOptions): T {
    return this.#channel.call(this.#transpose(fromSide, local, options)) as T;
  }

  transposeAsync<T extends TypedArray>(
    fromSide: SideName,
    local: T,
    options?: PointsOptions,
  ): Promise<T> {
    return this.#channel.callAsync(this.#transpose(fromSide, local, options)) as Promise<T>;
  }

  /** Gives an external plan the memory to compute in. */
  setWorkspace(workspace: Workspace): void {
    this.#checkAlive();
    if (this.descriptor.workspace === 'external') return this.#parts.work.attach(workspace);
    const cure = "create it with workspace: 'external'";
    throw fftError('ERR_FFT_WORKSPACE', `workspace: this plan has its own; ${cure}`);
  }

  /** This rank's stages, exchanges and memory, for people to read. */
  explain(): string {
    return explain(this.#parts);
  }

  /** Frees this rank's share, without waiting for the others. Async calls in flight still finish. */
  dispose(): void {
    this.#isDisposed = true;
    this.#parts.work.detach();
    afterCalls(() => this.#parts.plans.dispose());
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #transform(
    direction: Direction,
    input: unknown,
    output: unknown,
    options?: AsyncOptions,
  ): Call<unknown> {
    return this.#call(direction, (async) => {
      const { signal } = checkFields('options', options, ['signal']);
      const { programs, plans, work } = this.#parts;
      const [from, to] = direction === 'forward' ? SIDES : SIDES.toReversed();
      const source = this.#checkLocal('input', input, from);
      const result = output ?? this.#create(to, { shared: async });
      const target = this.#checkLocal('output', result, to);
      if (overlaps(source, target)) {
        throw invalid('output', 'memory apart from the input', result, 'it cannot work in place');
      }
      const { areas, scratch } = work.lease([source, target], async);
      const operands = {
        input: readable(source, async),
        output: async && !isShared(target) ? this.#create(to, { shared: true }) : target,
      };

      function* compute(): Procedure<Timings> {
        const start = now();
        plans.setWorkspace(scratch);
        const stages = yield* execute(programs[direction], { ...areas, ...operands }, plans);
        copyBack('output', operands.output, target);
        return { total: now() - start, stages };
      }
      return { signal, run: () => this.#record(compute(), result) };
    });
  }

  *#record<T>(transform: Procedure<Timings>, result: T): Procedure<T> {
    this.#timings = yield* this.#channel.jointly('the end of a transform', transform);
    return result;
  }

  #scatter(side: SideName, global: unknown, options?: RootOptions): Call<unknown> {
    return this.#call('scatter', (async) => scatter(this.#arrayOf(side), global, options, async));
  }

  #gather(side: SideName, local: unknown, options?: RootOptions): Call<unknown> {
    return this.#call('gather', (async) => gather(this.#arrayOf(side), local, options, async));
  }

  #allGather(side: SideName, local: unknown): Call<unknown> {
    return this.#call('allGather', (async) => allGather(this.#arrayOf(side), local, async));
  }

  #transpose(side: SideName, local: unknown, options?: PointsOptions): Call<unknown> {
    return this.#call('transpose', (async) => {
      const points = this.#pointsOf(side, options);
      const from = { ...this.#arrayOf(side), layout: this.#layoutOf(side, points) };
      const to = this.#layoutOf(side === 'signal' ? 'spectrum' : 'signal', points);
      return transpose(from, to, points, local, async);
    });
  }

  #call<T>(method: string, prepare: (async: boolean) => Prepared<T>): Call<T> {
    return {
      name: `plan ${this.#number}'s ${method}`,
      prepare: (async) => {
        this.#checkAlive();
        return prepare(async);
      },
    };
  }

  #arrayOf(side: unknown): GlobalArray {
    return this.#arrays[checkChoice('side', side ?? null, SIDES)];
  }

  #pointsOf(side: SideName, options: PointsOptions | undefined): SideName {
    const { points = this.#arrayOf(side).side } = checkFields('options', options, ['points']);
    return checkChoice('points', points, SIDES);
  }

  /** How `side` would share out an array with the shape of the side `points`. */
  #layoutOf(side: SideName, points: SideName): Layout {
    const { layout, shape } = this.#arrayOf(side);
    return side === points ? layout : rescale(layout, shape, this.#arrays[points].shape);
  }

  #lengthOf(side: SideName): number {
    return volumeOf(this.boxOf(side)) * this.#arrays[side].width;
  }

  #checkLocal(field: string, value: unknown, side: SideName): Samples {
    const { width, precision } = this.#arrays[side];
    return checkSamples(field, value, extentOf(this.boxOf(side)), width, precision);
  }

  #create(side: SideName, options: { shared?: boolean } | undefined): Samples<P> {
    const shared = checkBoolean('shared', checkFields('options', options, ['shared']).shared);
    return allocateAligned(this.descriptor.precision as P, this.#lengthOf(side), shared);
  }

  #checkAlive(): void {
    if (!this.#isDisposed) return;
    throw fftError('ERR_FFT_DISPOSED', 'the distributed plan has been disposed; create another');
  }
}
