package testkit

import (
	"errors"
	"io"
	"path"
	"strings"
)

// Files is a host for analysis that keeps its files in memory.
type Files map[string]string

// Resolve joins paths.
func (Files) Resolve(from, relative string) (string, error) {
	return path.Join(path.Dir(from), relative), nil
}

// Identity is the path.
func (Files) Identity(file string) string { return file }

// Text returns a file.
func (f Files) Text(file string) (string, error) {
	text, found := f[file]
	if !found {
		return "", errors.New("there is no such file")
	}
	return text, nil
}

// Open returns a file.
func (f Files) Open(file string) (io.ReadCloser, error) {
	text, err := f.Text(file)
	return io.NopCloser(strings.NewReader(text)), err
}

// Stamp is the content.
func (f Files) Stamp(file string) string { return f[file] }
