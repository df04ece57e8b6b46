package otlphttp

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/klauspost/compress/gzip"
)

const (
	// largestBody is the Collector's default too. It applies before and after unpacking.
	largestBody = 20 << 20
	// mostHeld bounds the bodies of all requests together. One that would pass it is to be sent again.
	mostHeld = 3 * largestBody
	// slowestRate is in bytes a second. A client gets its patience, and the time that its body takes at this rate.
	slowestRate = 128 << 10
)

var (
	errTooLarge = fmt.Errorf("a body may have %d MiB, also when it is unpacked; send smaller batches", largestBody>>20)
	errFull     = errors.New("too many bodies are held")
)

// bodyReader reads one body. It counts the bytes as they come, so a client that is slow holds up no other.
type bodyReader struct {
	*server
	control *http.ResponseController
	body    io.Reader
	began   time.Time
	sent    int
	own     int64 // of those that are held
}

func (b *bodyReader) readAll(r *http.Request) ([]byte, *refusal) {
	b.body, b.began = r.Body, time.Now()
	var plain io.Reader = b
	var err error
	switch encoding := strings.ToLower(r.Header.Get("Content-Encoding")); {
	case r.ContentLength > largestBody:
		err = errTooLarge
	case encoding == "gzip":
		plain, err = gzip.NewReader(b)
	case encoding != "" && encoding != "identity":
		return nil, &refusal{http.StatusUnsupportedMediaType, "the Content-Encoding is gzip, or none"}
	}
	var text []byte
	if err == nil {
		text, err = b.hold(plain)
	}
	switch {
	case err == nil:
		// The server reads on, to notice a client that goes away.
		_ = b.control.SetReadDeadline(time.Time{})
		return text, nil
	case errors.Is(err, errTooLarge):
		return nil, &refusal{http.StatusRequestEntityTooLarge, err.Error()}
	case errors.Is(err, errFull):
		return nil, busy
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, &refusal{http.StatusRequestTimeout, "the body comes too slowly"}
	}
	return nil, &refusal{http.StatusBadRequest, "the body cannot be read: " + err.Error()}
}

// Read takes the bytes as they are sent.
func (b *bodyReader) Read(into []byte) (int, error) {
	allowed := b.patience + time.Duration(b.sent)*time.Second/slowestRate - time.Since(b.began)
	_ = b.control.SetReadDeadline(time.Now().Add(min(b.patience, allowed)))
	n, err := b.body.Read(into)
	b.sent += n
	if b.sent > largestBody {
		return n, errTooLarge
	}
	return n, err
}

func (b *bodyReader) hold(plain io.Reader) (text []byte, err error) {
	// So much of each body is not counted, so that a few large ones cannot shut out the usual ones.
	const free = 256 << 10
	for chunk := make([]byte, 32<<10); err == nil; {
		var n int
		n, err = plain.Read(chunk)
		text = append(text, chunk[:n]...)
		switch {
		case len(text) > largestBody:
			return nil, errTooLarge
		case len(text) > free:
			b.own += int64(n)
			if b.held.Add(int64(n)) > mostHeld {
				return nil, errFull
			}
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return text, err
}

func (b *bodyReader) release() { b.held.Add(-b.own) }
