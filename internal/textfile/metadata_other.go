//go:build !linux && !darwin

package textfile

import "io/fs"

// changeMark has only the name of a link's target to go by.
func changeMark(path string) string { return followLinks(path) }

// standsIn cannot see a file's owner and links here, so files are always overwritten.
func standsIn(_, _ string, _ fs.FileInfo) bool { return false }
