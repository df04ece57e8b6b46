//go:build !unix

package follow

import "os"

// inodeOf returns 0, which stands for none: files of an earlier run are then found by their names and their content.
func inodeOf(os.FileInfo) uint64 { return 0 }

// isLinked is true, as an open file cannot be removed here.
func isLinked(*os.File) bool { return true }
