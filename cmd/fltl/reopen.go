package main

import (
	"bytes"
	"errors"
	"io"

	"github.com/fltl-lang/fltl/internal/logs/eventlog"
)

// mostKept is how much of a stream is kept, so that other options can be tried on it.
const mostKept = 64 << 20

// reopenable lets a stream be opened again, as long as little of it has been read.
func reopenable(path string) eventlog.File {
	if path != "/dev/stdin" && !isStream(path) {
		return logFile(path)
	}
	r := &recorder{most: mostKept}
	return eventlog.File{Name: path, Open: func() (_ io.ReadCloser, err error) {
		if r.stream == nil {
			r.stream, err = open(path)
		}
		if err != nil {
			return nil, err
		}
		return r.reopen()
	}}
}

// recorder keeps the start of a stream as it is read.
type recorder struct {
	stream     io.Reader
	most       int
	kept       []byte
	overflowed bool
}

func (r *recorder) reopen() (io.ReadCloser, error) {
	if r.overflowed {
		return nil, errors.New("a stream this long cannot be read twice")
	}
	return io.NopCloser(io.MultiReader(bytes.NewReader(r.kept), r)), nil
}

func (r *recorder) Read(into []byte) (int, error) {
	n, err := r.stream.Read(into)
	r.overflowed = r.overflowed || len(r.kept)+n > r.most
	if r.overflowed {
		r.kept = nil
	} else {
		r.kept = append(r.kept, into[:n]...)
	}
	return n, err
}
