# The GPU backends on real hardware. Each runner needs its vendor's driver and SDK, with cuBLAS or
# rocBLAS, CMake and a C++20 compiler. Pull requests do not start it: they would run anyone's code
# on those machines. The log ends with the lines for a bug report.
name: gpu

on:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  hardware:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: cuda, backend: cufft }
          - { runner: rocm, backend: hipfft }
    name: ${{ matrix.backend }}
    runs-on: [self-hosted, linux, '${{ matrix.runner }}']
    timeout-minutes: 120 # rocFFT compiles kernels for each of thousands of plans
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm ci --ignore-scripts --include=dev
      - run: node scripts/build/full.js --CDOMNIFFT_MODULES=${{ matrix.backend }}
      - run: npm run test:gpu -- ${{ matrix.backend }}
