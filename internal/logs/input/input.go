// Package input is the first stage of reading a log: from the bytes of a file to its text, unpacked and decoded.
package input

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"regexp"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/transform"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/textfile"
)

// Extensions are those of the archives that are unpacked.
var Extensions = []string{"gz", "zst"}

// Options say how to take the bytes of a log.
type Options struct {
	Encoding encoding.Encoding // for a file that does not mark its own
	// Live is for a log that is still being written: nothing waits for more bytes than it needs. Otherwise
	// whole chunks are read, so that no guess depends on the pieces in which a pipe delivers them.
	Live bool
	// IsSilent, if given, waits a moment for more of a live log, and reports whether none has come.
	IsSilent func() bool
	Chunk    int // how much is read at once, if not the usual amount
}

const (
	// usualChunk fits the processor's cache, and is also how much of a file the guesses about its format see.
	usualChunk = 256 << 10
	// encodingSample holds an XML declaration, and enough text to tell UTF-16 without a mark.
	encodingSample = 512
)

// Open undoes compression, and any encoding that the file marks or the options name.
// The buffer holds the first chunk, or at least the first line of a live log. It must be closed.
func Open(ctx context.Context, source io.Reader, options Options) (*Buffer, error) {
	plain, release, err := unpacked(source, options.Live)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReader(plain)
	text, err := decoded(buffered, options)
	if err != nil {
		release()
		return nil, err
	}
	b := &Buffer{Line: 1, ctx: ctx, source: text, live: options.Live, chunk: cmp.Or(options.Chunk, usualChunk)}
	// An archive does not tell how much it has in store, so it is never silent.
	if unread, isPlain := plain.(*bufio.Reader); isPlain && options.IsSilent != nil {
		b.isSilent = func() bool { return unread.Buffered()+buffered.Buffered() == 0 && options.IsSilent() }
	}
	b.OnClose(release)
	if err := b.fillFirst(); err != nil {
		b.Close()
		return nil, err
	}
	return b, nil
}

func decoded(buffered *bufio.Reader, options Options) (io.Reader, error) {
	head, err := peek(buffered, encodingSample, options.Live)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, &fault.Error{Limit: isLimit(err), Message: err.Error()}
	}
	if err := refuseArchive(head); err != nil {
		return nil, err
	}
	marked := textfile.Detect(head)
	if marked.Wide == nil && marked.Mark == nil {
		marked.Wide = options.Encoding
	}
	if marked.Wide == nil && marked.Mark == nil {
		marked.Wide = declaredEncoding(head)
	}
	_, _ = buffered.Discard(len(marked.Mark))
	if marked.Wide == nil {
		return buffered, nil
	}
	return transform.NewReader(buffered, marked.Wide.NewDecoder()), nil
}

var xmlEncoding = regexp.MustCompile(`^<\?xml[^>]*encoding=["']([\w-]+)`)

// declaredEncoding returns the code page that an XML declaration names, or nil.
func declaredEncoding(head []byte) encoding.Encoding {
	declared := xmlEncoding.FindSubmatch(head)
	if declared == nil || bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
		return nil
	}
	page, _ := htmlindex.Get(string(declared[1]))
	return page
}

// peek returns so many first bytes. Of a live log it waits only for the first line.
func peek(buffered *bufio.Reader, length int, live bool) ([]byte, error) {
	for wanted := 1; live && wanted < length; wanted++ {
		head, err := buffered.Peek(wanted)
		if err != nil {
			return head, err
		}
		if isLineEnd(head[wanted-1]) {
			return buffered.Peek(min(length, buffered.Buffered()))
		}
	}
	return buffered.Peek(length)
}
