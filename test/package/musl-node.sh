#!/bin/sh
# Prints the path of a Node for musl that starts on this Debian or Ubuntu. Alpine's libraries have
# packed relocations, which musl reads from 1.2.4 on. So on Debian 12 it gets a loader from Debian 13.
set -eu
node=$(node scripts/fetch-runtime.js node-24-musl)
if ! "$node" --version >/dev/null 2>&1; then
  folder="${node%/*}/musl"
  mkdir -p "$folder/lists/partial"
  # shellcheck disable=SC2016 # apt expands it
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
  echo "deb $mirror trixie main" >"$folder/sources.list"
  set -- -qq -o Dir::Etc::SourceList="$folder/sources.list" -o Dir::Etc::SourceParts=- \
    -o Dir::State::Lists="$folder/lists" -o Dir::Cache="$folder" -o APT::Sandbox::User="$(id -un)"
  (cd "$folder" && apt-get "$@" update && apt-get "$@" download musl/trixie) >&2
  dpkg-deb --extract "$folder"/musl_*.deb "$folder"
  patchelf --set-interpreter "$folder/usr/lib/x86_64-linux-musl/libc.so" "$node"
fi
echo "$node"
