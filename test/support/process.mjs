import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs Node in the project's root. Resolves with { status, stdout, stderr }, however it ends. */
export function runNode(args, { env, input, ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(
      process.execPath,
      args,
      { cwd: root, env: { ...process.env, ...env }, maxBuffer: 2 ** 28, ...options },
      (error, stdout, stderr) =>
        resolve({ status: error ? (error.signal ?? error.code) : 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}); // it may exit before it has read everything
    child.stdin.end(input);
  });
}

/** Calls `main(omnifft, ...args)` in a new process, and returns its result through JSON. */
export async function inNewProcess(main, { args = [], flags = [], env } = {}) {
  const call = `(${main})(require('omnifft'), ...${JSON.stringify(args)})`;
  const script = `Promise.resolve(${call}).then((r) => console.log(JSON.stringify(r ?? null)))`;
  const { status, stdout, stderr } = await runNode([...flags, '-e', script], { env });
  if (status !== 0) throw new Error(`the process ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** The first line of a script that takes itself to be elsewhere: pretend({ platform: 'win32' }). */
export function pretend(properties) {
  return Object.entries(properties)
    .map(([name, value]) => `Object.defineProperty(process, '${name}', { value: '${value}' });`)
    .join('');
}
