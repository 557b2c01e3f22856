# shellcheck shell=bash
# Before the JavaScript is built, since that takes it in.
npm run --silent prebuild -- wasm
