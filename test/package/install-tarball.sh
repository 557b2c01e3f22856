#!/bin/sh
# Makes an application that has installed a tarball, and puts the tests inside the package, so that
# they run on what ships.   sh test/package/install-tarball.sh omnifft-1.0.0.tgz FOLDER
set -eu
mkdir -p "$2"
cp "$1" "$2/omnifft.tgz"
echo '{}' >"$2/package.json"
(cd "$2" && npm install --silent --ignore-scripts --no-audit --no-fund ./omnifft.tgz fast-check@4)
cp -R test "$2/node_modules/omnifft"
