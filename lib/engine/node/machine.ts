// The cores and the memory that this process may use. Node misses two limits of a container: libuv
// reads only the process's own cgroup and none of its parents, and in Node 20 no CPU quota at all.
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { ifAllowed } from './environment';

let cores: number | undefined;
let bytes: number | undefined;

export function machineCores(): number {
  // Threads beyond a quota would only be throttled, so a part of a core does not count.
  return (cores ??= Math.max(1, Math.min(availableParallelism(), Math.floor(cgroupCores()))));
}

export function machineBytes(): number {
  return (bytes ??= Math.min(
    ifAllowed(totalmem) ?? 2 ** 32,
    process.constrainedMemory() || Infinity,
    cgroupBytes(),
  ));
}

export function cpuName(): { model: string; arch: string } {
  const model = ifAllowed(cpus)?.[0]?.model.trim().replace(/\s+/g, ' ');
  return { model: model || 'unknown', arch: process.arch };
}

function cgroupCores(): number {
  return tightest('cpu', (folder, version) => {
    const [quota, period] =
      version === 2
        ? read(`${folder}/cpu.max`).split(' ')
        : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
    return [Number(quota) / Number(period)];
  });
}

function cgroupBytes(): number {
  return tightest('memory', (folder, version) => {
    const files = version === 2 ? ['max', 'high'] : ['limit_in_bytes'];
    return files.map((file) => Number(read(`${folder}/memory.${file}`)));
  });
}

let membership: string | undefined;

/** The least limit that `limitsIn` finds in this process's cgroup, or in any above it. */
function tightest(
  controller: string,
  limitsIn: (folder: string, version: 1 | 2) => number[],
): number {
  if (process.platform !== 'linux') return Infinity;
  // A line is id:controllers:path. Version 2 has one tree, and lists no controllers.
  membership ??= read('/proc/self/cgroup');
  const lines = membership.split('\n').map((line) => line.split(':'));
  const own = lines.find(([, controllers]) => controllers?.split(',').includes(controller));
  const line = own ?? lines.find(([id]) => id === '0');
  if (!line) return Infinity;

  // A container may see only its own cgroup, at the top, while the path is still the host's.
  const top = own ? `/sys/fs/cgroup/${controller}` : '/sys/fs/cgroup';
  const folders = [top];
  for (const name of line.slice(2).join(':').split('/')) {
    if (name) folders.push(`${folders.at(-1)}/${name}`);
  }
  const limits = folders.flatMap((folder) => limitsIn(folder, own ? 1 : 2));
  // No limit is written as 'max' or -1.
  return Math.min(...limits.filter((limit) => limit > 0 && Number.isFinite(limit)));
}

/** Empty if it cannot be read. Most are absent, and asking first is cheaper than an exception. */
function read(file: string): string {
  try {
    return existsSync(file) ? readFileSync(file, 'utf8') : '';
  } catch {
    return '';
  }
}
