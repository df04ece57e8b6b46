//go:build linux || darwin

package textfile

import (
	"fmt"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// changeMark tells apart files, and states of one file, that have the same size and time stamp.
func changeMark(path string) string {
	var stat unix.Stat_t
	if unix.Stat(path, &stat) != nil {
		return ""
	}
	return fmt.Sprint(stat.Dev, stat.Ino, stat.Ctim.Nano())
}

// standsIn gives spare the owner and mode of the file at path, and reports whether that is all there is to it.
func standsIn(spare, path string, info fs.FileInfo) bool {
	stat, known := info.Sys().(*syscall.Stat_t)
	if !known || stat.Nlink > 1 || hasAttributes(path) || hasAttributes(spare) {
		return false
	}
	return os.Chown(spare, int(stat.Uid), int(stat.Gid)) == nil && os.Chmod(spare, info.Mode()) == nil
}

// hasAttributes looks for extended attributes, which is where Linux keeps access lists.
func hasAttributes(path string) bool {
	size, err := unix.Listxattr(path, nil)
	return err == nil && size > 0
}
