name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      matrix:
        include:
          - { runner: ubuntu-latest, targets: test release-all }
          - { runner: macos-latest, targets: test release vsix }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with: { go-version-file: go.mod }
      - if: github.ref_type == 'tag'
        name: The tag names this version
        run: test "v$(go run ./cmd/fltl --version | cut -d' ' -f2)" = "$GITHUB_REF_NAME"
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y gcc-aarch64-linux-gnu gcc-mingw-w64-x86-64 cadical z3 zip
      - if: runner.os == 'macOS'
        run: brew install cadical z3
      - run: make ${{ matrix.targets }}
      - if: runner.os == 'macOS'
        run: GOARCH=amd64 CC='clang -arch x86_64' scripts/package.sh archive vsix
      - uses: actions/upload-artifact@v4
        with: { name: "fltl-${{ runner.os }}", path: dist/, if-no-files-found: error }

  publish:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with: { pattern: "fltl-*", path: dist, merge-multiple: true }
      - run: scripts/publish.sh "$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
