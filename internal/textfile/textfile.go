// Package textfile reads and writes text files in the encodings that editors and spreadsheets save.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxSize is the size of the largest specification, in bytes of UTF-8.
const MaxSize = 16 << 20

// ErrTooLarge says that a specification is past MaxSize.
var ErrTooLarge = fmt.Errorf("it is larger than the limit of %d MiB", MaxSize>>20)

// Encoding is how a file is saved. The zero value is plain UTF-8.
type Encoding struct {
	Mark []byte            // the byte-order mark that it begins with
	Wide encoding.Encoding // nil for UTF-8
}

var (
	littleEndian = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	bigEndian    = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	marked       = []Encoding{
		{[]byte("\xEF\xBB\xBF"), nil},
		{[]byte("\xFF\xFE\x00\x00"), utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{[]byte("\x00\x00\xFE\xFF"), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{[]byte("\xFF\xFE"), littleEndian},
		{[]byte("\xFE\xFF"), bigEndian},
	}
)

// These tell UTF-16 without a mark.
const (
	sampleLength = 512
	// ASCII in UTF-16 has a zero in every other byte. One in eight, nearly all on one side, leaves room for other scripts.
	bytesPerZero, lopsidedness = 8, 8
)

// Detect tells the encoding from the first bytes. UTF-16 without a mark shows by its zero bytes.
func Detect(head []byte) Encoding {
	for _, candidate := range marked {
		if bytes.HasPrefix(head, candidate.Mark) {
			return candidate
		}
	}
	var zeros [2]int
	head = head[:min(len(head), sampleLength)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/bytesPerZero && zeros[1] > lopsidedness*zeros[0]:
		return Encoding{Wide: littleEndian}
	case zeros[0] > len(head)/bytesPerZero && zeros[0] > lopsidedness*zeros[1]:
		return Encoding{Wide: bigEndian}
	}
	return Encoding{}
}

// Encode returns the bytes of a file with that text.
func (e Encoding) Encode(text string) ([]byte, error) {
	if e.Wide == nil {
		return append(bytes.Clone(e.Mark), text...), nil
	}
	encoded, err := e.Wide.NewEncoder().Bytes([]byte(text))
	return append(bytes.Clone(e.Mark), encoded...), err
}

// Decode reads a specification. Bytes that are not UTF-8 are kept, for the parser to point at.
// With ErrTooLarge it returns as much as it read.
func Decode(r io.Reader) (string, Encoding, error) {
	const slack = 8 // room for a byte-order mark, and to see that the limit is passed
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+slack))
	e := Detect(data)
	if err == nil && e.Wide != nil {
		// A wide encoding takes up to four bytes where UTF-8 takes one.
		data, err = io.ReadAll(io.MultiReader(bytes.NewReader(data), io.LimitReader(r, 3*MaxSize)))
	}
	if err != nil {
		return "", e, plain(err)
	}
	text := data[len(e.Mark):]
	if e.Wide != nil {
		text, err = e.Wide.NewDecoder().Bytes(text)
		if err != nil {
			return "", e, err
		}
	}
	if len(text) > MaxSize {
		return string(text), e, ErrTooLarge
	}
	if e.Wide != nil {
		if again, _ := e.Encode(string(text)); !bytes.Equal(again, data) {
			return "", e, errors.New("it is not text, or its UTF-16 is damaged")
		}
	}
	return string(text), e, nil
}

// Read decodes a regular file.
func Read(path string) (string, error) {
	file, err := Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	text, _, err := Decode(file)
	return text, err
}

// Open opens a regular file, and refuses what could block or never end. Its errors omit the path.
func Open(path string) (*os.File, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, plain(err)
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return nil, errors.New("it is a device or a pipe, not a regular file")
	}
	file, err := os.Open(path)
	return file, plain(err)
}

// ErrNoFile is the error for a path that leads nowhere.
var ErrNoFile = errors.New("there is no such file")

func plain(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return ErrNoFile
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
