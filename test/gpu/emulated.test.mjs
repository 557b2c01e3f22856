// Both GPU backends on the CPU emulator, and the emulator itself.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseBlocks, programs } from '../docs/blocks.mjs';
import { availableBackends } from '../support/backends.mjs';
import { inNewProcess, runNode } from '../support/process.mjs';
import { buildEmulators } from './emulator/build.mjs';

const VIOLATIONS = {
  'host pointer as data': /not device memory/,
  'pageable copy': /not pinned memory/,
  'past the end': /runs past the end/,
  'after free': /not device memory/,
  misaligned: /not aligned as a complex/,
  overlap: /input and the output overlap/,
  'unpadded in place': /do not coincide/,
  'narrow pitch': /pitch out of range/,
  'no work area': /no work area/,
  'short work area': /runs past the end/,
  'work area on data': /work area overlaps/,
  'auto-allocation': /auto-allocation is on/,
  'made twice': /made already/,
  'rank 4': /rank .* out of range/,
  'no embedding': /silently ignored/,
  'short embedding': /does not cover/,
  'distance 0': /must be positive/,
  'wrong type': /not made for this type/,
  'not Hermitian': /not Hermitian/,
  'default stream': /default stream/,
  race: /same memory with no order/,
  'plan on two streams': /one plan runs on two streams/,
  'plan on two threads': /another thread/,
  'no device selected': /not selected a device/,
  'wrong device': /another device/,
  'early free': /queued work still uses/,
  'early destroy': /plan that has queued work/,
  'early reuse': /pinned memory changed/,
  leak: /leaked at exit: 4096 deviceBytes/,
  'exit during a call': /unloaded during a call/,
};

const habitsOf = (backend) => ({
  correct: 'intact',
  deferred: '7 0',
  'fresh memory': 'spoilt',
  'work area': 'spoilt',
  'c2r input': 'spoilt',
  'c2c input': backend === 'hipfft' ? 'spoilt' : 'intact',
  gap: backend === 'hipfft' ? 'spoilt' : 'intact',
  injected: '0 700 0',
});

const required = process.env.OMNIFFT_TEST_REQUIRE?.split(',') ?? [];

const { cufft, cufft_twin: twin, hipfft } = buildEmulators();
const emulators = Object.entries({ cufft, hipfft });

for (const [name, { missing }] of Object.entries({ cufft, 'cufft-twin': twin, hipfft })) {
  if (!missing) continue;
  const news = `${name} on the emulator: ${missing}`;
  if (required.includes(`emulated-${name}`)) throw new Error(`Required: ${news}`);
  process.stdout.write(`Skipping ${news}\n`);
}

/** Runs the tests of run.mjs whose names match, and returns what it printed. */
async function passes(backend, match, env) {
  const args = ['--expose-gc', '--test-reporter=tap', 'test/gpu/run.mjs', '--match', match];
  const run = await runNode([...args, backend], { env: { ...env, OMNIFFT_TEST_EMULATED: '1' } });
  expect(run.status, run.stderr + run.stdout).toBe(0);
  expect(run.stderr).toBe('');
  expect(run.stdout).toMatch(/^# pass [1-9]\d*$/m);
  return run.stdout;
}

for (const [backend, { missing, folder }] of emulators) {
  describe.skipIf(missing)(`the emulator of ${backend}`, () => {
    const misuse = (name) => spawnSync(path.join(folder, 'misuse'), [name], { encoding: 'utf8' });

    test.for(Object.entries(VIOLATIONS))('catches: %s', ([name, message]) => {
      expect(misuse(name)).toMatchObject({ status: 86, stderr: expect.stringMatching(message) });
    });

    test.for(Object.entries(habitsOf(backend)))('behaves: %s', ([name, printed]) => {
      const { status, stdout } = misuse(name);
      expect([status, stdout.trim()]).toEqual([0, printed]);
    });

    test('gives addresses that the host cannot read', () => {
      expect(misuse('host read').signal).toBe('SIGSEGV');
    });
  });
}

// Side by side, so that they all run at once.
for (const [backend, { missing, env }] of emulators) {
  describe.skipIf(missing).concurrent(`${backend} on the emulator`, () => {
    test.for([
      ['passes the conformance suite', '^conformance'],
      ['passes the tests of device arrays', '^(?!conformance)'],
    ])('%s', async ([, match]) => {
      const report = (await passes(backend, match, env)).split('For a bug report:')[1];
      expect(report).toMatch(/^device: Emulated GPU .* MiB\ndriver: for (CUDA|HIP) \d+\.\d+$/m);
      expect(report).toMatch(/^(conformance|faults): ([1-9]\d*) of \2 passed in [\d.]+ s$/m);
      expect(report).toMatch(/forward: plan [\d.]+ ms, device arrays .* ms\n```\n$/);
    });

    test.for(programs(parseBlocks('docs/gpu.md')))('runs $place', async ({ code }) => {
      const example = code.replace(/'(cufft|hipfft)'/g, `'${backend}'`);
      const run = await runNode(['-e', `(async () => {${example}})()`], { env });
      expect(run).toMatchObject({ status: 0, stderr: '' });
    });
  });
}

describe.skipIf(hipfft.missing).concurrent('rocFFT around each fix', () => {
  const BOUNDS = '^faults|^emulated: strides|^transforms: (awkward|real (and|lines)|three)';
  test.for([
    [10038, '^faults'],
    [10039, '^faults: (a real|threads)'],
    [10040, BOUNDS],
    [10041, `${BOUNDS}|^emulated: without|^transforms: (random|columns)`],
  ])('version %i', async ([version, match]) => {
    const env = { ...hipfft.env, OMNIFFT_EMULATED_VERSION: version, OMNIFFT_TEST_RUNS: 40 };
    await passes('hipfft', match, env);
  });
});

describe.skipIf(twin.missing).concurrent('CUDA 12 and 13', () => {
  const status = (folders, capability) =>
    inNewProcess(
      ({ backends }) =>
        backends().find(({ name }) => name === 'cufft').reason ??
        globalThis.require('./dist/device/native.js').native().deviceDescribe('cufft', 0),
      {
        env: {
          ...cufft.env,
          LD_LIBRARY_PATH: folders.join(':'),
          OMNIFFT_EMULATED_CAPABILITY: capability,
        },
      },
    );
  const folderOf = (major) =>
    [cufft, twin].find(({ folder }) => existsSync(`${folder}/libcudart.so.${major}`))?.folder;

  test('the other module runs where only its CUDA works', async () => {
    await passes('cufft', '^(arrays|faults)|^transforms: columns', twin.env);
  });

  test('CUDA 13 leaves a GPU from before Turing to CUDA 12', async ({ skip }) => {
    const [older, newer] = [12, 13].map(folderOf);
    skip(
      !older || !newer || availableBackends.includes('cufft'),
      'it takes CUDA 12 and 13, and no real GPU',
    );
    expect(await status([newer, older], 70)).toMatch(/^runtime: CUDA 12/m);
    expect(await status([newer], 75)).toMatch(/^runtime: CUDA 13/m);
    expect(await status([newer], 70)).toMatch(/no usable device.* CUDA 13 needs .* Turing/);
  });
});
