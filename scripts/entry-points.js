// The entry points, from the one list of them: the `exports` of package.json.
const path = require('node:path');
const { exports: subpaths } = require('../package.json');
const { root } = require('./build/toolchain');

const entryPoints = Object.entries(subpaths)
  .filter(([subpath]) => subpath !== './package.json')
  .map(([subpath, files]) => ({
    specifier: path.posix.join('omnifft', subpath),
    source: path.join(root, files.default.replace(/^\.\/dist\/(.*)\.js$/, 'lib/$1.ts')),
    commonjs: path.join(root, files.default),
    module: path.join(root, files.module),
  }));

module.exports = { entryPoints };
