package eventlog

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/prose"
)

// Fingerprint is equal for logs that get the same verdicts and doubts, under vocabularies that differ only in their names.
func (l *Log) Fingerprint(flags []string) (sum [sha256.Size]byte) {
	hash := sha256.New()
	column := func(values any) {
		_ = binary.Write(hash, binary.LittleEndian, values)
		_, _ = fmt.Fprintln(hash)
	}
	column(l.Events)
	for _, attribute := range l.Order.Attributes {
		column(l.Values[attribute.Name])
		if numbers := l.Numbers[attribute.Name]; numbers != nil {
			column(numbers.Small)
			_, _ = fmt.Fprint(hash, numbers.Places, numbers.Large)
		}
	}
	for number := range int32(l.Distinct) {
		column(l.texts.Text(number))
	}
	for _, flag := range flags {
		column([]uint64(l.Flags[flag]))
	}
	for _, c := range l.Cases {
		_, _ = fmt.Fprint(hash, c.Name, c.Positions)
	}
	for _, event := range l.EventNames {
		column(l.Lookalike(event) != nil && l.isAbsent(event))
	}
	_, _ = fmt.Fprint(hash, l.runs, l.Skipped, l.Backwards.Line)
	for _, doubt := range l.Doubts {
		_, _ = fmt.Fprint(hash, doubt.Kind, doubt.File, doubt.Line)
	}
	return [sha256.Size]byte(hash.Sum(nil))
}

// Has reports whether the log has a declared event, or a column for an attribute or a flag.
func (l *Log) Has(name string) bool {
	if slices.Contains(l.EventNames, name) {
		return !l.isAbsent(name)
	}
	return slices.Contains(l.shown, name)
}

func (l *Log) isAbsent(event string) bool {
	return !slices.Contains(l.Events, int32(slices.Index(l.EventNames, event)))
}

// Lookalike returns an undeclared event whose name is similar to a declared one's, or nil.
func (l *Log) Lookalike(event string) *fault.Occurrence {
	word := l.Spelling(event)
	index := slices.IndexFunc(l.Undeclared, func(other fault.Occurrence) bool { return prose.Similar(word, other.Text) })
	if index < 0 || event == logic.Unnamed {
		return nil
	}
	return &l.Undeclared[index]
}
