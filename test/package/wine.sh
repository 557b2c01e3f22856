#!/bin/sh
# Runs a Windows program:   sh test/package/wine.sh PROGRAM ARGUMENT...
# Node cannot open a Unix pipe as process.stdout there, so send its output to a file.
set -eu
export WINEPREFIX="${XDG_CACHE_HOME:-$HOME/.cache}/omnifft/wine" WINEDEBUG=-all LC_ALL=C.UTF-8
export WINEDLLOVERRIDES='mscoree,mshtml=' # or Wine offers to download them
if [ ! -d "$WINEPREFIX" ]; then
  mkdir -p "$WINEPREFIX"
  wine winecfg -v win10 </dev/null >/dev/null 2>&1
fi
exec wine "$@"
