name: test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  everything:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - uses: mamba-org/setup-micromamba@v2
      - run: bash .ci/run

  # `npm test` installs the dependencies and builds with binding.gyp first.
  portable:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2022, windows-latest]
        node: [20, lts/*]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: '${{ matrix.node }}', cache: npm }
      # For Intel Macs, Homebrew may have to compile it and GCC first.
      - if: matrix.os == 'macos-15'
        run: brew install fftw
      - run: npm test

  musl:
    runs-on: ubuntu-24.04
    container: node:lts-alpine
    timeout-minutes: 30
    steps:
      - run: apk add bash fftw-dev g++ git make pkgconf python3
      - uses: actions/checkout@v4
      - run: npm test
