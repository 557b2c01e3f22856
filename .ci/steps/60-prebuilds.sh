# shellcheck shell=bash
npm run --silent prebuild -- cores
