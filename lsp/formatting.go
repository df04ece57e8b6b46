package lsp

import "github.com/fltl-lang/fltl/syntax"

// formatting edits only what changes, so that the cursor and marks stay on their words.
// The client's options do not apply: there is one layout, which `fltl fmt` checks.
func formatting(r request) (any, error) {
	file := r.Root().Syntax
	return r.textEdits(layoutEdits(file.Text, syntax.Format(file))), nil
}
