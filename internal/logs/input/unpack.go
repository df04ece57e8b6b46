package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/fltl-lang/fltl/internal/logs/fault"
)

const (
	magicLength = 4
	// packedBuffer makes system calls a small part of unpacking.
	packedBuffer = 64 << 10
	// largestWindow bounds the memory that a zstd frame can ask for. It is twice that of `zstd --long`.
	largestWindow = 256 << 20
	zstdMagic     = "\x28\xB5\x2F\xFD"
)

// Unpack returns the content of an archive, or of a plain file.
func Unpack(source io.Reader) (plain io.Reader, release func(), err error) {
	return unpacked(source, false)
}

// unpacked undoes the compression that the first bytes show.
func unpacked(source io.Reader, live bool) (plain io.Reader, release func(), err error) {
	packed := &counted{Reader: source}
	buffered := bufio.NewReaderSize(packed, packedBuffer)
	magic, _ := peek(buffered, magicLength, live)
	isFramed := len(magic) == magicLength && magic[0] == 0 && !live && isFrame(buffered)
	isSkippableFrame := len(magic) == magicLength && magic[0]>>4 == 5 && string(magic[1:]) == "\x2A\x4D\x18"
	switch {
	case bytes.HasPrefix(magic, []byte{0x1F, 0x8B}):
		member, err := gzip.NewReader(buffered)
		if errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, nil, fault.At(0, "%v", errCutOff)
		}
		if err != nil {
			return nil, nil, fault.At(0, "the gzip data is damaged: %v", err)
		}
		member.Multistream(false)
		return &expansion{counted{Reader: &gzipMembers{buffered, member}}, packed}, func() {}, nil
	case string(magic) == zstdMagic || isSkippableFrame || isFramed:
		frames, err := zstd.NewReader(buffered, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestWindow))
		if err != nil {
			return nil, nil, fault.At(0, "the zstd data is damaged: %v", err)
		}
		if isFramed {
			return &expansion{counted{Reader: &sizedFrames{packed: buffered, decoder: frames}}, packed}, frames.Close, nil
		}
		return &expansion{counted{Reader: frames}, packed}, frames.Close, nil
	}
	return buffered, func() {}, nil
}

type counted struct {
	io.Reader
	bytes int64
}

func (c *counted) Read(into []byte) (int, error) {
	n, err := c.Reader.Read(into)
	c.bytes += int64(n)
	return n, err
}

// expansion stops an archive that grows far more than any log does.
type expansion struct {
	counted
	packed *counted
}

const (
	mostExpansion = 200 // logs mostly pack ten to fifty times
	// FreeExpansion is how many bytes any archive may give, as a small one can be very regular.
	FreeExpansion = 32 << 20
)

var (
	errExpands = fmt.Errorf("the archive expands more than %d times, which is the limit; if it is a log, unpack it first", mostExpansion)
	errWindow  = fmt.Errorf("the archive needs a window of more than %d MiB, which is the limit; unpack it first, with zstd -d --long=31",
		largestWindow>>20)
	errCutOff = errors.New("the archive is cut off")
)

func isLimit(err error) bool { return errors.Is(err, errExpands) || errors.Is(err, errWindow) }

func (e *expansion) Read(into []byte) (int, error) {
	if e.bytes > FreeExpansion && e.bytes > mostExpansion*e.packed.bytes {
		return 0, errExpands
	}
	n, err := e.counted.Read(into)
	switch {
	case err == nil || errors.Is(err, io.EOF):
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = errCutOff
	case errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded):
		err = errWindow
	case !errors.Is(err, errCutOff):
		err = fmt.Errorf("the archive is damaged: %w", err)
	}
	return n, err
}

// gzipMembers reads one member after another, and passes over the zeros with which tapes and disks pad them.
type gzipMembers struct {
	packed *bufio.Reader
	member *gzip.Reader
}

func (g *gzipMembers) Read(into []byte) (int, error) {
	n, err := g.member.Read(into)
	if !errors.Is(err, io.EOF) {
		return n, err
	}
	for {
		next, err := g.packed.ReadByte()
		if err != nil {
			return n, err
		}
		if next != 0 {
			break
		}
	}
	_ = g.packed.UnreadByte()
	err = g.member.Reset(g.packed)
	g.member.Multistream(false)
	return n, err
}
