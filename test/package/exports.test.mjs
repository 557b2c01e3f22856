import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { inNewProcess, runNode } from '../support/process.mjs';

const { entryPoints } = createRequire(import.meta.url)('../../scripts/entry-points.js');
const specifiers = entryPoints.map(({ specifier }) => specifier);

test.for(entryPoints)('$specifier is also an ES module, with the same names', async (entry) => {
  const script = `
    import(${JSON.stringify(pathToFileURL(entry.module))}).then(({ default: all, ...named }) => {
      const lists = [require('${entry.specifier}'), named, all].map((o) => Object.keys(o).sort());
      console.log(JSON.stringify(lists));
    })`;
  const { stdout, stderr } = await runNode(['-e', script]);
  expect(stderr).toBe('');
  const [required, ...imported] = JSON.parse(stdout);
  expect(imported).toEqual([required, required]);
  expect(existsSync(entry.commonjs.replace(/js$/, 'd.ts'))).toBe(true);
});

const NODE_ONLY = {
  'omnifft/signal': ['createConvolveStream', 'createResampleStream', 'createStftStream'],
  'omnifft/audio': ['createMelStream'],
  'omnifft/io': ['openSignal', 'readSignal', 'writeSignal'],
};

test.for(entryPoints)('$specifier lacks only streams and paths on the web', async (entry) => {
  const namesIn = async (file) => Object.keys(await import(pathToFileURL(file)));
  const web = await namesIn(entry.module.replace(/esm(?=.\w+\.mjs$)/, 'web'));
  const lacking = (await namesIn(entry.module)).filter((name) => !web.includes(name));
  expect(lacking.sort()).toEqual(NODE_ONLY[entry.specifier] ?? []);
});

test.for(specifiers)('%s gives import and require the very same values', async (specifier) => {
  const script = `
    import { createRequire } from 'node:module';
    import * as imported from '${specifier}';
    const required = createRequire(process.cwd() + '/')('${specifier}');
    const names = Object.keys(required);
    const differing = names.filter((name) => !imported[name] || imported[name] !== required[name]);
    console.log(JSON.stringify({ count: names.length, differing }));`;
  const { stdout, stderr } = await runNode(['--input-type=module', '-e', script]);
  expect(stderr).toBe('');
  const { count, differing } = JSON.parse(stdout);
  expect(count).toBeGreaterThan(0);
  expect(differing).toEqual([]);
});

test('the subpaths share one plan cache and one NdArray', async () => {
  /* eslint-disable @typescript-eslint/no-require-imports -- it runs in a CommonJS process */
  const seen = await inNewProcess(async ({ NdArray, planCache }) => {
    const spectrum = await require('omnifft/promises').fft([1, 2, 3]);
    const frames = require('omnifft/signal').stft(new Float64Array(64), { frameLength: 16 });
    return {
      cached: planCache.stats().entries > 0,
      instances: [spectrum instanceof NdArray, frames instanceof NdArray],
    };
  });
  expect(seen).toEqual({ cached: true, instances: [true, true] });
});

test('a transform loads no other package, and none of the subpaths', async () => {
  const script = `require('omnifft').fft([1, 2]); console.log(Object.keys(require.cache).join('\\n'))`;
  const loaded = (await runNode(['-e', script])).stdout.replaceAll('\\', '/');
  expect(loaded).toMatch(/dist\/index\.js/);
  expect(loaded).not.toMatch(/node_modules|dist\/(signal|mpi|cli|bench|engine\/wasm)\//);
});
