// An AudioWorklet that posts what it hears to the page.
class Tap extends AudioWorkletProcessor {
  process([[samples]]) {
    if (samples) this.port.postMessage(samples);
    return true;
  }
}

registerProcessor('tap', Tap);
