package format

import (
	"bytes"
	"slices"
)

// timeStyle is how the lines of a file have their time. It tells them from a continued line that merely mentions one.
type timeStyle struct {
	kind       timeKind
	afterWords bool // any words may stand before it, and not only a level, a number or brackets
}

// timeStyles has the likeliest first.
var timeStyles = []timeStyle{{aDateToo, false}, {aClock, false}, {aDateToo, true}, {aCount, false}, {aClock, true}, {aCount, true}}

// styleOf returns the likeliest style that has more than half as many lines as any, or the zero value.
func styleOf(lines [][]byte) timeStyle {
	lines = slices.DeleteFunc(slices.Clone(lines), isIndented)
	counts := make([]int, len(timeStyles))
	for i, style := range timeStyles {
		for _, line := range lines {
			if style.read(&entry{text: line}) {
				counts[i]++
			}
		}
		// A date at the start is plain enough on any line. The others may be part of a message.
		if i > 0 && 2*counts[i] <= len(lines) {
			counts[i] = 0
		}
	}
	most := slices.Max(counts)
	if most == 0 {
		return timeStyle{}
	}
	return timeStyles[slices.IndexFunc(counts, func(count int) bool { return 2*count > most })]
}

// isIndented allows for a level that is padded on its left.
func isIndented(line []byte) bool {
	return bytes.HasPrefix(line, []byte("\t")) || bytes.HasPrefix(line, []byte("  "))
}
