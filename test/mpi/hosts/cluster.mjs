// Two hosts, and one job across them. hosts.test.mjs starts this in namespaces of its own, where it
// is the first process of the first host: so no packet can leave, and nothing outlives it.
//   cluster.mjs FAMILY RANKS none|cut NODE_ARGUMENTS...
// `cut` drops every packet from the moment that the job prints "running". The outcome is JSON.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { JOB_ENVIRONMENT, launcherOf, loopbackEnvironment, nodeCommand } from '../launch.mjs';

const [family, ranks, event, ...args] = process.argv.slice(2);
const [NEAR, FAR] = ['192.0.2.1', '192.0.2.2']; // set aside for documentation
const HOST = ['--net', '--uts', '--ipc', '--mount'];
const PATIENCE_SECONDS = 60;
const LINK = 'wire';
const LOGIN = fileURLToPath(new URL('login.sh', import.meta.url));

assert.equal(process.pid, 1, 'this must have namespaces of its own');

// The second host lasts as long as this process of it.
const keeper = spawn('unshare', [...HOST, 'sh', '-c', 'echo; exec sleep 1000']);
await once(keeper.stdout, 'data');
const near = (command) => execFileSync('sh', ['-ec', command]);
const far = (command) => execFileSync('nsenter', ['-t', keeper.pid, ...HOST, 'sh', '-ec', command]);

near(`ip link add ${LINK} type veth peer name ${LINK} netns ${keeper.pid}`);
for (const [host, name, address] of [
  [near, 'near', NEAR],
  [far, 'far', FAR],
]) {
  host(`hostname ${name}; ip address add ${address}/24 dev ${LINK}`);
  // UCX finds interfaces in /sys, and Open MPI names its files by process ids, which repeat here.
  host('mount -t sysfs sysfs /sys; mount -t tmpfs tmpfs /dev/shm');
  host(`ip link set lo up; ip link set ${LINK} up`);
}

for (const host of [near, far]) {
  host(`until grep -q up /sys/class/net/${LINK}/operstate; do sleep 0.05; done`);
}

const hosts = [NEAR, FAR].map((address) => `${address}:${Math.ceil(ranks / 2)}`).join();
const flags = {
  'Open MPI': ['--host', hosts, '--mca', 'plm_rsh_agent', LOGIN],
  MPICH: ['-hosts', hosts, '-iface', LINK, '-launcher', 'rsh', '-launcher-exec', LOGIN],
};
const job = spawn(launcherOf(family), [...flags[family], '-n', ranks, ...nodeCommand(), ...args], {
  stdio: ['ignore', 'pipe', 'pipe'],
  env: {
    ...process.env,
    ...loopbackEnvironment('tcp', LINK),
    ...JOB_ENVIRONMENT,
    OMPI_MCA_plm: 'rsh',
    MPIR_CVAR_NOLOCAL: '0',
    TMPDIR: '/dev/shm',
    FAR_HOST_PID: keeper.pid,
  },
});

const printed = { stdout: '', stderr: '' };
let running;
for (const name of Object.keys(printed)) job[name].on('data', (text) => (printed[name] += text));
job.stdout.on('data', () => {
  if (running || !printed.stdout.includes('running')) return;
  running = performance.now();
  // The link stays up, so neither host is told: as when a switch between them fails.
  if (event === 'cut') far(`ip address flush dev ${LINK}`);
});
// Open MPI's launcher waits for its agent on the lost host until TCP gives up, after a quarter of
// an hour. Once a rank has spoken, this host's own setting cuts that short.
job.stderr.on('data', () => {
  if (printed.stderr.includes('is ending the job')) near('echo 1 >/proc/sys/net/ipv4/tcp_retries2');
});
const deadline = setTimeout(1000 * PATIENCE_SECONDS, [null, 'still running']);
const closed = once(job, 'close');
const [code, signal] = await Promise.race([once(job, 'exit'), deadline]);

/** The ranks that are still alive, on either host. One that has died has no executable. */
function survivors() {
  const programs = near('readlink /proc/[0-9]*/exe || true').toString().split('\n');
  return programs.filter((program) => program === process.execPath).length - 1;
}

const seconds = (performance.now() - running) / 1000;
// An agent on the lost host may hold the launcher's pipes open.
await Promise.race([closed, setTimeout(500)]);
for (let i = 0; i < 100 && survivors() > 0; i++) await setTimeout(100);

const bytesReceived = Number(readFileSync('/proc/net/dev', 'utf8').match(/wire: *(\d+)/)[1]);
const outcome = { status: signal ?? code, ...printed, seconds, bytesReceived };
process.stdout.write(JSON.stringify({ ...outcome, survivors: survivors() }), () => process.exit());
