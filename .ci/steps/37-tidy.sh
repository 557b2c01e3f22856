# shellcheck shell=bash
# It needs the build's compile commands, so it comes after it and not with the other linters.
tidy() { xargs -0 -P "$(nproc)" -I FILE clang-tidy --quiet FILE "$@"; }

# A file that several modules or instruction sets compile is looked at once.
mkdir -p build/tidy
node -p 'const all = require("./build/cmake/compile_commands.json");
  JSON.stringify([...new Map(all.map((entry) => [entry.file, entry])).values()])' \
  >build/tidy/compile_commands.json

git ls-files -z 'native/*.cc' ':!native/backends/gpu' ':!native/hosts/wasm' | tidy -p build/tidy
git ls-files -z 'native/hosts/wasm/*.cc' |
  tidy -- -std=c++20 -I native -w -DOMNIFFT_BUILD_TYPE='""' '-D__builtin_wasm_memory_grow(...)=0'
# These are built as one unit, or elsewhere, so they have no commands there.
git ls-files -z 'native/backends/gpu/*.cc' 'test/*.cc' bench/peers/vendor.cc |
  tidy -- -std=c++20 -I native -isystem .sdk/cuda/include \
    -isystem node_modules/node-addon-api -isystem node_modules/node-api-headers/include
