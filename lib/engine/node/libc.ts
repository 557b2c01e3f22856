import { existsSync, readFileSync } from 'node:fs';

type Libc = 'glibc' | 'musl';

let found: Libc | undefined;

/** The C library that this process runs on, if it is on Linux. `process.report` is far slower. */
export function libc(): Libc | undefined {
  return process.platform === 'linux' ? (found ??= mapped() ?? presumed()) : undefined;
}

function mapped(): Libc | undefined {
  try {
    const maps = readFileSync('/proc/self/maps', 'utf8');
    // musl's loader is its C library, and distributions differ in which of the two names is the link.
    return maps.includes('/ld-musl-') || maps.includes('/libc.so\n') ? 'musl' : 'glibc';
  } catch {
    return undefined; // no /proc, or no permission to read it
  }
}

function presumed(): Libc {
  const { LIBC } = process.env;
  if (LIBC === 'glibc' || LIBC === 'musl') return LIBC;
  try {
    return existsSync('/etc/alpine-release') ? 'musl' : 'glibc';
  } catch {
    return 'glibc'; // under Node's permissions, even asking throws
  }
}
