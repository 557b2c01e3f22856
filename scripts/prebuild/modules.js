// Builds the modules for this machine's own platform, since they link to the SDKs that it has.
const path = require('node:path');
const { MODULES, buildParts } = require('../build/cmake');
const { root } = require('../build/toolchain');
const { OLDEST } = require('./targets');
const { findZig } = require('./zig');

/** What `buildParts` needs to make modules that load wherever the target's core does. */
function toolchainFor({ platform, cpu, triple }) {
  // No run path: the host's own loader finds the vendor's library, wherever it was found here.
  const definitions = ['-DCMAKE_SKIP_RPATH=ON'];
  if (platform === 'darwin') {
    return { definitions: [...definitions, `-DCMAKE_OSX_DEPLOYMENT_TARGET=${OLDEST.macos}`] };
  }
  // Given a target, zig looks in none of the system's folders. Its own C library still comes first.
  const multiarch = `${cpu}-linux-gnu`;
  const exports = path.join(__dirname, 'exports.map');
  return {
    definitions: [...definitions, `-DCMAKE_LIBRARY_ARCHITECTURE=${multiarch}`],
    env: {
      CXX: `${findZig().executable} c++ -target ${triple}`,
      // CMake links its first probe without LDFLAGS, and with no -s zig would spend 100 s on a
      // second C++ runtime for it.
      CXXFLAGS: `-g0 -s -ffile-prefix-map='${root}'=. -idirafter /usr/include`,
      LDFLAGS: [
        `-s -Wl,--gc-sections -Wl,--version-script='${exports}' -L/usr/lib/${multiarch}`,
        `-fPIC '${path.join(__dirname, 'no_demangler.cc')}'`,
      ].join(' '),
    },
  };
}

/** Builds in `folder`, and returns the files by their modules' names. */
function buildModules(target, folder) {
  return buildParts(MODULES, folder, toolchainFor(target));
}

module.exports = { buildModules };
