// Package grammar is the tree-sitter grammar of the .fltl language.
package grammar

// #cgo CFLAGS: -std=c11 -I${SRCDIR}/src
// #include "src/parser.c"
// #include "src/scanner.c"
import "C"

import (
	"embed"
	"unsafe"
)

// Go's build cache does not watch included C files in other folders, but it watches embedded ones.
//
//go:embed src/parser.c src/scanner.c
var _ embed.FS

// Language returns the grammar as a TSLanguage pointer of ABI 14.
func Language() unsafe.Pointer {
	return unsafe.Pointer(C.tree_sitter_fltl())
}
