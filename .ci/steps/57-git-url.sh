# shellcheck shell=bash
# Installs the last commit, which builds it from source. This is binding.gyp's -Werror build with GCC,
# on the newest Node, and with the newest npm, which is the strictest about git URLs.
app=$(mktemp -d)
trap 'rm -rf "$app"' EXIT

node=$(node scripts/fetch-runtime.js node-26)
npm=$(node scripts/fetch-runtime.js npm-12)
mkdir "$app/bin"
ln -s "$node" "$app/bin/node"
ln -s "$npm" "$app/bin/npm"
export PATH="$app/bin:$PATH"

echo '{}' >"$app/package.json"
# Unoptimised, which saves a third of the time: GCC has already optimised these sources for the tests.
CXXFLAGS=-O0 GYP_DEFINES=werror=1 npm install --prefix "$app" --prefer-offline --no-audit --no-fund \
  --allow-git=root "git+file://$PWD#$(git rev-parse HEAD)"
node test/package/installed.mjs "$app" fftw
