// For `workerd test`, which calls the handler and opens no socket.
import { rfft } from 'omnifft';
import { runChecks } from './checks.mjs';

// workerd allows less while a module loads than in a handler.
const atStartUp = [...rfft([1, 2]).data];

function mayCompile() {
  try {
    return Boolean(new WebAssembly.Module(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0)));
  } catch {
    return false;
  }
}

export default {
  async test() {
    console.log(JSON.stringify({ atStartUp, mayCompile: mayCompile(), report: await runChecks() }));
  },
};
