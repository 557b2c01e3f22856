// Tries a tarball with each bundler and package manager that docs/install.md names, as it names them.
//   node test/package/tools/try.mjs omnifft-1.0.0.tgz
import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { emptyFolder } from '../../support/application.mjs';

const tarball = path.resolve(process.argv[2]);
const app = emptyFolder(after);
const require = createRequire(path.join(app, 'main.js'));
const load = (name) => import(pathToFileURL(require.resolve(name)));
const QUIET = { NEXT_TELEMETRY_DISABLED: '1', YARN_ENABLE_TELEMETRY: '0', NO_UPDATE_NOTIFIER: '1' };
// Or a binary that was left behind would go unnoticed.
const env = { ...process.env, ...QUIET, OMNIFFT_HOST: 'native', NODE_TEST_CONTEXT: undefined };
const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, env, encoding: 'utf8' });

function write(file, text) {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
  return file;
}

const SUM = `
  import omnifft, { fft, NdArray } from 'omnifft';
  import { stft } from 'omnifft/signal';
  const frames = stft(new Float64Array(64), { frameLength: 16 });
  const sum = () => String([fft([1, 2]).data[0], frames instanceof NdArray, omnifft.fft === fft]);`;
const PROGRAM = `${SUM}\nconsole.log(sum());`;
const ANSWER = '3,true,true';
const runs = (cwd, ...args) => assert.equal(node(cwd, ...args), `${ANSWER}\n`);

cpSync(new URL('package.json', import.meta.url), path.join(app, 'package.json'));
execSync(`npm install --ignore-scripts --no-audit --no-fund --prefer-offline "${tarball}"`, {
  cwd: app,
});
const input = write(path.join(app, 'main.mjs'), PROGRAM);

/** Each writes `input` to `file`. If `external`, with the setting that the manual gives. */
const BUNDLERS = {
  esbuild: (outfile, format, external) =>
    require('esbuild').build({
      ...{ entryPoints: [input], bundle: true, platform: 'node', outfile, format },
      external: external ? ['omnifft'] : [],
    }),

  async webpack(file, format, external) {
    const module = format === 'esm';
    const stats = await promisify(require('webpack'))({
      ...{ mode: 'production', target: 'node', entry: input, optimization: { minimize: false } },
      output: { path: path.dirname(file), filename: path.basename(file), module },
      experiments: { outputModule: module },
      module: { parser: { javascript: { importMeta: !module } } },
      ...(external && { externals: [/^omnifft/], externalsType: module ? 'module' : 'commonjs' }),
    });
    assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString());
  },

  async rollup(file, format, external) {
    const plugins = [require('@rollup/plugin-node-resolve').nodeResolve()];
    const options = { input, plugins, external: external ? [/^omnifft/] : [] };
    await (await require('rollup').rollup(options)).write({ file, format });
  },

  async rolldown(file, format, external) {
    const { build } = await load('rolldown');
    const output = { file, format };
    await build({ input, platform: 'node', external: external ? [/^omnifft/] : [], output });
  },

  async vite(file, format, external) {
    const { build } = await load('vite');
    const rollupOptions = { output: { format, entryFileNames: path.basename(file) } };
    await build({
      ...{ root: app, logLevel: 'error' },
      ssr: external ? { external: ['omnifft'] } : { noExternal: ['omnifft'] },
      build: { ssr: input, outDir: path.dirname(file), rollupOptions },
    });
  },
};

const installed = path.join(app, 'node_modules/omnifft');

/** Hides the package, as on a machine that has only what was deployed. */
function withoutPackage(run) {
  renameSync(installed, `${installed}-away`);
  try {
    run();
  } finally {
    renameSync(`${installed}-away`, installed);
  }
}

for (const [name, bundle] of Object.entries(BUNDLERS)) {
  for (const [format, extension] of Object.entries({ cjs: 'cjs', esm: 'mjs' })) {
    const build = async (external) => {
      const file = path.join(app, `out/${name}-${format}-${external}/main.${extension}`);
      await bundle(file, format, external);
      assert.equal(readFileSync(file, 'utf8').includes('OMNIFFT_ADDON'), !external);
      runs('/', file);
      return file;
    };

    test(`${name}, ${format}: left out of the bundle`, () => build(true));

    test(`${name}, ${format}: inside the bundle, and moved with its prebuilds`, async () => {
      const [file, deployed] = [await build(false), emptyFolder(after)];
      cpSync(file, path.join(deployed, path.basename(file)));
      cpSync(path.join(installed, 'prebuilds'), path.join(deployed, 'prebuilds'), {
        recursive: true,
      });
      // As a handler is: loaded by another program.
      withoutPackage(() => runs(deployed, '-e', `import('./${path.basename(file)}')`));
    });
  }
}

test('@vercel/nft takes along all that is needed', async () => {
  const { fileList } = await require('@vercel/nft').nodeFileTrace([input], { base: app });
  const deployed = emptyFolder(after);
  for (const file of fileList) cpSync(path.join(app, file), path.join(deployed, file));
  runs(deployed, 'main.mjs');
});

test('Next.js runs it, and its standalone output has the binaries', () => {
  const config = { serverExternalPackages: ['omnifft'], output: 'standalone' };
  write(path.join(app, 'next.config.js'), `module.exports = ${JSON.stringify(config)};`);
  // A static route runs during the build, so this needs no server.
  const route = `export const dynamic = 'force-static'; export const GET = () => new Response(sum());`;
  write(path.join(app, 'app/sum/route.js'), `${SUM}\n${route}`);
  node(app, require.resolve('next/dist/bin/next'), 'build');
  assert.equal(readFileSync(path.join(app, '.next/server/app/sum.body'), 'utf8'), ANSWER);
  const standalone = path.join(app, '.next/standalone');
  withoutPackage(() => runs(standalone, write(path.join(standalone, 'main.mjs'), PROGRAM)));
});

function project() {
  const cwd = emptyFolder(after);
  write(path.join(cwd, 'package.json'), '{}');
  write(path.join(cwd, 'main.mjs'), PROGRAM);
  return cwd;
}

test('pnpm installs it with no approval', () => {
  const [cwd, pnpm] = [project(), path.join(app, 'node_modules/.bin/pnpm')];
  node(cwd, pnpm, 'add', '--config.strict-dep-builds', '--config.update-notifier=false', tarball);
  runs(cwd, 'main.mjs');
});

test("Yarn's Plug'n'Play unplugs it unasked", () => {
  const [cwd, yarn] = [project(), path.join(app, 'node_modules/.bin/yarn')];
  // Yarn does not read npm's settings.
  const registry = execSync('npm config get registry', { encoding: 'utf8' }).trim();
  const settings = {
    npmRegistryServer: registry,
    unsafeHttpWhitelist: [new URL(registry).hostname],
  };
  write(path.join(cwd, '.yarnrc.yml'), JSON.stringify(settings));
  node(cwd, yarn, 'add', `omnifft@file:${tarball}`);
  runs(cwd, yarn, 'node', 'main.mjs');
});
