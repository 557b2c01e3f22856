// The limits of a container, from cgroup files of the test's making, on a machine said to be large.
/* eslint-disable @typescript-eslint/no-require-imports -- in a function that a new process runs */
import { describe, expect, test } from 'vitest';
import { runNode } from '../support/process.mjs';

const MiB = 2 ** 20;
const HOST = { cores: 16, bytes: 65_536 * MiB };

function observe(files, host) {
  const [fs, os] = [require('node:fs'), require('node:os')];
  const { existsSync, readFileSync } = fs;
  const isOurs = (file) => /^\/(proc\/self|sys\/fs)\/cgroup/.test(file);
  fs.existsSync = (file) => (isOurs(file) ? file in files : existsSync(file));
  fs.readFileSync = (file, how) => (isOurs(file) ? `${files[file]}\n` : readFileSync(file, how));
  Object.assign(os, { availableParallelism: () => host.cores, totalmem: () => host.bytes });
  process.constrainedMemory = () => 0;

  const { createPlan, limits } = require('omnifft');
  const plan = createPlan({ shape: 1 << 16, threads: 'auto' });
  const threads = () => fs.readdirSync('/proc/self/task').length;
  const before = threads();
  const single = createPlan({ shape: 1 << 16 });
  for (let i = 0; i < 64; i++) single.forwardAsync(single.createSignal());
  const seen = [plan.descriptor.threads, limits.planBytes, limits.queuedBytes, threads() - before];
  console.log(JSON.stringify(seen));
}

const v2 = (own, files) => ({
  '/proc/self/cgroup': `0::${own}`,
  ...Object.fromEntries(
    Object.entries(files).map(([file, text]) => [`/sys/fs/cgroup/${file}`, text]),
  ),
});
const v1 = (own, files) => ({
  ...v2(own, files),
  '/proc/self/cgroup': `5:memory:${own}\n4:cpuset:/\n3:cpu,cpuacct:${own}\n0::/`,
});
const SMALL = { cores: 1, bytes: 512 * MiB };
const quota = (folder, microseconds) => ({
  [`cpu/${folder}cpu.cfs_quota_us`]: microseconds,
  [`cpu/${folder}cpu.cfs_period_us`]: 100_000,
});

describe.runIf(process.platform === 'linux')('on Linux, threads and memory caps follow', () => {
  test.for([
    ['its own limits', v2('/', { 'cpu.max': '100000 100000', 'memory.max': 512 * MiB }), SMALL],
    [
      'limits on a parent',
      v2('/pods/a:b/app', {
        'pods/cpu.max': '800000 100000',
        'pods/a:b/cpu.max': '100000 100000',
        'pods/a:b/memory.max': 512 * MiB,
        'pods/a:b/app/cpu.max': 'max 100000',
        'pods/a:b/app/memory.max': 'max',
      }),
      SMALL,
    ],
    [
      'the lower of two memory limits, and whole cores',
      v2('/', { 'cpu.max': '350000 100000', 'memory.max': 1024 * MiB, 'memory.high': 512 * MiB }),
      { ...SMALL, cores: 3 },
    ],
    ['a part of a core', v2('/', { 'cpu.max': '25000 100000' }), { ...HOST, cores: 1 }],
    [
      'version 1, where the path is the host’s',
      v1('/docker/1f', { ...quota('', 100_000), 'memory/memory.limit_in_bytes': 512 * MiB }),
      SMALL,
    ],
    [
      'version 1, with limits on a parent',
      v1('/pod/app', {
        ...quota('pod/', 100_000),
        ...quota('pod/app/', -1),
        'memory/pod/memory.limit_in_bytes': 512 * MiB,
        'memory/pod/app/memory.limit_in_bytes': '9223372036854771712',
      }),
      SMALL,
    ],
    ['the machine, under limits above it', v2('/', { 'cpu.max': '6400000 100000' }), HOST],
    ['the machine, if files make no sense', v2('/', { 'cpu.max': '5', 'memory.max': '' }), HOST],
    ['the machine, with no cgroups', {}, HOST],
  ])('%s', async ([, files, { cores, bytes }]) => {
    const script = `(${observe})(...${JSON.stringify([files, HOST])})`;
    const { stdout, stderr } = await runNode(['-e', script]);
    expect(stderr).toBe('');
    const [threads, planBytes, queuedBytes, jobThreads] = JSON.parse(stdout);
    expect([threads, planBytes, queuedBytes]).toEqual([cores, bytes / 2, bytes / 4]);
    expect(jobThreads).toBeLessThanOrEqual(Math.max(cores, 2));
  });
});
