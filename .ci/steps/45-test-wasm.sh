# shellcheck shell=bash
OMNIFFT_HOST=wasm npx vitest run test/{array,audio,conformance,signal,transforms}/
