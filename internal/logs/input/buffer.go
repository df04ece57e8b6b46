package input

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/fault"
)

const (
	// MaxRow is the length of the longest row, in bytes. It keeps an open quote from taking all memory.
	MaxRow = 16 << 20
	// maxLines leaves room in an int32 for the lines of one more buffer. Only a table needs that.
	maxLines = math.MaxInt32 / 2
)

// Buffer is a window on the text of a log, which a format cuts up without copying. LF, CRLF and CR all end a line.
type Buffer struct {
	Data []byte // what has been read and not yet consumed; Fill moves it
	Line int    // on which Data begins
	// IsImpatient makes PeekLine return ErrSilent rather than wait long for a live log.
	IsImpatient bool
	// IsMidRecord is for a format to say that it has consumed lines of a record whose rest is yet to come.
	IsMidRecord bool

	isSilent func() bool // or nil
	ctx      context.Context
	source   io.Reader // nil once it is used up
	live     bool
	chunk    int
	memory   []byte
	afterCR  bool // Data ended with a CR, so an LF that comes next belongs to it
	closers  []func()
}

// ErrSilent says that no further line has come for a moment. Reading may go on.
var ErrSilent = errors.New("the log is silent")

// OnClose adds work for Close.
func (b *Buffer) OnClose(work func()) { b.closers = append(b.closers, work) }

// Close frees what reading holds, but leaves the source open.
func (b *Buffer) Close() {
	for _, work := range slices.Backward(b.closers) {
		work()
	}
	b.closers = nil
}

// Ended reports whether Data is all that is left.
func (b *Buffer) Ended() bool { return b.source == nil }

// IsLive reports whether Fill may wait for the log to be written.
func (b *Buffer) IsLive() bool { return b.live }

// TooLong returns the error for a row that does not fit.
func (b *Buffer) TooLong() error {
	return fault.LimitAt(b.Line, "a row may have %d MiB, which is the limit; is a quote left open, or a line end missing?", MaxRow>>20)
}

// Fill adds to Data, unless the text has ended.
func (b *Buffer) Fill() error {
	if b.Line > maxLines && !b.live {
		return fault.LimitAt(b.Line, "a file may have %d lines, which is the limit", maxLines)
	}
	if len(b.Data) > MaxRow {
		return b.TooLong()
	}
	size := min(max(b.chunk, 2*len(b.Data)), MaxRow+b.chunk)
	if size > len(b.memory) {
		b.memory = make([]byte, size)
	}
	filled, err := b.readAfter(copy(b.memory, b.Data))
	b.Data = b.memory[:filled]
	if b.afterCR && filled > 0 {
		b.Data = bytes.TrimPrefix(b.Data, []byte("\n"))
		b.afterCR = false
	}
	if err == nil || errors.Is(err, b.ctx.Err()) {
		return err
	}
	line := b.Line + CountLineEnds(b.Data)
	return &fault.Error{Line: line, Limit: isLimit(err), IsOfSource: true, Message: "it cannot be read beyond this line: " + err.Error()}
}

func (b *Buffer) fillFirst() error {
	err := b.Fill()
	for grown := true; grown && err == nil; {
		grown, err = b.GrowPreview(1)
	}
	return err
}

// readAfter reads into the memory behind what is kept, and returns how much it then holds.
func (b *Buffer) readAfter(kept int) (filled int, err error) {
	filled = kept
	for filled < len(b.memory) && !b.Ended() && (!b.live || filled == kept) {
		if err := b.ctx.Err(); err != nil {
			return filled, err
		}
		n, err := b.source.Read(b.memory[filled:])
		filled += n
		if errors.Is(err, io.EOF) {
			b.source = nil
		} else if err != nil {
			return filled, err
		}
	}
	return filled, nil
}

// Preview returns a copy that ends with what has been read, in which a format can try out a guess.
// Of a live log it has only whole lines, unless it is as long as that of a finished one.
func (b *Buffer) Preview() *Buffer {
	data := b.Data
	if b.live && !b.Ended() && len(data) < usualChunk {
		data = data[:bytes.LastIndexAny(data, "\r\n")+1]
	}
	return &Buffer{Data: data, Line: b.Line}
}

// GrowPreview waits for more of a live log whose preview has fewer lines than that. It reports whether it did.
func (b *Buffer) GrowPreview(lines int) (bool, error) {
	if !b.live || b.Ended() || len(b.Data) >= usualChunk || CountLineEnds(b.Data) >= lines {
		return false, nil
	}
	return true, b.Fill()
}

// PeekLine returns the next line without consuming it, or io.EOF. It is valid until the next Fill.
func (b *Buffer) PeekLine() ([]byte, error) {
	for {
		end := lineEnd(b.Data)
		switch {
		case end < len(b.Data), end > 0 && b.Ended():
			return b.Data[:end], nil
		case b.Ended():
			return nil, io.EOF
		case b.IsImpatient && b.isSilent != nil && b.isSilent():
			return nil, ErrSilent
		}
		if err := b.Fill(); err != nil {
			return nil, err
		}
	}
}

// ReadLine consumes what PeekLine returns, and gives its number too.
func (b *Buffer) ReadLine() (text []byte, line int, err error) {
	text, err = b.PeekLine()
	if err != nil {
		return nil, 0, err
	}
	line = b.Line
	b.ConsumeRow(len(text), 1)
	return text, line, nil
}

// SkipLine consumes a line of any length.
func (b *Buffer) SkipLine() error {
	for lineEnd(b.Data) == len(b.Data) {
		if b.Ended() {
			return io.EOF
		}
		b.Data = nil
		if err := b.Fill(); err != nil {
			return err
		}
	}
	b.ConsumeRow(lineEnd(b.Data), 1)
	return nil
}

// ConsumeRow consumes a row of so many bytes and lines, and the line end behind it.
func (b *Buffer) ConsumeRow(length, lines int) {
	rest := b.Data[length:]
	switch {
	case len(rest) > 1 && rest[0] == '\r' && rest[1] == '\n':
		rest = rest[2:]
	case len(rest) > 0:
		b.afterCR = len(rest) == 1 && rest[0] == '\r'
		rest = rest[1:]
	}
	b.Data = rest
	b.Line += lines
}

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

// lineEnd returns the offset of the first line end, or the length of the data.
func lineEnd(data []byte) int {
	// A file may have no line end of one kind, so each is looked for only this far at a time.
	const stretch = 512
	for start := 0; start < len(data); start += stretch {
		part := data[start:min(start+stretch, len(data))]
		feed := bytes.IndexByte(part, '\n')
		if feed >= 0 {
			part = part[:feed]
		}
		if carriage := bytes.IndexByte(part, '\r'); carriage >= 0 {
			return start + carriage
		}
		if feed >= 0 {
			return start + feed
		}
	}
	return len(data)
}

// CountLineEnds counts those of every kind.
func CountLineEnds(text []byte) int {
	return bytes.Count(text, []byte("\n")) + bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n"))
}
