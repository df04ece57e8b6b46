package textfile

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Disk gives analysis the files that a specification names. A file is known by its path.
type Disk struct{}

// Resolve returns the file that a path in another file means. Either slash separates folders.
func (Disk) Resolve(from, path string) (string, error) {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) {
		return Clean(path), nil
	}
	folder, _ := filepath.Split(from)
	return Clean(folder + path), nil
}

// Identity is equal for all paths to one file.
func (Disk) Identity(file string) string { return followLinks(absolute(file)) }

// Text reads a specification.
func (Disk) Text(file string) (string, error) { return Read(file) }

// Open opens a log.
func (Disk) Open(file string) (io.ReadCloser, error) {
	opened, err := Open(file)
	if err != nil {
		return nil, err
	}
	return opened, nil
}

// Stamp changes when the file does.
func (Disk) Stamp(file string) string {
	info, err := os.Stat(file)
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano(), info.Mode(), changeMark(file))
}

// WalkSpecifications visits the .fltl files under a folder, but for hidden folders and node_modules.
// Visit also hears of folders that cannot be read, and may return fs.SkipAll.
func WalkSpecifications(folder string, visit func(path string, err error) error) {
	// The separator makes the walk follow a link to the folder.
	root := Clean(folder) + separator
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return visit(path, plain(err))
		case entry.IsDir() && path != root && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"):
			return fs.SkipDir
		case !entry.IsDir() && strings.EqualFold(filepath.Ext(path), ".fltl") && !strings.HasPrefix(entry.Name(), "."):
			return visit(path, nil)
		}
		return nil
	})
}
