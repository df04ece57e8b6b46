package lsp

import (
	"errors"
	"net/url"
	"os"
	"slices"
	"strings"
)

var errCopy = errors.New("this is only a copy to look at; make the change in the specification itself")

// These schemes show another revision of a file, which may be gone from the disk.
var revisionSchemes = []string{"git", "gitlens", "review", "pr", "svn", "hg", "vscode-local-history", "fugitive", "diffview"}

// namesCopy reports whether a document is there only to be looked at, such as the old side of a diff or a
// witness. It gets no diagnostics, and no search or rename takes it in.
func (s *server) namesCopy(address string) bool {
	file := fileOf(address)
	if isPath(file) {
		return s.scratch.holds(file)
	}
	scheme, _, _ := strings.Cut(address, ":")
	if slices.Contains(revisionSchemes, scheme) {
		return true
	}
	// Editors name other views of a file by its path under a scheme of their own.
	parsed, err := url.Parse(address)
	if err != nil || parsed.Host != "" || scheme == "untitled" {
		return false
	}
	info, err := os.Stat(fileOf("file://" + parsed.EscapedPath()))
	return err == nil && info.Mode().IsRegular() && strings.HasSuffix(parsed.Path, ".fltl")
}
