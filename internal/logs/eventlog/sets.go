package eventlog

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
)

// setOf returns the value of the set in a cell, which is valid until the next call.
func (b *builder) setOf(t *mapping.TextTarget, cell []byte, line int) ([]byte, error) {
	if len(cell) == 0 {
		return nil, nil
	}
	members, err := b.source.MembersOf(t, cell, line)
	if err != nil && t.Strict {
		return nil, err
	}
	if err != nil {
		b.log.noteUnreadable(fault.Occurrence{Text: t.Name, Line: line})
		return nil, nil
	}
	b.set = logic.AppendSet(b.set[:0], members)
	return b.set, nil
}
