version: "2"
linters:
  default: standard
  enable: [depguard, errorlint, exhaustive, misspell, modernize, revive, unconvert, unparam]
  settings:
    misspell:
      mode: restricted
    exhaustive:
      # scripts/conventions_test.go says what the default of a switch over operators may do.
      default-signifies-exhaustive: true
      # A switch over tokens picks a few out of fifty.
      ignore-types: "syntax\\.Kind$"
    # The directions of docs/architecture.md. A list that allows names all that may be imported of ours.
    # Patterns are matched against absolute paths: one that began with ** would also fit the folders above the checkout.
    depguard:
      rules:
        internal:
          list-mode: lax
          files: ["${config-path}/internal/**", "!$test"]
          deny:
            - { pkg: github.com/fltl-lang/fltl/analysis, desc: nothing under internal imports analysis }
            - { pkg: github.com/fltl-lang/fltl/lsp, desc: nothing under internal imports the server }
        formats:
          list-mode: lax
          files:
            - "${config-path}/internal/logs/{format,template,columns,input,value,fault}/**"
            - "${config-path}/internal/{prose,decimal,alloc,textfile,statefile}/**"
            - "!$test"
          allow:
            - github.com/fltl-lang/fltl/internal/logs/columns
            - github.com/fltl-lang/fltl/internal/logs/input
            - github.com/fltl-lang/fltl/internal/logs/value
            - github.com/fltl-lang/fltl/internal/logs/fault
            - github.com/fltl-lang/fltl/internal/prose
            - github.com/fltl-lang/fltl/internal/decimal
            - github.com/fltl-lang/fltl/internal/alloc
            - github.com/fltl-lang/fltl/internal/textfile
            - github.com/fltl-lang/fltl/internal/bug
          deny:
            - { pkg: github.com/fltl-lang/fltl, desc: "a format, and all that it uses, knows no rule and no table" }
        events:
          list-mode: lax
          files: ["${config-path}/internal/logs/mapping/**", "!$test"]
          deny:
            - { pkg: github.com/fltl-lang/fltl/internal/logs/eventlog, desc: events know no table }
            - { pkg: github.com/fltl-lang/fltl/internal/monitor, desc: events know no table }
        logs:
          list-mode: lax
          files: ["${config-path}/internal/{logs,monitor,debugger}/**", "${config-path}/analysis/internal/static/**", "!$test"]
          deny:
            - { pkg: github.com/fltl-lang/fltl/internal/solver, desc: logs and the checks of a keystroke need no solver }
        solver:
          list-mode: lax
          files: ["${config-path}/internal/{solver,monitor,ncs,budget,forest,bug}/**", "!$test"]
          deny:
            - { pkg: github.com/fltl-lang/fltl/internal/logs, desc: the solver and the monitor know no log file }
            - { pkg: github.com/fltl-lang/fltl/syntax, desc: the solver and the monitor know no text }
            - { pkg: github.com/fltl-lang/fltl/internal/render, desc: the solver and the monitor know no text }
        methods:
          list-mode: lax
          files: ["${config-path}/internal/solver/{extended,encode,sat}/**", "!$test"]
          deny:
            - { pkg: github.com/fltl-lang/fltl/internal/solver/freeze, desc: only the root of the solver says which method runs when }
        logic:
          list-mode: lax
          files: ["${config-path}/internal/logic/**", "!$test"]
          allow:
            - github.com/fltl-lang/fltl/internal/logic
            - github.com/fltl-lang/fltl/internal/decimal
            - github.com/fltl-lang/fltl/internal/pattern
          deny:
            - { pkg: github.com/fltl-lang/fltl, desc: the logic is what all else is built on }
        syntax:
          list-mode: lax
          files: ["${config-path}/{syntax,grammar}/*.go", "!$test"]
          deny:
            - { pkg: github.com/fltl-lang/fltl/analysis, desc: parsing does not know what names mean }
        editor:
          list-mode: lax
          files: ["${config-path}/lsp/internal/ide/**", "${config-path}/analysis/**", "${config-path}/check/**"]
          deny:
            - { pkg: go.lsp.dev, desc: only the package lsp knows the protocol }
        library:
          list-mode: lax
          files: ["${config-path}/check/**", "!$test"]
          deny:
            - { pkg: net/http, desc: a program that checks its own events needs no server }
            - { pkg: github.com/fltl-lang/fltl/internal/logs/otlphttp, desc: a program that checks its own events needs no server }
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/fltl-lang/fltl]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
