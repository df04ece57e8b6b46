package input

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"github.com/klauspost/compress/zstd"
)

// sizedFrames reads what OpenTelemetry's file exporter writes with compression: for each batch, its length and a zstd frame.
// It ends each with a line end, so that a line number tells the batch.
type sizedFrames struct {
	packed  *bufio.Reader
	decoder *zstd.Decoder
	frame   *io.LimitedReader // nil between two
	last    byte
}

const sizeLength = 4

func isFrame(packed *bufio.Reader) bool {
	head, _ := packed.Peek(sizeLength + len(zstdMagic))
	return len(head) > sizeLength && string(head[sizeLength:]) == zstdMagic
}

func (s *sizedFrames) Read(into []byte) (int, error) {
	if s.frame == nil {
		var size [sizeLength]byte
		if _, err := io.ReadFull(s.packed, size[:]); err != nil {
			return 0, err
		}
		s.frame = &io.LimitedReader{R: s.packed, N: int64(binary.BigEndian.Uint32(size[:]))}
		if err := s.decoder.Reset(s.frame); err != nil {
			return 0, err
		}
	}
	n, err := s.decoder.Read(into)
	if n > 0 {
		s.last = into[n-1]
	}
	switch {
	case !errors.Is(err, io.EOF):
		return n, err
	case s.frame.N > 0:
		return n, errCutOff
	case n > 0:
		return n, nil
	}
	s.frame = nil
	if isLineEnd(s.last) {
		return 0, nil
	}
	s.last = '\n'
	return copy(into, "\n"), nil
}
