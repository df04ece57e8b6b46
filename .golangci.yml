version: "2"
linters:
  default: standard
  enable: [errorlint, misspell, modernize, revive, unconvert, unparam]
  settings:
    misspell:
      mode: restricted
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/fltl-lang/fltl]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
