import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Not an import, which Vite would bundle into this file.
const { entryPoints } = createRequire(import.meta.url)('./scripts/entry-points.js');

export default defineConfig({
  // Tests run the built package as Node loads it, so that workers and child processes see the same.
  resolve: {
    alias: entryPoints.map(({ specifier, commonjs }) => ({
      find: new RegExp(`^${specifier}$`),
      replacement: commonjs,
    })),
  },
  test: {
    include: ['test/**/*.test.{mjs,ts}'],
    globalSetup: 'test/support/global-setup.mjs',
    // The conformance suite is numerical code, and Vite's module wrappers would halve its speed.
    server: { deps: { external: [/\/dist\//, /\/test\/(support|conformance)\/(?!.*\.test\.)/] } },
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
