// One async call, in a worker that then ends and so closes the addon. The job thread outlives it, and
// wakes in unmapped code unless the addon has pinned itself.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { readFileSync } = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const { isMainThread, Worker } = require('node:worker_threads');

async function main() {
  for (let i = 0; i < 2; i++) {
    assert.deepEqual(await once(new Worker(__filename), 'exit'), [0]);
    await sleep(100);
    if (process.platform === 'linux') {
      assert.match(readFileSync('/proc/self/maps', 'utf8'), /omnifft[\w.]*\.node/);
    }
  }
  console.log('passed');
}

if (isMainThread) main();
else require('omnifft/promises').fft(new Float64Array(1 << 16), { threads: 2 });
