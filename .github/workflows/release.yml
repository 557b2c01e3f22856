# A tag such as v1.2.3 publishes the very tarball that the prebuild workflow tried.
name: release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  prebuild:
    uses: ./.github/workflows/prebuild.yml

  publish:
    needs: [test, prebuild]
    runs-on: ubuntu-24.04
    environment: npm
    permissions:
      id-token: write # npm's trusted publishing, which needs no stored token
    steps:
      - uses: actions/setup-node@v4
        with: { node-version: lts/* }
      - uses: actions/download-artifact@v4
        with: { name: tarball }
      # Trusted publishing can be set up only for a package that exists. So the first release takes
      # the secret NPM_TOKEN, which should then be deleted.
      - env: { NPM_TOKEN: '${{ secrets.NPM_TOKEN }}' }
        run: |
          registry=$(npm config get registry)
          [ -z "$NPM_TOKEN" ] || npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
      # There is no such file unless the tag matches the version in package.json.
      - run: npm publish --provenance --access public "./omnifft-${GITHUB_REF_NAME#v}.tgz"
