#!/usr/bin/env bash
# Installs fltl both ways, and runs each outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
away=$(mktemp -d)
trap 'rm -rf "$away"' EXIT

GOBIN=$away/installed go install ./cmd/fltl
tar -xzf "$(scripts/package.sh archive)" -C "$away" --strip-components 1
cd "$away"
test -s completions/fltl.bash
grep -q tree-sitter THIRD-PARTY-LICENSES.txt
if [[ $(uname) == Linux ]] && ldd ./fltl >/dev/null 2>&1; then
  echo "The released program depends on shared libraries." >&2
  exit 1
fi
for program in installed/fltl ./fltl; do
  "$program" solve examples/locks.fltl | grep 'exclusive: sat'
done
