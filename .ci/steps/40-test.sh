# shellcheck shell=bash
# binding.gyp is tried with the settings of the oldest and the newest Node.
nodes="$(node scripts/fetch-runtime.js node-20),$(node scripts/fetch-runtime.js node-26)"
OMNIFFT_TEST_NODES="$nodes" OMNIFFT_TEST_REQUIRE=wasm,fftw,mpi,mkl,emulated-cufft,emulated-cufft-twin,emulated-hipfft npm test
