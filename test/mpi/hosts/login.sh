#!/bin/sh
# Stands for ssh: runs a command on the second host of cluster.mjs.   login.sh HOST COMMAND...
shift
exec nsenter --target "$FAR_HOST_PID" --net --uts --ipc --mount --wd sh -c "$*"
