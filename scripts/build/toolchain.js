const { spawnSync } = require('node:child_process');
const { mkdirSync } = require('node:fs');
const { homedir } = require('node:os');
const path = require('node:path');

const root = path.join(__dirname, '../..');

/** A folder outside the checkout, for what a fresh clone need not fetch or compile again. */
function cacheFolder(name) {
  const caches = process.env.XDG_CACHE_HOME || path.join(homedir(), '.cache');
  const folder = path.join(caches, 'omnifft', name);
  mkdirSync(folder, { recursive: true });
  return folder;
}

function fail(message) {
  console.error(`omnifft: ${message}`);
  process.exit(1);
}

/** Runs a command in the project's root, and exits if it fails. */
function run(command, args, env = {}, extra = {}) {
  const options = { cwd: root, stdio: 'inherit', env: { ...process.env, ...env }, ...extra };
  const { status, error } = spawnSync(command, args, options);
  if (error) fail(`${command} did not start (${error.code}); install it, or put it on PATH`);
  if (status !== 0) process.exit(status ?? 1);
}

/** The same for a package's script, with this Node. */
function runTool(script, args, env) {
  run(process.execPath, [require.resolve(script), ...args], env);
}

/** The same for a command line, leaving the standard output to whoever asked for the build. */
function shell(line) {
  run(line, [], {}, { shell: true, stdio: ['ignore', 2, 2] });
}

module.exports = { root, cacheFolder, fail, run, runTool, shell };
