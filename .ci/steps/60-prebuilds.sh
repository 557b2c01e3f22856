# shellcheck shell=bash
npm run --silent prebuild
node scripts/prebuild/check.js --all
