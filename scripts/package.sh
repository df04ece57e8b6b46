#!/usr/bin/env bash
# Builds "archive", "vsix" or both into dist/, for the platform that GOOS, GOARCH and CC name.
set -euo pipefail
cd "$(dirname "$0")/.."

os=$(go env GOOS)
arch=$(go env GOARCH)
on_host() { env -u GOOS -u GOARCH -u CC "$@"; }
version=$(on_host go run ./cmd/fltl --version | cut -d' ' -f2)
name=fltl-$version-$os-$arch
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p dist "$stage/$name"

# Linked statically, the program runs whatever C library a machine has. macOS allows no such thing.
link='-s -w'
[[ $os == darwin ]] || link+=' -linkmode external -extldflags -static'
program=$stage/$name/fltl$(go env GOEXE)
CGO_ENABLED=1 go build -trimpath -tags netgo,osusergo -ldflags "$link" -o "$program" ./cmd/fltl

# Reads lines of a name and a folder, and prints the licences in each folder.
licences() {
  while read -r part folder; do
    printf '\n==== %s ====\n\n' "$part"
    find "$folder" -maxdepth 1 -type f \( -iname 'licen[sc]e*' -o -name PATENTS \) -exec cat {} + | grep '' ||
      { echo "$part has no licence file" >&2; exit 1; }
  done
}

notices=$stage/$name/THIRD-PARTY-LICENSES.txt
{
  cat scripts/notices.txt
  echo "Go $(go env GOROOT)" | licences
  CGO_ENABLED=1 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/fltl | sort -u | licences
} >"$notices"

archive() {
  mkdir "$stage/$name/completions"
  for shell in bash:fltl.bash zsh:_fltl fish:fltl.fish powershell:fltl.ps1; do
    on_host go run ./cmd/fltl completion "${shell%:*}" >"$stage/$name/completions/${shell#*:}"
  done
  cp -R LICENSE README.md CHANGELOG.md docs examples "$stage/$name"
  rm "$stage/$name"/docs/*.go
  if [[ $os == windows ]]; then
    (cd "$stage" && zip -qr "$name.zip" "$name")
    mv "$stage/$name.zip" dist/
  else
    tar -czf "dist/$name.tar.gz" -C "$stage" "$name"
  fi
  ls "dist/$name".*
}

vsix() {
  local target=${os/windows/win32}-${arch/amd64/x64}
  cd editors/vscode
  rm -rf server
  mkdir server
  cp "$program" "$notices" server/
  cp ../../LICENSE .
  npm ls --omit=dev --all --parseable | tail -n +2 | while read -r folder; do echo "${folder##*node_modules?} $folder"; done |
    licences >>server/THIRD-PARTY-LICENSES.txt
  npm run --silent build
  node_modules/.bin/vsce package "$version" --no-update-package-json --no-git-tag-version --no-dependencies --target "$target" \
    --out "../../dist/fltl-$version-$target.vsix"
  cd ../..
}

for product in "$@"; do
  case $product in
    archive) archive ;;
    vsix) vsix ;;
    *) echo "usage: $0 [archive] [vsix]" >&2; exit 2 ;;
  esac
done
