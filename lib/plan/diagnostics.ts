import { channel } from '../engine/platform';
import type { BackendName, Direction, ResolvedDescriptor } from './descriptor';

interface TimedEvent {
  descriptor: ResolvedDescriptor;
  backend: BackendName;
  async: boolean;
  /** Milliseconds, with the time in the queue if `async`. */
  duration: number;
}

/** Published on 'omnifft:plan' when a plan has been made. */
export interface PlanEvent extends TimedEvent {
  planBytes: number;
  workspaceBytes: number;
}

/** Published on 'omnifft:execute' when a transform has finished. */
export interface ExecuteEvent extends TimedEvent {
  direction: Direction;
}

export const planChannel = channel('omnifft:plan');
export const executeChannel = channel('omnifft:execute');
