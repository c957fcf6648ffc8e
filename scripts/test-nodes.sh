#!/usr/bin/env bash
# `npm run test:nodes [-- 22 24]`: runs `npm test` on each Node, in a copy of the working tree.
# The npm package `node` brings the binary, and the headers that better-sqlite3 is compiled against.
set -euo pipefail
cd "$(dirname "$0")/.."

(($# > 0)) || set -- 20 22 24
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

test_on() (
  runtime=$scratch/node-$1
  copy=$scratch/keelson-$1
  mkdir "$runtime" "$copy"
  echo '{ "allowScripts": { "node": true } }' >"$runtime/package.json"
  (cd "$runtime" && npm install --prefix . "node@$1") || exit
  headers=$(find "$runtime" -path '*/include/node/node_version.h' -print -quit)
  git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -cT - | tar -xC "$copy"

  cd "$copy"
  export PATH=$runtime/node_modules/.bin:$PATH npm_config_nodedir=${headers%/include/*} JOBS=max
  node --version && npm ci --prefix . && npm test --prefix .
)

results=()
for major in "$@"; do
  if test_on "$major"; then results+=("Node $major ok"); else results+=("Node $major FAILED"); fi
done
printf '%s\n' "${results[@]}"
[[ ${results[*]} != *FAILED* ]]
