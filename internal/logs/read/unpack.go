package read

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/transform"

	"github.com/fltl-lang/fltl/internal/textfile"
)

// decoded undoes compression and any encoding that the file marks or the user names.
func decoded(input io.Reader, options Options) (io.Reader, error) {
	buffered := bufio.NewReaderSize(input, 64<<10)
	if magic, _ := buffered.Peek(2); bytes.Equal(magic, []byte{0x1F, 0x8B}) {
		member, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, errorAt(0, "the gzip data is damaged: %v", err)
		}
		member.Multistream(false)
		buffered = bufio.NewReader(&gzipMembers{buffered, member})
	}
	head, err := buffered.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, errorAt(0, "it cannot be read: %v", err)
	}
	marked := textfile.Detect(head)
	_, _ = buffered.Discard(len(marked.Mark))
	if marked.Wide == nil && marked.Mark == nil {
		marked.Wide = options.encoding
	}
	if marked.Wide == nil {
		return buffered, nil
	}
	return transform.NewReader(buffered, marked.Wide.NewDecoder()), nil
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
