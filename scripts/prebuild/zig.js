// Runs zig, whose C++ compiler carries the headers and libraries of every target.
const { execFile, spawnSync } = require('node:child_process');
const { promisify } = require('node:util');
const { fail, root } = require('../build/toolchain');

let found;

/** { executable, version }. The executable is zig itself, since pip's wrapper starts Python first. */
function findZig() {
  for (const name of found ? [] : ['zig', 'python-zig']) {
    const { status, stdout } = spawnSync(name, ['env'], { encoding: 'utf8' });
    const field = (key) => JSON.parse(stdout.match(new RegExp(`\\b${key}"? ?[=:] (".*")`))[1]);
    if (status === 0) return (found = { executable: field('zig_exe'), version: field('version') });
  }
  return found ?? fail('zig is not on PATH; `pip install ziglang` installs it');
}

/** Compiles or links in the project's root. What it prints is shown only if it fails. */
async function cxx(args) {
  const options = { cwd: root, maxBuffer: 2 ** 28 };
  await promisify(execFile)(findZig().executable, ['c++', ...args], options);
}

module.exports = { cxx, findZig };
