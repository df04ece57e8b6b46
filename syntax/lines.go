package syntax

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// Lines indexes a text by line. A line ends at LF, CRLF or CR, and lines count from 0.
type Lines struct {
	text   string
	starts []int

	indexOnce sync.Once
	marks     []counts
}

// NewLines indexes text.
func NewLines(text string) *Lines {
	starts := make([]int, 1, strings.Count(text, "\n")+1)
	hasCR := strings.Contains(text, "\r")
	for offset := 0; ; {
		var end int
		if hasCR {
			end = strings.IndexAny(text[offset:], "\r\n")
		} else {
			end = strings.IndexByte(text[offset:], '\n')
		}
		if end < 0 {
			return &Lines{text: text, starts: starts}
		}
		if strings.HasPrefix(text[offset+end:], "\r\n") {
			end++
		}
		offset += end + 1
		starts = append(starts, offset)
	}
}

// Count returns the number of lines.
func (l *Lines) Count() int { return len(l.starts) }

// At returns the line that holds offset.
func (l *Lines) At(offset int) int { return sort.SearchInts(l.starts, offset+1) - 1 }

// Span returns a line without its line end.
func (l *Lines) Span(line int) Span {
	start := l.starts[line]
	if line+1 == len(l.starts) {
		return Span{start, len(l.text)}
	}
	return Span{start, start + len(strings.TrimRight(l.text[start:l.starts[line+1]], "\r\n"))}
}

// Column returns how many characters lie between the start of its line and offset, and how many of
// them are beyond the Basic Multilingual Plane.
func (l *Lines) Column(offset int) (characters, astral int) {
	start := l.starts[l.At(offset)]
	before, after := counts{}, counts{offset: start}
	if offset-start < longLine {
		after.advance(l.text, offset)
	} else {
		// Counting along a generated line for each of its diagnostics would be quadratic.
		l.indexOnce.Do(l.indexCharacters)
		before, after = l.countsUpTo(start), l.countsUpTo(offset)
	}
	return after.characters - before.characters, after.astral - before.astral
}

// longLine is the length from which counting characters from the start of a line would make columns quadratic.
const longLine = 1024

// counts is how many characters lie before an offset.
type counts struct{ offset, characters, astral int }

func (c *counts) advance(text string, to int) {
	for c.offset < to {
		r, size := utf8.DecodeRuneInString(text[c.offset:])
		c.offset, c.characters = c.offset+size, c.characters+1
		if r > 0xFFFF {
			c.astral++
		}
	}
}

func (l *Lines) indexCharacters() {
	var c counts
	for mark := 0; mark <= len(l.text); mark += longLine {
		c.advance(l.text, mark)
		l.marks = append(l.marks, c)
	}
}

func (l *Lines) countsUpTo(offset int) counts {
	c := l.marks[offset/longLine]
	c.advance(l.text, offset)
	return c
}
