package read

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Case is the positions that share the values of the case columns, or that the file delimits.
type Case struct {
	Name      string
	Positions []int

	key string
}

// caseOf returns the index of a row's case, or -1 if a part of it is missing.
func (b *builder) caseOf(values [][]byte) int {
	b.caseKey = binary.AppendUvarint(b.caseKey[:0], uint64(b.segment))
	for _, column := range b.cases {
		part := values[column]
		if len(part) == 0 {
			return -1
		}
		b.caseKey = append(binary.AppendUvarint(b.caseKey, uint64(len(part))), part...)
	}
	index := int(b.caseKeys.number(b.caseKey))
	if index == len(b.log.Cases) {
		b.log.Cases = append(b.log.Cases, b.newCase(values))
	}
	return index
}

func (b *builder) newCase(values [][]byte) Case {
	var parts []string
	if b.log.delimited {
		if b.segment != b.lastSegment || b.segments == 0 {
			b.segments++
		}
		b.lastSegment = b.segment
		parts = append(parts, cmp.Or(b.segmentName, strconv.Itoa(b.segments)))
	}
	for _, column := range b.cases {
		parts = append(parts, displayed(values[column]))
	}
	c := Case{Name: strings.Join(parts, ", ")}
	if b.options.oneOfSeveral {
		c.key = fmt.Sprintf("%d %q", b.segment, parts)
	}
	return c
}

// skipSeparators consumes the lines that end one trace and start the next.
func (b *builder) skipSeparators(s *scanner) error {
	for b.options.separator != nil {
		skipped, err := s.skipLine(*b.options.separator)
		if !skipped {
			return err
		}
		b.segment++
	}
	return nil
}

// eachLine visits the lines that are neither blank nor separators.
func (b *builder) eachLine(s *scanner, visit func(text []byte, line int) error) error {
	for {
		if err := b.skipSeparators(s); err != nil {
			return err
		}
		text, line, err := s.nextLine()
		if errors.Is(err, io.EOF) {
			return nil
		}
		// Each of several files that were joined may bring its own byte-order mark.
		text = bytes.TrimPrefix(text, []byte("\uFEFF"))
		trimmed := trim(text)
		if !s.keepsMargins {
			text = trimmed
		}
		if err == nil && !isBlank([][]byte{trimmed}) {
			err = visit(text, line)
		}
		if err != nil {
			return err
		}
	}
}
