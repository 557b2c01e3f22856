# shellcheck shell=bash
npm run --silent prebuild -- cores
node scripts/prebuild/check.js --all
