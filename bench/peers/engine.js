// The built-in engine as a peer, for another build of Node to run. A line is a workload to plan, or a
// count of runs to time. It reads and writes descriptors, since under Wine streams cannot open them.
const { readSync, writeSync } = require('node:fs');
const { enter } = require('../../dist/bench/entrant');

const buffer = Buffer.alloc(4096);
let entrant;

// Each line waits for its answer, so a read is one line.
for (let bytes; (bytes = readSync(0, buffer)) > 0;) {
  const request = JSON.parse(buffer.toString('utf8', 0, bytes));
  if (typeof request === 'number') {
    writeSync(1, `${entrant.time(request)}\n`);
  } else {
    entrant?.plan.dispose();
    entrant = enter(request, { backend: 'builtin' });
    writeSync(1, 'null\n');
  }
}
