package format

import (
	"cmp"
	"errors"
	"io"
	"iter"

	"github.com/fltl-lang/fltl/internal/logs/input"
)

// pulled is the Reader of a nested format, whose recursive walk pauses at each record. A pause costs a fifth of
// reading a short JSON object, so it suits only formats with long records.
type pulled struct {
	next func() (*Record, bool)
	err  error
}

var errClosed = errors.New("the log is closed")

// pull starts a walk that gives each record to emit, and ends if that returns an error.
func pull(in *input.Buffer, walk func(emit func(*Record) error) error) Reader {
	p := &pulled{}
	next, stop := iter.Pull(func(yield func(*Record) bool) {
		p.err = walk(func(record *Record) error {
			if !yield(record) {
				return errClosed
			}
			return nil
		})
	})
	in.OnClose(stop)
	p.next = next
	return p
}

func (p *pulled) Read() (*Record, error) {
	record, found := p.next()
	if !found {
		return nil, cmp.Or(p.err, io.EOF)
	}
	return record, nil
}
