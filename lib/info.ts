import { engine } from './engine';

export interface Info {
  version: string;
  /** What the engine runs as: the addon, or WebAssembly. */
  host: 'native' | 'wasm';
  /** 'release', 'debug' or 'sanitized'. */
  buildType: string;
  /** The instruction set that the built-in engine runs on. */
  isa: string;
}

export function info(): Info {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it lies outside rootDir
  const { version } = require('../package.json') as { version: string };
  const { host, buildType, isa } = engine().buildInfo();
  return { version, host, buildType, isa };
}
