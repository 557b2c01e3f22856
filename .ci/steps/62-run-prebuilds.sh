# shellcheck shell=bash
node scripts/prebuild/check.js --all
export PREBUILDS_ONLY=1 OMNIFFT_TEST_RUNS=40

arm64=$(node scripts/fetch-runtime.js node-20-arm64)
qemu-aarch64 -L /usr/aarch64-linux-gnu "$arm64" test/conformance/run.mjs &
emulated=$!
trap 'kill "$emulated" 2>/dev/null || true' EXIT

# The prebuilt modules have no run path, so they find the SDKs as they would on a user's host.
export LD_LIBRARY_PATH="$PWD/.sdk/mkl/lib:$PWD/.sdk/cuda/lib"
node test/conformance/run.mjs builtin fftw mkl
node test/package/prebuilt.mjs
# Nehalem has no AVX, so this proves that none has leaked out of its kernels.
OMNIFFT_TEST_RUNS=10 qemu-x86_64 -cpu Nehalem "$(node -p process.execPath)" test/conformance/run.mjs

wait "$emulated"
