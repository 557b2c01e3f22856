// Runs zig, whose C++ compiler carries the headers and libraries of every target.
const { execFile, spawnSync } = require('node:child_process');
const path = require('node:path');
const { promisify } = require('node:util');
const { fail, root } = require('../build/toolchain');

let found;

/** { executable, library, version }. The executable is zig itself, since pip's wrapper starts Python first. */
function findZig() {
  for (const name of found ? [] : ['zig', 'python-zig']) {
    const { status, stdout } = spawnSync(name, ['env'], { encoding: 'utf8' });
    const field = (key) => JSON.parse(stdout.match(new RegExp(`\\b${key}"? ?[=:] (".*")`))[1]);
    if (status !== 0) continue;
    const [executable, library, version] = ['zig_exe', 'lib_dir', 'version'].map(field);
    return (found = { executable, library: path.resolve(library), version });
  }
  return found ?? fail('zig is not on PATH; `pip install ziglang` installs it');
}

/** Compiles or links in the project's root. What it prints is shown only if it fails. */
const compiler = (name) => async (args) => {
  const options = { cwd: root, maxBuffer: 2 ** 28 };
  await promisify(execFile)(findZig().executable, [name, ...args], options);
};

module.exports = { cc: compiler('cc'), cxx: compiler('c++'), findZig };
