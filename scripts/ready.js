// Brings a checkout to the point where it runs: installs and builds whatever is missing or stale.
const { existsSync, utimesSync } = require('node:fs');
const path = require('node:path');
const { root, shell } = require('./build/toolchain');
const { WASM } = require('./prebuild/targets');
const { isStale } = require('./stale');

const at = (file) => path.join(root, file);

if (!existsSync(at('node_modules/typescript'))) shell('npm ci --ignore-scripts --include=dev');

const core = at('build/Release/omnifft.node');
if (isStale(core, 'native')) {
  shell(`node scripts/build/${existsSync(at('build/cmake')) ? 'full' : 'portable'}.js`);
  // A change to a module's sources leaves the core as it was.
  utimesSync(core, new Date(), new Date());
}
const bundle = at('dist/bundle/core.js');
if (isStale(bundle, 'lib') || (existsSync(WASM) && isStale(bundle, 'prebuilds/wasm')))
  shell('npm run --silent build:js');
