// Package docs builds the page on diagnostics into the program. Go embeds only files at or below a
// package, so it lives here; it hands the page on so as to export nothing.
package docs

import (
	_ "embed"

	"github.com/fltl-lang/fltl/internal/manual"
)

//go:embed diagnostics.md
var diagnostics string

func init() { manual.DiagnosticsPage = diagnostics }
