// The one list of what every build gives its compiler. binding.gyp and CMakeLists.txt ask it:
//   node scripts/build/flags.js addon | avx2 | avx512

/** For each processor, the instruction sets that every `*.simd.cc` is compiled for. */
const ISAS = { x64: ['sse2', 'avx2', 'avx512'], arm64: ['neon'] };

const FLAGS = {
  /** Definitions, for code that uses Node-API. */
  addon: [
    'NAPI_VERSION=8',
    'NODE_ADDON_API_CPP_EXCEPTIONS',
    'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
  ],
  sse2: [],
  avx2: ['-mavx2', '-mfma'],
  avx512: ['-mavx512f', '-mavx512dq', '-mavx512bw', '-mavx512vl', '-mfma'],
  neon: [],
};

if (require.main === module) console.log(FLAGS[process.argv[2]].join('\n'));

module.exports = { FLAGS, ISAS };
