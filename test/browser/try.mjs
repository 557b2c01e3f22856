// Tries a tarball off Node: bundled for Chromium and Firefox, on workerd, and under the example page.
//   node test/browser/try.mjs omnifft-1.0.0.tgz
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { emptyFolder } from '../support/application.mjs';
import { weighWorklet } from './allocation.mjs';
import { launchChromium, visitInFirefox, withPage } from './browsers.mjs';
import { testExample } from './example.mjs';
import { gzippedBytes, outcomeOf } from './measure.mjs';
import { BUNDLERS, filesOf, Project } from './project.mjs';
import { withSite } from './server.mjs';

const MOST_GZIPPED_BYTES = 250_000;
const CHECK_COUNT = 17;
const timeout = 120_000;

const project = new Project(emptyFolder(after), process.argv[2]);
const sites = {};
for (const bundler of BUNDLERS) {
  const scopes = ['worker.mjs', 'worklet.mjs'];
  sites[bundler] = {
    checks: await project[bundler](`checks-${bundler}`, `main.${bundler}.mjs`, scopes),
    rfft: await project[bundler](`rfft-${bundler}`, 'rfft.mjs'),
  };
}
const realtime = await project.esbuild('realtime', 'stopwatch.mjs', ['realtime.mjs']);
const chromium = await launchChromium(project);
after(() => chromium.close());

const policy = (sources) => ({ 'Content-Security-Policy': `script-src ${sources}` });
const STRICT = policy("'self' 'wasm-unsafe-eval'");

/** The checks that cannot apply in each scope. Any other that is skipped is lost coverage. */
const SKIPPED = {
  page: [],
  worker: [],
  worklet: ['text is decoded and encoded'],
  workerd: ['shared arrays are refused without isolation'],
};

function assertPassed(scope, { passed, skipped, failed }) {
  assert.ok(failed.length === 0, failed.join('\n\n'));
  assert.deepEqual(skipped, SKIPPED[scope]);
  assert.equal(passed.length + skipped.length, CHECK_COUNT);
}

function assertNothingOfNode(site) {
  for (const [name, bytes] of filesOf(site)) {
    // The second is what Vite puts in the place of one of Node's modules.
    const found = bytes.toString().match(/["'`]node:\w+|vite-browser-external/);
    assert.equal(found?.[0], undefined, `${name} has ${found?.[0]}`);
  }
}

const BROWSERS = {
  Chromium: ({ url, report }) => withPage(chromium, url, () => report),
  Firefox: (site) => visitInFirefox(project, site, timeout / 2),
};

for (const [bundler, { checks, rfft }] of Object.entries(sites)) {
  test(`${bundler}: no bundle imports from Node`, () =>
    [checks, rfft].forEach(assertNothingOfNode));

  test(`${bundler}: a page with only rfft is at most 250 kB gzipped`, (t) => {
    const bytes = gzippedBytes(rfft);
    t.diagnostic(`${bytes} bytes`);
    assert.ok(bytes <= MOST_GZIPPED_BYTES, `it is ${bytes} bytes`);
  });

  for (const [browser, visit] of Object.entries(BROWSERS)) {
    test(`${bundler}: the checks pass in ${browser}`, { timeout }, async (t) => {
      const reports = await withSite(checks, STRICT, visit);
      for (const scope of ['page', 'worker', 'worklet']) {
        await t.test(`in a ${scope}`, () => assertPassed(scope, reports[scope]));
      }
    });
  }

  test(`${bundler}: a security policy needs 'wasm-unsafe-eval'`, { timeout }, async () => {
    const under = (headers) => withSite(rfft, headers, ({ url }) => outcomeOf(chromium, url));
    const { bin } = await under(STRICT);
    assert.ok(Math.hypot(bin.re, bin.im + 1) < 1e-15, JSON.stringify(bin));
    const { code, message } = await under(policy("'self'"));
    assert.equal(code, 'ERR_FFT_BACKEND_UNAVAILABLE');
    assert.match(message, /Content-Security-Policy must allow 'wasm-unsafe-eval'/);
  });
}

test("a plan's calls allocate nothing in a worklet", { timeout }, async (t) => {
  const weigh = (planned) =>
    withSite(realtime, STRICT, ({ url }) =>
      withPage(chromium, url, (page) => weighWorklet(page, { planned })),
    );
  const control = await weigh(false);
  t.diagnostic(`without a plan, ${Math.round(control.bytesPerBlock)} bytes for each block`);
  assert.equal(control.lastSample, 0.25);
  assert.ok(control.bytesPerBlock > 100, 'the profiler missed the results of rfft and irfft');
  assert.deepEqual(await weigh(true), { bytesPerBlock: 0, lastSample: 0.25 });
});

test('the checks pass on workerd, which forbids compiling', async () => {
  const workerd = project.require('workerd');
  // As Wrangler bundles a worker.
  await project.require('esbuild').build({
    ...{ entryPoints: [project.at('edge.mjs')], outdir: project.at('edge'), format: 'esm' },
    ...{ bundle: true, conditions: ['workerd', 'worker', 'browser'] },
    ...{ loader: { '.wasm': 'copy' }, assetNames: '[name]' },
  });
  assertNothingOfNode(project.at('edge'));
  const config = `
    using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [
      (name = "internet", network = (allow = [])),
      (name = "checks", worker = (
        compatibilityDate = "2025-01-01",
        modules = [
          (name = "edge.js", esModule = embed "edge/edge.js"),
          (name = "omnifft.wasm", wasm = embed "edge/omnifft.wasm"),
        ],
      )),
    ]);`;
  writeFileSync(project.at('edge.capnp'), config);
  const options = { cwd: project.folder, encoding: 'utf8', stdio: 'pipe', timeout };
  const output = execFileSync(workerd.default, ['test', 'edge.capnp'], options);
  const { report, ...rest } = JSON.parse(output);
  assert.deepEqual(rest, { atStartUp: [3, 0, -1, 0], mayCompile: false });
  assertPassed('workerd', report);
});

test('the example', { timeout }, (t) => testExample(t, project, chromium));
