import { fftError } from '../errors';
import { loadHost, machineBytes, machineCores } from './platform';
import type { Addon, Engine } from './types';

export * from './types';

/** What all plans and calls of the process may hold together. The rest is for the data itself. */
const BUDGET_SHARE = 0.75;

let loaded: Engine | undefined;
let whyWasm: string | undefined;

/** Loads on first use, so that importing the package cannot fail. */
export function engine(): Engine {
  return (loaded ??= load());
}

function load(): Engine {
  const host = loadHost();
  host.engine.describeMachine(Math.floor(machineBytes() * BUDGET_SHARE), machineCores());
  whyWasm = host.whyWasm;
  return host.engine;
}

/** On WebAssembly, the end of a sentence about something that only the addon can do. */
export function addonObstacle(): string | undefined {
  engine();
  return whyWasm && `needs the native addon, and omnifft runs as WebAssembly ${whyWasm}`;
}

/** The same engine, for what only the addon does. `what` names that in the error. */
export function addon(what = 'this'): Addon {
  const obstacle = addonObstacle();
  if (obstacle) throw fftError('ERR_FFT_BACKEND_UNAVAILABLE', `${what} ${obstacle}`);
  return engine() as Addon;
}
