#!/usr/bin/env bash
# Installs fltl from the checkout, by its URL and from a release archive, and runs each outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
away=$(mktemp -d)
trap 'rm -rf "$away"' EXIT

# A new repository of the checkout's files stands in for the public one.
install_by_url() (
  module=$(go list -m)
  version=$("$away/from-checkout/fltl" --version | cut -d' ' -f2)
  go mod download
  downloads=$(go env GOMODCACHE)/cache/download

  # Under a git hook, these would name the checkout's own repository.
  unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE
  export GIT_CONFIG_GLOBAL=$away/gitconfig GIT_CONFIG_NOSYSTEM=1 GIT_ALLOW_PROTOCOL=file
  git config --global user.name fltl
  git config --global user.email fltl@example.invalid
  git config --global "url.file://$away/origin.insteadOf" "https://$module"
  git init --quiet --bare --initial-branch main "$away/origin"
  origin() { git --git-dir "$away/origin" --work-tree . "$@"; }
  origin add --all
  origin commit --quiet --message "fltl $version"
  origin tag "v$version"

  # A module cache of its own keeps that tag out of the real one, which serves the dependencies.
  cd "$away"
  export GOMODCACHE=$away/modules GOPROXY=file://$downloads GONOPROXY=$module GOSUMDB=off
  GOBIN=$away/by-url go install -modcacherw "$module/cmd/fltl@v$version"
)

GOBIN=$away/from-checkout go install ./cmd/fltl
if go tool nm "$away/from-checkout/fltl" | grep -F 'text/template.(*state).evalField'; then
  echo "The program uses text/template, which makes the linker keep megabytes of unused methods." >&2
  exit 1
fi
install_by_url
archive=$(scripts/package.sh archive)
tar -xzf "$archive" -C "$away" --strip-components 1
cd "$away"
test -s completions/fltl.bash
grep -q tree-sitter THIRD-PARTY-LICENSES.txt
if [[ $(uname) == Linux ]] && ldd ./fltl >/dev/null 2>&1; then
  echo "The released program depends on shared libraries." >&2
  exit 1
fi
for program in from-checkout/fltl by-url/fltl ./fltl; do
  "$program" solve examples/locks.fltl | grep 'exclusive: sat'
done
