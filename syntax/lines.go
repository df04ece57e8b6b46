package syntax

import (
	"sort"
	"strings"
)

// Lines indexes a text by line. A line ends at LF, CRLF or CR, and lines count from 0.
type Lines struct {
	text   string
	starts []int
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
			return &Lines{text, starts}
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
