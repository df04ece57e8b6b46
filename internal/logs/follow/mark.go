package follow

import (
	"bytes"
	"io"
	"math"
	"os"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/input"
)

// A file is known by its content. Inodes are reused, a copy has another, and tables share their first line.

// The sizes of a mark's parts. They are enough to have a time or an id in them, and cheap to compare at each read.
const headSize, tailSize = 4096, 512

// mark is what is known of the content of a file: its start, and what ends at some length.
type mark struct {
	head, tail []byte
	length     int64
}

// extend takes the bytes that follow its length.
func (m *mark) extend(data []byte) {
	m.head = append(m.head, data[:min(len(data), headSize-len(m.head))]...)
	m.tail = append(m.tail, data[max(0, len(data)-tailSize):]...)
	m.tail = m.tail[:copy(m.tail, m.tail[max(0, len(m.tail)-tailSize):])]
	m.length += int64(len(data))
}

// isWeak reports whether other files of the log may well begin with all of it.
func (m *mark) isWeak() bool { return len(m.head) < headSize }

// hasRows is false of what may be just a header.
func (m *mark) hasRows() bool {
	return !m.isWeak() || bytes.Count(m.head, []byte("\n")) > 1 || bytes.ContainsAny(m.head, "0123456789")
}

// content is an open file, which may be an archive.
type content struct {
	*os.File
	isPacked bool
}

func isPacked(name string) bool {
	return strings.HasSuffix(name, ".gz") || strings.HasSuffix(name, ".zst")
}

// from returns the unpacked bytes from an offset on.
func (c content) from(offset int64) (rest io.Reader, release func(), err error) {
	if !c.isPacked {
		return io.NewSectionReader(c, offset, math.MaxInt64-offset), func() {}, nil
	}
	plain, release, err := input.Unpack(io.NewSectionReader(c, 0, math.MaxInt64))
	if err == nil {
		_, _ = io.CopyN(io.Discard, plain, offset)
	}
	return plain, release, err
}

// bytesAt returns fewer than that many if the file ends, or cannot be read.
func (c content) bytesAt(offset int64, length int) []byte {
	rest, release, err := c.from(offset)
	if err != nil {
		return nil
	}
	defer release()
	data := make([]byte, length)
	n, _ := io.ReadFull(rest, data)
	return data[:n]
}

// markOfStart returns the mark of at most the head.
func (c content) markOfStart() (m mark) {
	m.extend(c.bytesAt(0, headSize))
	return m
}

// continues reports whether the file has all that a mark knows of.
func (c content) continues(m *mark) bool {
	return bytes.Equal(c.bytesAt(0, len(m.head)), m.head) && bytes.Equal(c.bytesAt(m.length-int64(len(m.tail)), len(m.tail)), m.tail)
}

// stopsShortOf reports whether the file looks like an earlier copy of a marked one.
func (c content) stopsShortOf(m *mark) bool {
	return m.length > 0 && bytes.HasPrefix(m.head, c.bytesAt(0, len(m.head))) && len(c.bytesAt(m.length-1, 1)) == 0
}

// hasAllOf compares the starts first, as the rest means unpacking an archive.
func (c content) hasAllOf(other content) bool {
	return c.continues(new(other.markOfStart())) && c.continues(new(other.markOfAll()))
}

// markOfAll unpacks an archive to its end.
func (c content) markOfAll() (m mark) {
	if info, err := c.Stat(); err == nil && !c.isPacked && info.Size() > headSize {
		return mark{c.bytesAt(0, headSize), c.bytesAt(info.Size()-tailSize, tailSize), info.Size()}
	}
	rest, release, err := c.from(0)
	if err != nil {
		return m
	}
	defer release()
	_, _ = io.Copy(marker{&m}, rest)
	return m
}

type marker struct{ *mark }

func (m marker) Write(data []byte) (int, error) {
	m.extend(data)
	return len(data), nil
}
