# shellcheck shell=bash
node --test-reporter=spec test/browser/try.mjs build/omnifft.tgz
