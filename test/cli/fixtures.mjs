import { join } from 'node:path';
import { vi } from 'vitest';
import { explainFailure } from '../../dist/cli/failure.js';
import { createProgram } from '../../dist/cli/program.js';
import { root } from '../support/process.mjs';

export * from '../io/fixtures.mjs';

export const MAIN = join(root, 'dist/cli/main.js');

/** Runs a command in this process. */
export async function omnifft(...args) {
  const spies = ['log', 'error'].map((name) => vi.spyOn(console, name).mockReturnValue());
  const program = createProgram();
  program.configureOutput().writeErr = console.error;
  const status = await program
    .parseAsync(args.map(String), { from: 'user' })
    .then(() => 0, explainFailure);
  const [stdout, stderr] = spies.map((spy) => spy.mock.calls.flat().join('\n'));
  spies.forEach((spy) => spy.mockRestore());
  return { status, stdout, stderr };
}
