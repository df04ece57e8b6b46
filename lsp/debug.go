package lsp

type debugTarget struct{ Trace, Rule string }
