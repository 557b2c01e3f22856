# The portable build: the core with the built-in engine, and FFTW where pkg-config finds it.
# GYP_DEFINES=werror=1 makes warnings errors.
{
  'variables': {
    'werror%': 0,
    'fftw_libs%': '<!(node scripts/build/find-fftw.js libs)',
    'simd_sources': ['<!@(node scripts/build/sources.js simd)'],
    'common_flags': ['-O3', '-ffp-contract=fast', '-fvisibility=hidden', '-Wall', '-Wextra'],
    'avx2_flags': ['<!@(node scripts/build/flags.js avx2)'],
    'avx512_flags': ['<!@(node scripts/build/flags.js avx512)'],
  },
  'target_defaults': {
    'include_dirs': ['native'],
    'cflags!': ['-fno-omit-frame-pointer'],
    'cflags_cc!': ['-fno-exceptions', '-fno-rtti', '-std=gnu++17', '-std=gnu++20'],
    'cflags_cc': ['-std=c++20', '<@(common_flags)'],
    'conditions': [
      ['werror==1', {'cflags_cc': ['-Werror']}],
      ['OS=="win"', {'defines': ['NOMINMAX'], 'defines!': ['_HAS_EXCEPTIONS=0']}],
    ],
    'configurations': {
      'Release': {'defines': ['NDEBUG', 'OMNIFFT_BUILD_TYPE="release"']},
      'Debug': {'defines': ['OMNIFFT_BUILD_TYPE="debug"']},
    },
    # Node's common.gypi overrides plain settings, but these are applied after it.
    # test/package/gyp.test.mjs checks the flags that result.
    'target_conditions': [
      ['OS=="mac"', {
        'xcode_settings': {
          'CLANG_CXX_LANGUAGE_STANDARD': 'c++20',
          'GCC_ENABLE_CPP_EXCEPTIONS': 'YES',
          'GCC_ENABLE_CPP_RTTI': 'YES',
          'MACOSX_DEPLOYMENT_TARGET': '11.0',
          'OTHER_CPLUSPLUSFLAGS': ['<@(common_flags)'],
        },
        'configurations': {
          'Release': {'xcode_settings': {'GCC_GENERATE_DEBUGGING_SYMBOLS': 'NO'}},
        },
      }],
      ['OS=="win"', {
        'msvs_settings': {
          'VCCLCompilerTool': {
            'ExceptionHandling': 1,
            'AdditionalOptions': ['/std:c++20', '/utf-8', '/clang:-ffp-contract=fast'],
            'AdditionalOptions/': [['exclude', '^-std:']],
          },
        },
        # The kernels use the vector extensions of GCC and Clang, which Microsoft's compiler lacks.
        'configurations': {
          'Debug': {'msbuild_toolset': 'ClangCL'},
          'Release': {
            'msbuild_toolset': 'ClangCL',
            # Node's own link-time optimisation is passed on to addons, and LLVM's librarian refuses
            # its flags. Debug information would put a path of this machine into the binary.
            'msvs_settings': {
              'VCCLCompilerTool': {
                'RuntimeTypeInfo': 'true',
                'WholeProgramOptimization': 'false',
                'DebugInformationFormat': 0,
                'AdditionalOptions': ['/clang:-O3'],
                'AdditionalOptions/': [['exclude', '^-flto']],
              },
              'VCLibrarianTool': {'AdditionalOptions/': [['exclude', '^(/LTCG|-flto)']]},
              'VCLinkerTool': {
                'GenerateDebugInformation': 'false',
                'AdditionalOptions/': [['exclude', '^(/LTCG|-flto|/opt:lldlto)']],
              },
            },
          },
        },
      }],
    ],
  },
  'targets': [
    {
      'target_name': 'omnifft',
      'sources': ['<!@(node scripts/build/sources.js core)'],
      'include_dirs': ['<!(node -p "require(\'node-addon-api\').include_dir")'],
      'defines': ['<!@(node scripts/build/flags.js addon)'],
      'conditions': [
        ['target_arch=="x64"', {'dependencies': ['sse2', 'avx2', 'avx512']}, {'dependencies': ['neon']}],
      ],
    },
  ],
  'conditions': [
    ['target_arch=="x64"', {
      'targets': [
        {
          'target_name': 'sse2',
          'type': 'static_library',
          'sources': ['<@(simd_sources)'],
          'defines': ['OMNIFFT_ISA=sse2'],
        },
        {
          'target_name': 'avx2',
          'type': 'static_library',
          'sources': ['<@(simd_sources)'],
          'defines': ['OMNIFFT_ISA=avx2'],
          'cflags_cc': ['<@(avx2_flags)'],
          'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['<@(avx2_flags)']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['<@(avx2_flags)']}},
        },
        {
          'target_name': 'avx512',
          'type': 'static_library',
          'sources': ['<@(simd_sources)'],
          'defines': ['OMNIFFT_ISA=avx512'],
          'cflags_cc': ['<@(avx512_flags)'],
          'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['<@(avx512_flags)']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['<@(avx512_flags)']}},
        },
      ],
    }, {
      'targets': [
        {
          'target_name': 'neon',
          'type': 'static_library',
          'sources': ['<@(simd_sources)'],
          'defines': ['OMNIFFT_ISA=neon'],
        },
      ],
    }],
    ['fftw_libs!="" and OS!="win"', {
      'targets': [
        {
          'target_name': 'omnifft_fftw',
          # node-gyp sets .node in target_conditions, which override a plain setting.
          'target_conditions': [['_type=="loadable_module"', {'product_extension': 'so'}]],
          'sources': ['<!@(node scripts/build/sources.js native/backends/fftw)'],
          'cflags_cc': ['<!@(node scripts/build/find-fftw.js cflags)'],
          'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['<!@(node scripts/build/find-fftw.js cflags)']},
          'libraries': ['<@(fftw_libs)'],
        },
      ],
    }],
  ],
}
