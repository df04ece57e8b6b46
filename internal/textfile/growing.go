package textfile

import (
	"bytes"
	"io"
	"os"
)

// OpenWritten opens what has been written to a file so far, so that reading ends however fast it grows.
// With wholeLines, it leaves out a last line that has no end yet.
func OpenWritten(path string, wholeLines bool) (io.ReadCloser, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err != nil {
		_ = file.Close()
		return nil, plain(err)
	}
	size := info.Size()
	if wholeLines {
		size -= unfinished(file, size)
	}
	return struct {
		io.Reader
		io.Closer
	}{io.LimitReader(file, size), file}, nil
}

// EndsMidLine reports whether OpenWritten has a line to leave out.
func EndsMidLine(path string) bool {
	file, err := Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	return err == nil && unfinished(file, info.Size()) > 0
}

// unfinished counts the bytes after the last line end. Zero bytes show a wide or compressed file, which cannot be cut so.
func unfinished(file *os.File, size int64) int64 {
	const longestHeldBack = 64 << 10 // a longer line is taken as it is, rather than read the file backwards
	tail := make([]byte, min(size, longestHeldBack))
	_, err := file.ReadAt(tail, size-int64(len(tail)))
	end := bytes.LastIndexAny(tail, "\r\n")
	if err != nil || end < 0 || bytes.IndexByte(tail, 0) >= 0 {
		return 0
	}
	return int64(len(tail) - end - 1)
}
