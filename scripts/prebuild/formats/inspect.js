// What the checks of all three formats share.
const { spawnSync } = require('node:child_process');
const { fail } = require('../../build/toolchain');

const ENTRY_POINT = 'napi_register_module_v1';
const OUR_SYMBOL = /^(napi_register_module_v|node_api_module_get_api_version_v|omnifft_)/;

/** Runs one of LLVM's readers, and returns a function that lists a pattern's captures in its output. */
function inspect(tool, ...args) {
  const { stdout, error } = spawnSync(tool, args, { encoding: 'utf8', maxBuffer: 2 ** 26 });
  if (error) fail(`${tool} did not start (${error.code}); \`apt install llvm\` installs it`);
  return (pattern) => [...new Set([...stdout.matchAll(pattern)].map((match) => match[1]))];
}

const isNewer = (a, b) => a.localeCompare(b, 'en', { numeric: true }) > 0;

function* exportFaults(exported, isCore) {
  const foreign = exported.filter((symbol) => !OUR_SYMBOL.test(symbol));
  if (foreign.length > 0) yield `exports ${foreign.length} other symbols, such as ${foreign[0]}`;
  if (isCore && !exported.includes(ENTRY_POINT)) yield `does not export ${ENTRY_POINT}`;
}

module.exports = { exportFaults, inspect, isNewer };
