package textfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

const separator = string(filepath.Separator)

// Clean shortens a path without changing which file it means. Unlike filepath.Clean, it knows that
// `..` after a linked folder leaves the link's target.
func Clean(path string) string {
	// Windows itself drops `..` before it follows links.
	if runtime.GOOS == "windows" || !strings.Contains(path, "..") {
		return filepath.Clean(path)
	}
	walked := "."
	if filepath.IsAbs(path) {
		walked = separator
	}
	for part := range strings.SplitSeq(path, separator) {
		if part == ".." && isLink(walked) {
			walked = followLinks(walked)
		}
		walked = filepath.Join(walked, part)
	}
	return walked
}

func isLink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}

// followLinks resolves as much of a clean path as exists.
func followLinks(path string) string {
	target, err := filepath.EvalSymlinks(path)
	if err == nil {
		return target
	}
	folder := filepath.Dir(path)
	if folder == path {
		return path
	}
	return filepath.Join(followLinks(folder), filepath.Base(path))
}

func absolute(path string) string {
	if runtime.GOOS != "windows" && !filepath.IsAbs(path) {
		// The name of the working folder may hold links too.
		here, err := os.Getwd()
		if err == nil {
			path = here + separator + path
		}
	}
	path = Clean(path)
	whole, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	return whole
}
