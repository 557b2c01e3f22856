// Compiles and links the core for any target, on any machine.
const fs = require('node:fs');
const path = require('node:path');
const { include_dir: nodeApi, symbols } = require('node-api-headers');
const { FLAGS, ISAS } = require('../build/flags');
const { sources } = require('../build/sources');
const { root } = require('../build/toolchain');
const { cachedObject, runAll } = require('./objects');
const { TARGETS } = require('./targets');
const { cxx } = require('./zig');

const PRELUDE = 'scripts/prebuild/prelude.cc';
const NODE_API = [...symbols.v8.js_native_api_symbols, ...symbols.v8.node_api_symbols];

// Every path is relative, so that none of this machine's gets into a binary or a hash.
const COMMON = [
  ...['-std=c++20', '-O3', '-g0', '-DNDEBUG', '-ffp-contract=fast', '-Inative'],
  ...['-fPIC', '-fvisibility=hidden', '-ffunction-sections', '-fdata-sections'],
  ...['-Wall', '-Wextra', '-Werror'],
];
const ADDON = [
  ...[nodeApi, path.dirname(require.resolve('node-addon-api'))].flatMap((folder) => [
    '-isystem',
    path.relative(root, folder),
  ]),
  ...FLAGS.addon.map((definition) => `-D${definition}`),
  '-DBUILDING_NODE_EXTENSION',
  '-DOMNIFFT_BUILD_TYPE="release"',
];

const PLATFORMS = {
  linux: {
    compile: ['-fomit-frame-pointer'],
    link: ['-Wl,--gc-sections', '-Wl,--version-script=scripts/prebuild/exports.map'],
  },
  darwin: {
    compile: [], // Apple's ABI wants frame pointers
    // Or dyld could take the type of Napi::Error from another addon, and it would not be caught.
    addon: ['-DNAPI_CPP_CUSTOM_NAMESPACE=for_omnifft'],
    link: [
      '-Wl,-dead_strip',
      '-Wl,-undefined,dynamic_lookup', // Node-API comes from the executable
      '-Wl,-install_name,@rpath/omnifft.node',
      '-Wl,-headerpad,0x1000', // room for the load command that an application's codesign adds
    ],
  },
  win32: { compile: ['-fomit-frame-pointer', '-DNOMINMAX'], link: ['-Wl,--gc-sections'] },
};

const flagsFor = ({ triple, platform }) => [
  ...['-target', triple],
  ...COMMON,
  ...PLATFORMS[platform].compile,
];

function compile(source, flags) {
  return cachedObject([source], flags, (object) => cxx([...flags, '-c', source, '-o', object]));
}

/** A task is a function that resolves with an object file. */
function kernelTasks({ platform, arch }) {
  // Kernels use no type of the C library, so those compiled for glibc serve musl too.
  const flags = flagsFor(TARGETS.find((t) => t.platform === platform && t.arch === arch));
  return ISAS[arch].flatMap((isa) =>
    sources('simd').map(
      (source) => () => compile(source, [...flags, `-DOMNIFFT_ISA=${isa}`, ...FLAGS[isa]]),
    ),
  );
}

function coreTasks(target, folder) {
  const flags = [...flagsFor(target), ...ADDON, ...(PLATFORMS[target.platform].addon ?? [])];
  const header = path.join(folder, 'prelude.pch');
  // With -S, zig leaves clang's output alone. With -c it would take it for an object file.
  const emit = ['-w', '-S', '-Xclang', '-emit-pch', '-fpch-instantiate-templates'];
  let precompiled;
  return sources('core').map(
    (source) => () =>
      cachedObject([source, PRELUDE], flags, async (object) => {
        await (precompiled ??= cxx([...flags, ...emit, PRELUDE, '-o', header]));
        await cxx([...flags, '-include-pch', header, '-c', source, '-o', object]);
      }),
  );
}

/** What the system's own toolchain would have supplied. */
function supportTask(target) {
  const imports = `-DOMNIFFT_NODE_API(X)=${NODE_API.map((name) => `X(${name})`).join(' ')}`;
  const [source, ...flags] =
    target.platform === 'win32'
      ? ['node_api_imports.cc', imports]
      : [
          'private_new.cc',
          '-fvisibility-global-new-delete=force-hidden',
          '-D_LIBCPP_DISABLE_VISIBILITY_ANNOTATIONS',
        ];
  return () => compile(`scripts/prebuild/${source}`, [...flagsFor(target), ...flags]);
}

/** Builds in `folder`, and returns the binary's path. */
async function buildCore(target, folder) {
  fs.mkdirSync(folder, { recursive: true });
  const kernels = kernelTasks(target);
  const noDemangler = () => compile('scripts/prebuild/no_demangler.cc', flagsFor(target));
  const rest = [...coreTasks(target, folder), supportTask(target), noDemangler];
  // The kernels take longest, so they start first. But they are linked last: the linker keeps the
  // first copy of an inline function, and that must not be one with wide instructions.
  const objects = await runAll([...kernels, ...rest]);
  const ordered = [...objects.slice(kernels.length), ...objects.slice(0, kernels.length)];
  const binary = path.join(folder, 'omnifft.node');
  const flags = ['-target', target.triple, '-O3', '-s', '-shared', '-fPIC'];
  await cxx([...flags, ...PLATFORMS[target.platform].link, ...ordered, '-o', binary]);
  return binary;
}

module.exports = { NODE_API, buildCore };
