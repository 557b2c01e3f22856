# shellcheck shell=bash
# Node itself is not instrumented, so each sanitizer's runtime is preloaded into it.

# build NAME SANITIZERS MODULES
build() {
  node scripts/build/full.js --out="build/$1/cmake" --CDOMNIFFT_OUTPUT="$PWD/build/$1" \
    --CDOMNIFFT_SANITIZE="$2" --CDOMNIFFT_MODULES="$3" \
    --CDCMAKE_PROJECT_INCLUDE="$PWD/.ci/sanitizers.cmake" >"build/$1.log" ||
    { cat "build/$1.log" && return 1; }
}

# Older runtimes cannot cope with the address randomisation of newer kernels.
launch=(env)
if setarch -R true 2>/dev/null; then launch=(setarch -R env); fi

# under NAME [VARIABLE=VALUE...] COMMAND...
under() {
  "${launch[@]}" LD_PRELOAD="$(c++ -print-file-name="lib$1.so")" \
    OMNIFFT_ADDON="$PWD/build/$1/omnifft.node" "${@:2}"
}

scenario=(node --expose-gc test/services/scenarios/run.js)
fuzz=(node --expose-gc test/native/fuzz.mjs)

echo "-- ASan and UBSan"
# Node frees little at exit. The tests find leaks by counting what the addon holds.
export ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:quarantine_size_mb=64
export UBSAN_OPTIONS=print_stacktrace=1
build asan address,undefined 'fftw;mkl;mpi'
under asan OMNIFFT_TEST_RUNS=40 npx vitest run test/{array,audio,conformance,services,signal}
under asan "${fuzz[@]}" --runs=2000
# The ranks get the runtime by a variable of their own, so that their launchers do not.
under asan OMNIFFT_TEST_REQUIRE=mpi,mpich OMNIFFT_TEST_PRELOAD="$(c++ -print-file-name=libasan.so)" \
  npx vitest run test/mpi/{jobs,hosts}.test.mjs test/native/fuzz-mpi.test.mjs
gpu="$PWD/build/emulator/hipfft"
if [ -f "$gpu/omnifft_hipfft.so" ]; then
  mkdir -p build/asan/gpu
  ln -sf ../omnifft.node "$gpu"/{omnifft_hipfft,control}.so build/asan/gpu
  under asan OMNIFFT_ADDON="$PWD/build/asan/gpu/omnifft.node" LD_LIBRARY_PATH="$gpu" \
    "${fuzz[@]}" --seed=2
fi

echo "-- TSan"
# TSan cannot see Node's own atomics, so it would take Node's calls of memcpy and free for races.
export TSAN_OPTIONS=halt_on_error=1:ignore_interceptors_accesses=1
build tsan thread none
under tsan OMNIFFT_ISA=sse2 "${scenario[@]}" threads.everythingAtOnce

echo "-- 200 workers, on the release build"
"${scenario[@]}" workers.terminateMidCall builtin 200
