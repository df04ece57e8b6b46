#!/usr/bin/env bash
# Makes the GitHub release for a tag, from the files in dist/ and that version's part of the changelog.
set -euo pipefail

tag=${1:?usage: $0 TAG}
notes=$(awk -v version="${tag#v}" '/^## / { inside = ($2 == version); next } inside' CHANGELOG.md)
if [[ -z $notes ]]; then
  echo "CHANGELOG.md says nothing about ${tag#v}." >&2
  exit 1
fi

(cd dist && sha256sum fltl-* >SHA256SUMS)
gh release create "$tag" --verify-tag --title "fltl ${tag#v}" --notes "$notes" dist/*
