# Builds every platform's binaries, packs them, and tries the tarball on each platform.
name: prebuild

on:
  workflow_dispatch:
  workflow_call:

permissions:
  contents: read

defaults:
  run: { shell: bash }

jobs:
  build:
    strategy:
      matrix:
        # One machine builds every core, but modules only for its own platform. Intel Macs get none:
        # Homebrew would compile GCC for their libraries, past the time limit.
        include:
          - { os: ubuntu-24.04, parts: '' }
          - { os: ubuntu-24.04-arm, parts: modules }
          - { os: macos-15, parts: modules }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - run: npm ci --ignore-scripts
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --no-install-recommends libfftw3-dev libopenmpi-dev libmpich-dev
          pipx install "$(grep ^ziglang .ci/requirements.txt)"
          node scripts/install-sdks.js
      - if: runner.os == 'macOS'
        run: brew install fftw open-mpi
      - run: npm run prebuild -- ${{ matrix.parts }}
      - uses: actions/upload-artifact@v4
        with: { name: 'prebuilds-${{ matrix.os }}', path: prebuilds }

  pack:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - run: npm ci --ignore-scripts
      - run: sudo apt-get update && sudo apt-get install --no-install-recommends llvm
      - uses: actions/download-artifact@v4
        with: { pattern: prebuilds-*, path: prebuilds, merge-multiple: true }
      - run: node scripts/prebuild/check.js --all
      # npm checks a provenance statement against this field.
      - run: npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - run: node test/package/contents.mjs "$(npm pack --silent)"
      - uses: actions/upload-artifact@v4
        with: { name: tarball, path: omnifft-*.tgz }

  try:
    needs: pack
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15-intel, macos-15, windows-2022, windows-11-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: lts/* }
      - uses: actions/download-artifact@v4
        with: { name: tarball }
      - run: sh test/package/install-tarball.sh omnifft-*.tgz ../app
      - run: node ../app/node_modules/omnifft/test/package/shipped.mjs
      - if: runner.os == 'Linux'
        name: On Alpine
        run: docker run --rm -v "$PWD/../app:/app" node:20-alpine node /app/node_modules/omnifft/test/package/shipped.mjs
