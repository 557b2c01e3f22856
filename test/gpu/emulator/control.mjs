// The emulator's controls, in a process that was started on it.
import path from 'node:path';

/**
 * - `live()`: the objects and bytes now held, by kind; empty if there are none.
 * - `totals()`: the calls so far by name, with `bytesUploaded`, `bytesDownloaded` and
 *   `plansSideBySide`.
 * - `callsUnderWay()`: how many threads are inside the vendor's libraries.
 * - `inject(call, status, times, after)`: lets `after` calls of that name pass, then fails `times`.
 * - `clearFaults()`, `setCapacity(deviceBytes)`, `setLatency(msOfEachWaitAndPlan)`, `allowLeaks()`
 */
export function loadControl() {
  const module = { exports: {} };
  process.dlopen(module, path.join(path.dirname(process.env.OMNIFFT_ADDON), 'control.so'));
  const control = module.exports;
  /** How `totals()` grows during `action`. */
  control.during = (action) => {
    const before = control.totals();
    action();
    const changes = Object.entries(control.totals()).map(([k, n]) => [k, n - (before[k] ?? 0)]);
    return Object.fromEntries(changes.filter(([, change]) => change > 0));
  };
  return control;
}
