# shellcheck shell=bash
node --test-reporter=spec test/package/tools/try.mjs build/omnifft.tgz
