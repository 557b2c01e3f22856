// Runs after tsc, and makes the builds that ship.
//
// CommonJS is what Node loads, by `require` and by `import` alike. Finding and compiling some fifty
// files would take longer than all else that `require('omnifft')` does, so their code is joined into
// dist/bundle/core.js. Each of those files in dist/ then only passes on its exports, which leaves
// every subpath with the same state.
//
// ES modules, in dist/esm, are what a bundler takes through the `module` condition, again for both
// `require` and `import`. So neither a process nor a bundle ever holds two copies.
//
// dist/web is the same for the `browser` condition, with nothing of Node's: a file gives way to its
// `.web.ts` twin, and an entry point to its folder's portable.ts. dist/workerd differs from that only
// in importing the WebAssembly module as a file. All the others hold it as text.
const { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { encode } = require('../dist/engine/wasm/text');
const { root } = require('./build/toolchain');
const { entryPoints } = require('./entry-points');
const { WASM } = require('./prebuild/targets');

const [lib, dist] = [path.join(root, 'lib'), path.join(root, 'dist')];
// As deep in dist/ as the loader, whose __dirname it takes over.
const FOLDER = 'bundle';

/** Packages stay outside, and so does what a module loads later with `require`. */
const keepOutside = {
  name: 'keep-outside',
  resolveId(id, importer, { kind }) {
    if (!importer) return null;
    if (!id.startsWith('.')) return { id, external: true };
    if (kind !== 'require-call') return null;
    const target = path.relative(path.join(lib, FOLDER), path.join(importer, '..', id));
    return { id: target.replaceAll(path.sep, '/'), external: true };
  },
};

const GETTER = /Object\.defineProperty\(exports, "([\w$]+)", \{[^}]*return ([\w$]+);\s*\}\s*\}\);/g;
const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * Each of these takes about a tenth off the time to load. No export is ever reassigned, so none
 * needs a getter; and one character beyond ASCII makes V8 keep the whole source in two bytes each.
 */
const quickToParse = {
  name: 'quick-to-parse',
  renderChunk: (code) => code.replace(GETTER, 'exports.$1 = $2;').replace(/[\x80-\uffff]/g, escape),
};

async function buildCommonJs(build) {
  const options = {
    platform: 'node',
    plugins: [keepOutside],
    makeAbsoluteExternalsRelative: false,
  };
  const index = await build({ ...options, input: path.join(lib, 'index.ts'), write: false });
  const nameOf = (file) => path.relative(lib, file).replaceAll(path.sep, '/').slice(0, -3);
  const files = index.output[0].moduleIds.filter((file) => file.startsWith(lib));
  await build({
    ...options,
    input: Object.fromEntries(files.map((file) => [nameOf(file), file])),
    preserveEntrySignatures: 'strict',
    output: {
      dir: dist,
      format: 'cjs',
      strict: true,
      esModule: true,
      minify: false,
      plugins: [quickToParse],
      comments: false,
      chunkFileNames: `${FOLDER}/[name].js`,
      codeSplitting: { groups: [{ name: 'core' }] },
    },
  });
}

const ENTRY = '\0entry:';

/** Node gives CommonJS a default export, so `import omnifft from 'omnifft'` must work here too. */
function entryText(source) {
  const from = JSON.stringify(source);
  return `export * from ${from};\nexport * as default from ${from};\n`;
}

const withDefaultExport = {
  name: 'with-default-export',
  resolveId: (id) => (id.startsWith(ENTRY) ? id : null),
  load: (id) => (id.startsWith(ENTRY) ? entryText(id.slice(ENTRY.length)) : null),
};

const EMBEDDED = 'engine/wasm/embedded';
const hasWasm = existsSync(WASM);
const moduleText = JSON.stringify(hasWasm ? encode(readFileSync(WASM)) : null);

const withModuleText = {
  name: 'with-module-text',
  load: (id) =>
    id === path.join(lib, `${EMBEDDED}.ts`) ? `export const EMBEDDED = ${moduleText};` : null,
};

function portable(source) {
  const file = path.join(source, '../portable.ts');
  return path.basename(source) === 'index.ts' && existsSync(file) ? file : source;
}

const MODULE_BUILDS = {
  esm: { twins: ['.mts'], entry: (source) => source, external: /^node:/ },
  web: { twins: ['.web.ts'], entry: portable },
  workerd: { twins: ['.workerd.mjs', '.web.ts'], entry: portable, external: /\.wasm$/ },
};

async function buildModules(build, name) {
  const { twins, entry, external } = MODULE_BUILDS[name];
  const dir = path.join(dist, name); // as deep in dist/ as home.mts expects
  rmSync(dir, { recursive: true, force: true });
  const input = entryPoints.map(({ module, source }) => [
    path.basename(module, '.mjs'),
    ENTRY + entry(source),
  ]);
  await build({
    input: Object.fromEntries(input),
    platform: 'neutral',
    external,
    makeAbsoluteExternalsRelative: false,
    plugins: [withDefaultExport, withModuleText],
    resolve: { extensions: [...twins, '.ts'] },
    // An import of Node's in a build for the web is one such warning.
    onLog: (level, log, handle) => handle(level === 'warn' ? 'error' : level, log),
    output: {
      dir,
      format: 'esm',
      minify: false,
      comments: { annotation: true, jsdoc: false, legal: false },
      entryFileNames: '[name].mjs',
      chunkFileNames: 'shared-[hash].mjs',
    },
  });
  for (const [file, id] of input) {
    const source = path.relative(lib, id.slice(ENTRY.length)).replaceAll(path.sep, '/');
    writeFileSync(path.join(dir, `${file}.d.mts`), entryText(`../${source.slice(0, -3)}.js`));
  }
}

async function main() {
  const { build } = await import('rolldown');
  const modules = Object.keys(MODULE_BUILDS).map((name) => buildModules(build, name));
  await Promise.all([buildCommonJs(build), ...modules]);
  writeFileSync(path.join(dist, `${EMBEDDED}.js`), `exports.EMBEDDED = ${moduleText};\n`);
  if (hasWasm) copyFileSync(WASM, path.join(dist, 'workerd/omnifft.wasm'));
}

main();
