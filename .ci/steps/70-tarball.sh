# shellcheck shell=bash
app=$(mktemp -d)
trap 'rm -rf "$app"' EXIT

# The steps that follow use it too.
tarball="$PWD/build/omnifft.tgz"
mv "$app/$(npm pack --silent --pack-destination "$app")" "$tarball"
npx publint run --strict "$tarball"
npx attw --quiet "$tarball" || npx attw "$tarball"
node test/package/contents.mjs "$tarball"

# Nothing but Node is on PATH: no compiler, no make and no Python.
mkdir "$app/bin"
ln -s "$(node -p process.execPath)" "$app/bin/node"
npm=$(command -v npm)
echo '{}' >"$app/package.json"
PATH="$app/bin" "$npm" install --prefix "$app" --silent --ignore-scripts "$tarball"
for runtime in node-20 node-26; do
  node=$(node scripts/fetch-runtime.js "$runtime")
  PATH="$(dirname "$node")" node test/package/installed.mjs "$app" fftw
done
"$app/node_modules/.bin/omnifft" --version

# npm decides afresh from a lockfile whether a package needs building, so install that way too.
PATH="$app/bin" "$npm" ci --prefix "$app" --silent --ignore-scripts=false

# The documented command brings a missing module back.
rm "$app"/node_modules/omnifft/prebuilds/*/omnifft_fftw.so
(cd "$app" && node node_modules/omnifft/scripts/build/module.js fftw)
node test/package/installed.mjs "$app" fftw
