// A worklet that takes each block to its spectrum and back, by a plan or by calls that allocate.
import { createPlan, irfft, rfft } from 'omnifft';

class RoundTrip extends AudioWorkletProcessor {
  constructor({ processorOptions }) {
    super();
    this.planned = processorOptions.planned;
    this.plan = createPlan({ shape: 128, kind: 'real', precision: 'single' });
    this.spectrum = this.plan.createSpectrum();
  }

  process(inputs, outputs) {
    if (this.planned) {
      this.plan.forward(inputs[0][0], this.spectrum);
      this.plan.backward(this.spectrum, outputs[0][0]);
    } else {
      outputs[0][0].set(irfft(rfft(inputs[0][0])).data);
    }
    return true;
  }
}

registerProcessor('round-trip', RoundTrip);
