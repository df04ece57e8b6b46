package watch

import (
	"bytes"
	"context"
	"errors"
	"io"
	"time"

	"github.com/fltl-lang/fltl/internal/logs/follow"
)

// pipe reads on a goroutine of its own, as a read from a pipe cannot be told not to wait.
type pipe struct {
	name        string
	whole       io.Reader // if no read has to wait
	full, empty chan []byte
	err         error // is set before full is closed
	chunk, rest []byte
}

// pipeChunks lets the writer run ahead by a little, and no more: beyond that, it has to wait.
const pipeChunks, pipeChunkSize = 4, 64 << 10

func (w *Watch) startPipes(ctx context.Context) (pipes []*pipe) {
	for _, source := range w.Pipes {
		p := &pipe{name: source.Name}
		if source.IsWhole {
			p.whole = source.Reader
		} else {
			p.full, p.empty = make(chan []byte, pipeChunks), make(chan []byte, pipeChunks)
			for range pipeChunks {
				p.empty <- make([]byte, pipeChunkSize)
			}
			go p.pump(ctx, source.Reader, w.poke)
		}
		pipes = append(pipes, p)
	}
	return pipes
}

func (p *pipe) pump(ctx context.Context, from io.Reader, poke func()) {
	for p.err == nil {
		select {
		case <-ctx.Done():
			return
		case chunk := <-p.empty:
			var n int
			n, p.err = from.Read(chunk[:pipeChunkSize])
			p.full <- chunk[:n]
			poke()
		}
	}
	close(p.full)
	poke()
}

// Read returns [follow.ErrDrained] rather than wait.
func (p *pipe) Read(into []byte) (int, error) {
	for len(p.rest) == 0 {
		if p.whole != nil {
			return p.whole.Read(into)
		}
		if p.chunk != nil {
			p.empty <- p.chunk
			p.chunk = nil
		}
		select {
		case chunk, isOpen := <-p.full:
			if !isOpen {
				return 0, p.err
			}
			p.chunk, p.rest = chunk, chunk
		default:
			return 0, follow.ErrDrained
		}
	}
	n := copy(into, p.rest)
	p.rest = p.rest[n:]
	return n, nil
}

// peek returns the first lines, and consumes nothing. It waits for the first, and a moment for more.
func (p *pipe) peek(ctx context.Context) []byte {
	const moment, pause = 30 * time.Millisecond, 2 * time.Millisecond
	var start []byte
	var waited time.Duration
	for chunk := make([]byte, pipeChunkSize); len(start) < sampleSize && waited < moment && ctx.Err() == nil; {
		n, err := p.Read(chunk)
		start = append(start, chunk[:n]...)
		if errors.Is(err, follow.ErrDrained) {
			time.Sleep(pause)
		} else if err != nil {
			break
		}
		if err != nil && bytes.ContainsAny(start, "\r\n") {
			waited += pause
		}
	}
	p.rest = append(start, p.rest...)
	return start
}

// waitingReader waits for a pipe.
type waitingReader struct {
	ctx   context.Context
	pipe  io.Reader
	poked <-chan struct{}
}

func (r waitingReader) Read(into []byte) (int, error) {
	for {
		n, err := r.pipe.Read(into)
		if !errors.Is(err, follow.ErrDrained) {
			return n, err
		}
		select {
		case <-r.ctx.Done():
			return 0, r.ctx.Err()
		case <-r.poked:
		case <-time.After(pollInterval):
		}
	}
}
