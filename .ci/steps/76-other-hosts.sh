# shellcheck shell=bash
# The tarball on Windows under Wine, on musl, on Bun and on Deno.
[ "$(uname -m)" = x86_64 ] || exit 0
app=$(mktemp -d)
trap 'rm -rf "$app"' EXIT
sh test/package/install-tarball.sh build/omnifft.tgz "$app"
tests="$app/node_modules/omnifft/test/package"
export OMNIFFT_TEST_RUNS=40 DENO_NO_UPDATE_CHECK=1 DO_NOT_TRACK=1

windows=$(node scripts/fetch-runtime.js node-20-windows)
musl=$(sh test/package/musl-node.sh)
bun=$(node scripts/fetch-runtime.js bun)
deno=$(node scripts/fetch-runtime.js deno)

# Under another name, as in an Electron application.
cp "$windows" "$app/some-host.exe"
sh test/package/wine.sh "$app/some-host.exe" "$tests/shipped.mjs" </dev/null >"$app/wine.log" 2>&1 &
wine=$!
trap 'wait; cat "$app/wine.log"; rm -rf "$app"' EXIT
"$musl" "$tests/shipped.mjs"
"$bun" --no-install "$tests/shipped.mjs"
"$deno" run --allow-all "$tests/shipped.mjs"
wait "$wine"
