package read

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/transform"

	"github.com/fltl-lang/fltl/internal/textfile"
)

// decoded undoes compression and any encoding that the file marks or the user names.
func decoded(input io.Reader, options Options) (text io.Reader, release func(), err error) {
	plain, release, err := unpacked(input)
	if err != nil {
		return nil, nil, err
	}
	buffered := bufio.NewReader(plain)
	head, err := buffered.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		release()
		return nil, nil, errorAt(0, "it cannot be read: %v", err)
	}
	marked := textfile.Detect(head)
	if marked.Wide == nil && marked.Mark == nil {
		marked.Wide = options.encoding
		declared := xmlEncoding.FindSubmatch(head)
		if marked.Wide == nil && declared != nil && !bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
			marked.Wide, _ = htmlindex.Get(string(declared[1]))
		}
	}
	_, _ = buffered.Discard(len(marked.Mark))
	if marked.Wide == nil {
		return buffered, release, nil
	}
	return transform.NewReader(buffered, marked.Wide.NewDecoder()), release, nil
}

var xmlEncoding = regexp.MustCompile(`^<\?xml[^>]*encoding=["']([\w-]+)`)

func unpacked(input io.Reader) (plain io.Reader, release func(), err error) {
	const largestWindow = 256 << 20
	packed := &counted{Reader: input}
	buffered := bufio.NewReaderSize(packed, 64<<10)
	magic, _ := buffered.Peek(4)
	isSkippableFrame := len(magic) == 4 && magic[0]>>4 == 5 && string(magic[1:]) == "\x2A\x4D\x18"
	switch {
	case bytes.HasPrefix(magic, []byte{0x1F, 0x8B}):
		member, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, nil, errorAt(0, "the gzip data is damaged: %v", err)
		}
		member.Multistream(false)
		return &expansion{counted{Reader: &gzipMembers{buffered, member}}, packed}, func() {}, nil
	case string(magic) == "\x28\xB5\x2F\xFD" || isSkippableFrame:
		frames, err := zstd.NewReader(buffered, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestWindow))
		if err != nil {
			return nil, nil, errorAt(0, "the zstd data is damaged: %v", err)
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
	mostExpansion = 200
	freeExpansion = 32 << 20
)

var errExpands = fmt.Errorf("the archive expands more than %d times, which is the limit; if it is a log, unpack it first", mostExpansion)

func (e *expansion) Read(into []byte) (int, error) {
	if e.bytes > freeExpansion && e.bytes > mostExpansion*e.packed.bytes {
		return 0, errExpands
	}
	return e.counted.Read(into)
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
