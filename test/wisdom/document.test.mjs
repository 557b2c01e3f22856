/* eslint-disable @typescript-eslint/no-require-imports -- in functions that a new process runs */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as omnifft from 'omnifft';
import * as promises from 'omnifft/promises';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { addon } from '../../dist/engine/index.js';
import { has, temporaryFolder } from '../backends/support.mjs';
import { coded } from '../support/assertions.mjs';
import { inNewProcess } from '../support/process.mjs';
import { document, thisCpu, winner } from './support.mjs';

const { createPlan, exportWisdom, importWisdom, planCache } = omnifft;
const backendOf = (descriptor) => createPlan(descriptor).backend;

// Written by version 0.1.0 with made-up times, and never to be edited or made again.
const VERSION_1 = readFileSync(new URL('version-1.json', import.meta.url), 'utf8');
const FIXTURE_CPU = JSON.parse(VERSION_1).winners[0].cpu;

afterEach(() => vi.restoreAllMocks());

describe('a file of version 1', () => {
  test('from another CPU is ignored, and exported again whole', async () => {
    const main = ({ createPlan, exportWisdom, importWisdom }, text) => {
      importWisdom(text);
      importWisdom(`\ufeff${text.replaceAll('\n', '\r\n')}`);
      const { winners } = JSON.parse(text);
      return [winners.map(({ transform }) => createPlan(transform).backend), exportWisdom()];
    };
    const [chosen, exported] = await inNewProcess(main, { args: [VERSION_1] });
    expect(new Set(chosen)).toEqual(new Set(['builtin']));
    expect(JSON.parse(exported)).toEqual(JSON.parse(VERSION_1));
  });

  test('from this CPU decides the backend', () => {
    importWisdom(VERSION_1.replaceAll(FIXTURE_CPU, thisCpu()));
    const { winners } = JSON.parse(VERSION_1);
    expect(winners.map(({ transform }) => backendOf(transform))).toEqual(
      winners.map(({ backend }) => (has(backend) ? backend : 'builtin')),
    );
  });
});

describe('a corrupt document', () => {
  const edited = (edit) => {
    const parsed = JSON.parse(VERSION_1.replaceAll(FIXTURE_CPU, 'a CPU of no other test'));
    edit(parsed, parsed.winners.at(-1), parsed.vendors.at(-1));
    return JSON.stringify(parsed);
  };

  test.for([
    ['other text', 'not wisdom', /not JSON/],
    ['nothing', '', /not JSON/],
    ['half of one', VERSION_1.slice(0, 900), /not JSON/],
    ['null', 'null', /format: expected 'omnifft-wisdom'/],
    ['other JSON', '{"name": "app"}', /format/],
    ['bytes', Buffer.from(VERSION_1), /a string.*utf8/],
    ['a later version', edited((d) => (d.version = 2)), /version.*newer omnifft/],
    ['no list', edited((d) => delete d.vendors), /'vendors' is missing/],
    ['a null entry', edited((d) => d.winners.push(null)), /winners\[\d\]/],
    ['a stray field', edited((d, w) => (w.bakend = 'mkl')), /winners\[\d\].*'bakend'/],
    ['a bad shape', edited((d, w) => (w.transform.shape = [-1])), /transform\.shape/],
    ['a default left out', edited((d, w) => delete w.transform.norm), /'norm' is missing/],
    ["threads: 'auto'", edited((d, w) => (w.transform.threads = 'auto')), /threads/],
    ['a winner with no time', edited((d, w) => (w.nanoseconds = {})), /nanoseconds/],
    ['a bad effort', edited((d, w) => (w.effort = 'estimate')), /effort/],
    ["damage to FFTW's text", edited((d, w, v) => (v.text += ' ')), /vendors\[1\].*checksum/],
  ])('is refused whole: %s', ([, text, message]) => {
    const before = exportWisdom();
    assert.throws(() => importWisdom(text), coded('INVALID', message));
    expect(exportWisdom()).toBe(before);
  });
});

test.for(['a-later-backend', 'cufft', '__proto__'])(
  'a winner on %s is ignored but kept',
  (name) => {
    const entry = winner(name, { shape: 21 });
    importWisdom(document([entry]));
    expect(backendOf({ shape: 21 })).toBe('builtin');
    expect(JSON.parse(exportWisdom()).winners).toContainEqual(entry);
  },
);

describe.runIf(has('fftw'))('a recorded winner', () => {
  test('serves the same transform however it is spelt, and no other', () => {
    const d = { shape: [6, 1, 22], axes: [0, 2] };
    importWisdom(document([winner('fftw', d)]));
    for (const same of [
      { axes: [-1, 0] },
      { strides: { signal: [22, 999, 1] } },
      { direction: 'backward' },
      { norm: 'ortho' },
      { workspace: 'external' },
    ]) {
      expect(backendOf({ ...d, ...same }), JSON.stringify(same)).toBe('fftw');
    }
    for (const other of [
      { axes: [2] },
      { kind: 'real' },
      { precision: 'single' },
      { placement: 'in-place' },
      { overwriteInput: true },
      { storage: 'planar' },
      { threads: 2 },
      { strides: { signal: [23, 1, 1] } },
    ]) {
      expect(backendOf({ ...d, ...other }), JSON.stringify(other)).toBe('builtin');
    }
  });

  test('for one direction comes before that for both', () => {
    const [shape, direction] = [23, 'forward'];
    importWisdom(document([winner('builtin', { shape, direction }), winner('fftw', { shape })]));
    const chosen = ['forward', 'backward', 'both'].map((direction) =>
      backendOf({ shape, direction }),
    );
    expect(chosen).toEqual(['builtin', 'fftw', 'fftw']);
  });

  test('of a smaller field is raced again, and not lost', () => {
    const entry = winner('builtin', { shape: 3 }, { nanoseconds: { builtin: 1 } });
    importWisdom(document([entry]));
    const race = vi.spyOn(addon(), 'race');
    createPlan({ shape: 3, effort: 'measure' });
    expect(race).toHaveBeenCalledOnce();
    expect(JSON.parse(exportWisdom()).winners).toContainEqual(entry);
  });

  test.for([
    ['sync', omnifft, 24],
    ['async', promises, 26],
  ])('reaches the %s functions, whose plans were cached before', async ([, api, n]) => {
    const x = Array(n).fill(1);
    const spies = ['createPlan', 'createPlanAsync'].map((name) => vi.spyOn(addon(), name));
    const entry = document([winner('fftw', { shape: n, kind: 'real' })]);
    const planned = async () => {
      spies.forEach((spy) => spy.mockClear());
      expect((await api.irfft(await api.rfft(x))).data[0]).toBeCloseTo(1, 14);
      await api.dct(x);
      const specs = spies.flatMap((spy) => spy.mock.calls.map((args) => args.at(-2)));
      return specs.map(({ backend }) => backend);
    };
    planCache.clear();
    expect(await planned()).toEqual(['builtin', 'builtin', 'builtin']);
    importWisdom(entry);
    expect(await planned()).toEqual(['fftw', 'fftw']);
    expect(await planned()).toEqual([]);
    expect(planCache.stats().entries).toBe(3);
  });

  test('gives a new process the same plan, with nothing measured', async () => {
    const main = (omnifft, effort, rig) => {
      const native = require('./dist/engine/index').addon();
      native.race = rig ? (plans) => plans.map((_, i) => (i === 1 ? 1 : 2)) : undefined;
      const plan = omnifft.createPlan({ shape: [8, 30], direction: 'forward', effort });
      const spectrum = plan.forward(
        plan.createSignal().map((_, i) => Math.sin(i)),
        plan.createSpectrum(),
      );
      // FFTW notes every problem that it solves anew, by estimate or by measuring.
      const lines = JSON.parse(omnifft.exportWisdom()).vendors[0].text.split('\n').sort();
      return { same: [plan.backend, lines, [...spectrum]], wisdom: omnifft.exportWisdom() };
    };
    const first = await inNewProcess(main, { args: ['measure', true] });
    expect(first.same[0]).toBe('fftw');
    const env = { OMNIFFT_WISDOM: path.join(temporaryFolder(), 'wisdom.json') };
    writeFileSync(env.OMNIFFT_WISDOM, first.wisdom);
    for (const effort of ['measure', 'estimate']) {
      expect((await inNewProcess(main, { args: [effort], env })).same).toEqual(first.same);
    }
  });

  test('goes with text from another build of FFTW, which is kept but not used', () => {
    // The checksum is FNV-1a's published one for this text.
    const vendor = {
      cpu: thisCpu(),
      backend: 'fftw',
      precision: 'double',
      checksum: 'bf9cf968',
      text: 'foobar',
    };
    importWisdom(document([winner('fftw', { shape: 25 })], [vendor]));
    expect(backendOf({ shape: 25 })).toBe('fftw');
    expect(JSON.parse(exportWisdom()).vendors).toContainEqual(vendor);
  });
});

test('OMNIFFT_WISDOM fails every call until its file can be read', async () => {
  const main = ({ fft }, text) => {
    const attempt = () => {
      try {
        return fft([1, 1]).data[0];
      } catch ({ code, message }) {
        return `${code} ${message}`;
      }
    };
    const write = (...args) =>
      require('node:fs').writeFileSync(process.env.OMNIFFT_WISDOM, ...args);
    const missing = attempt();
    write('{');
    const corrupt = attempt();
    write(`\ufeff${text}`, 'utf16le');
    return [missing, corrupt, attempt()];
  };
  const env = { OMNIFFT_WISDOM: path.join(temporaryFolder(), 'w.json') };
  expect(await inNewProcess(main, { args: [VERSION_1], env })).toEqual([
    expect.stringMatching(/^ERR_FFT_INVALID OMNIFFT_WISDOM: cannot read .*w\.json.*omnifft tune/),
    expect.stringMatching(/^ERR_FFT_INVALID OMNIFFT_WISDOM \(.*w\.json\): it is not JSON/),
    2,
  ]);
});
