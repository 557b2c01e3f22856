export { array, complex, zeros } from './array/create';
export type { DType, Precision, Samples } from './array/dtype';
export {
  add,
  argmax,
  conjugate,
  divide,
  type ElementwiseOptions,
  imag,
  magnitude,
  multiply,
  phase,
  polar,
  real,
  squaredMagnitude,
  subtract,
} from './array/elementwise';
export type { ArrayInput, PrecisionOf } from './array/inputs';
export {
  type ArrayJson,
  type Complex,
  type ComplexArray,
  NdArray,
  type Nested,
  type RealArray,
} from './array/ndarray';
export type { Range } from './array/views';
export {
  createStream,
  type DeviceArray,
  type DeviceOptions,
  type DeviceStream,
  deviceZeros,
  type StreamOptions,
  toDevice,
} from './device';
export type { ErrorCode, FftError } from './errors';
export { info, type Info } from './info';
export { limits } from './limits';
export type { AsyncOptions } from './engine/async';
export { backends, type BackendStatus } from './plan/backends';
export { planCache, type PlanCacheStats } from './plan/cache';
export {
  checkDescriptor,
  createPlan,
  createPlanAsync,
  type DescriptorStatus,
  estimateWorkspace,
  type PlanFor,
} from './plan/create';
export type { BackendName, Descriptor, Kind, Norm, ResolvedDescriptor } from './plan/descriptor';
export type { ExecuteEvent, PlanEvent } from './plan/diagnostics';
export type { Planar } from './plan/operands';
export type { Plan } from './plan/plan';
export { exportWisdom, importWisdom } from './plan/wisdom/store';
export { type Workspace, WorkspacePool } from './plan/workspace';
export type { AsyncTransform, Transform } from './transforms/define';
export { nextFastLen, prevFastLen } from './transforms/fast-length';
export { fftfreq, fftshift, ifftshift, rfftfreq } from './transforms/frequencies';
export * from './transforms/functions';
export { fhtoffset, type HankelOptions } from './transforms/hankel';
export type { AxesOptions, AxisOptions } from './transforms/options';
