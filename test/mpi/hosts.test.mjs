// Jobs across two hosts, which are network namespaces joined by a veth pair: see hosts/cluster.mjs.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { excuse, execute, FAMILIES, getsEveryJob, lacks, script } from './launch.mjs';

const UNSHARE = [
  ...(process.getuid?.() === 0 ? [] : ['--user', '--map-root-user']),
  ...['--net', '--uts', '--ipc', '--pid', '--fork', '--kill-child', '--mount-proc'],
];
const PATH = `${process.env.PATH}:/usr/sbin:/sbin`;

function whyNoHosts() {
  if (process.platform !== 'linux') return 'network namespaces are a feature of Linux';
  const trial = [
    'sh',
    '-ec',
    'command -v nsenter; mount -t sysfs sysfs /sys; ip link add one type veth peer name two',
  ];
  const options = { encoding: 'utf8', env: { PATH } };
  const { status, error, stderr } = spawnSync('unshare', [...UNSHARE, ...trial], options);
  if (status === 0) return undefined;
  return `namespaces with a veth pair cannot be made here (${error?.message ?? stderr.trim()})`;
}

const noHosts = excuse('the jobs on two hosts', whyNoHosts(), 'hosts');

const TIMEOUT = 2;
/** Far below the launcher's own limit in these tests, and TCP's. It is no measure of speed. */
const BOUND_SECONDS = 40;

/** Transforms for ever. `last` runs on the last rank, which is on the far host. */
const endless = (last = '') =>
  script(`
    const world = init();
    const plan = createDistributedPlan(world, { shape: [64, 64] });
    for (let call = 0; ; call++) {
      plan.forward(plan.createSignal());
      if (call === 3 && world.rank === 0) console.log('running');
      if (call === 9 && world.rank === world.size - 1) { ${last} }
    }`);

for (const family of FAMILIES.filter(getsEveryJob)) {
  const missing = noHosts || lacks(family, 'the jobs on two hosts');

  async function onTwoHosts(ranks, event, args, env) {
    const cluster = [process.execPath, 'test/mpi/hosts/cluster.mjs', family, ranks, event, ...args];
    const run = await execute('unshare', [...UNSHARE, ...cluster], { PATH, ...env });
    expect(run).toMatchObject({ status: 0, stderr: '' });
    return JSON.parse(run.stdout);
  }

  function expectFailure(job) {
    expect(job.status, job.stderr).not.toBe(0);
    expect(job.stdout).toContain('running');
    expect(job.seconds).toBeLessThan(BOUND_SECONDS);
    expect(job.survivors).toBe(0);
  }

  describe.skipIf(missing).concurrent(`${family} on two hosts`, () => {
    test('gives the results of one process', async () => {
      const job = await onTwoHosts(3, 'none', [
        'test/mpi/ranks/main.mjs',
        'transforms',
        'neighbours',
      ]);
      expect(job.status, job.stderr).toBe(0);
      expect(job.stdout.match(/^passed: /gm)).toHaveLength(7);
      expect(job.bytesReceived).toBeGreaterThan(2 * 8 * 300_001); // the halos of one case alone
    });

    test('ends when a rank is killed', async () => {
      expectFailure(await onTwoHosts(2, 'none', endless(`process.kill(process.pid, 'SIGKILL')`)));
    });

    test('waits for a rank that is only slow, and ends when it is cut off', async () => {
      const slowly = `
        const world = init();
        if (world.rank === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${1500 * TIMEOUT});
        world.barrier();
        console.log('running on', require('node:os').hostname());
        for (;;) world.barrier();`;
      const job = await onTwoHosts(2, 'cut', script(slowly), { OMNIFFT_MPI_TIMEOUT: TIMEOUT });
      expectFailure(job);
      expect(job.stderr).toMatch(/is ending the job: .* cut off for 2 s/);
    });
  });
}
