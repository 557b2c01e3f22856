// The least that a page can do. It leaves its outcome in a global.
import './stopwatch.mjs';
import { rfft } from 'omnifft';

const impulse = new Float64Array(1024);
impulse[256] = 1;
try {
  const spectrum = rfft(impulse);
  globalThis.outcome = { milliseconds: performance.now() - globalThis.start, bin: spectrum.get(1) };
} catch ({ code, message }) {
  globalThis.outcome = { code, message };
}
