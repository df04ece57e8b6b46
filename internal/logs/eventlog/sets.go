package eventlog

import (
	"bytes"
	"fmt"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// setOf returns the value of the set in a cell, which is valid until the next call.
func (b *builder) setOf(t *mapping.TextTarget, cell []byte, line int) ([]byte, error) {
	if len(cell) == 0 {
		return nil, nil
	}
	members, isDoubtful, err := t.Sets.Members(cell)
	if err != nil && t.Strict {
		message := fmt.Sprintf("%s is %s, which is %v", value.Quote(t.Name), b.source.Cite(cell), err)
		return nil, &fault.Error{Line: line, Attribute: t.Name, Message: message}
	}
	if err != nil {
		b.log.noteUnreadable(fault.Occurrence{Text: t.Name, Line: line})
		return nil, nil
	}
	if isDoubtful && !b.doubtedSets[t.Name] {
		b.doubtedSets[t.Name] = true
		text := fmt.Sprintf("the set %s is %s, which counts as one member. Say what stands between the members with the option `split`, as in %s",
			value.Quote(t.Name), b.source.Cite(cell), value.Quote(t.Name+"="+likelySeparator(cell)))
		b.source.Remarks.Doubts = append(b.source.Remarks.Doubts, fault.Doubt{Kind: fault.OddValue, Text: text, Line: line, Attribute: t.Name})
	}
	b.set = logic.AppendSet(b.set[:0], members)
	return b.set, nil
}

func likelySeparator(cell []byte) string {
	for _, separator := range []string{";", "|", ","} {
		if bytes.Contains(cell, []byte(separator)) {
			return separator
		}
	}
	return "space"
}
