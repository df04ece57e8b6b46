// Package library holds the specifications that are built into fltl.
package library

import (
	"embed"
	"errors"
	"strings"
)

//go:embed *.fltl
var files embed.FS

const prefix = "fltl:"

// Has reports whether the path of an import means a library, as "fltl:patterns" does, and no file.
func Has(path string) bool {
	return strings.HasPrefix(path, prefix) && !strings.ContainsAny(path, `./\`)
}

// Text returns a library.
func Text(path string) (string, error) {
	text, err := files.ReadFile(strings.TrimPrefix(path, prefix) + ".fltl")
	if err != nil {
		return "", errors.New(`the built-in libraries are "fltl:patterns" and "fltl:declare"`)
	}
	return string(text), nil
}
