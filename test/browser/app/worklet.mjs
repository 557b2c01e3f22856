import { runChecks } from './checks.mjs';

class Checks extends AudioWorkletProcessor {
  /** The checks start on the rendering thread, in its first block. */
  process() {
    this.started ??= runChecks().then((report) => this.port.postMessage(report));
    return false;
  }
}

registerProcessor('checks', Checks);
