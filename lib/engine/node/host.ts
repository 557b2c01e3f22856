// Which host runs in Node, Bun, Deno and Electron. docs/install.md has the same as a table.
import { checkChoice } from '../../checks';
import type { Engine, Host } from '../types';
import type * as Wasm from '../wasm/engine';
import { variable } from './environment';
import { hasAddon, loadAddon } from './load';

/** Node's words for --no-addons and for its permissions, and Deno's. */
const FORBIDDEN = /ERR_DLOPEN_DISABLED|ERR_ACCESS_DENIED|Requires \w+ access/;

export function loadHost(): Host {
  const asked = checkChoice('OMNIFFT_HOST', variable('OMNIFFT_HOST'), ['auto', 'native', 'wasm']);
  if (asked === 'wasm') return { engine: wasm(), whyWasm: 'since OMNIFFT_HOST says so' };
  try {
    return { engine: loadAddon() };
  } catch (error) {
    if (asked === 'native' || variable('OMNIFFT_ADDON')) throw error;
    return fallBack(error as Error);
  }
}

function fallBack(failure: Error): Host {
  let engine: Engine;
  try {
    engine = wasm();
  } catch {
    throw failure;
  }
  const { code, message } = (failure.cause ?? failure) as NodeJS.ErrnoException;
  const see = '; OMNIFFT_HOST=native shows the cure';
  if (FORBIDDEN.test(`${code} ${message}`)) {
    return { engine, whyWasm: `since addons are forbidden${see}` };
  }
  if (!hasAddon()) return { engine, whyWasm: `since no binary was found for this platform${see}` };
  process.emitWarning(`${failure.message}\nMeanwhile it runs as WebAssembly, which is slower.`, {
    code: 'OMNIFFT_WASM_FALLBACK',
  });
  return { engine, whyWasm: `since the addon did not load${see}` };
}

function wasm(): Engine {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most programs never load it
  return (require('../wasm/engine') as typeof Wasm).createWasmEngine();
}
