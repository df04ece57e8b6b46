package mapping

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// derivations make the derived columns of a record from its others, and say which records are kept.
type derivations struct {
	joins      []*join
	fallbacks  []fallback
	choices    []choice
	conditions []condition
}

// join is columns with a space between them, unless the log has one of the whole name.
type join struct {
	into, whole int
	parts       []int
	isID        bool // different parts must give different values
	buffer      []byte
}

// choice is a column for each of some events, and one for the others.
type choice struct {
	into, otherwise int
	byEvent         map[int32]int
}

// fallback is a column or, in a file without it, another.
type fallback struct{ into, first, second int }

// filter keeps the rows with one of some values and none of others.
type filter struct{ wanted, unwanted []string }

type condition struct {
	column int
	filter
}

// source wants what the right side of a map names.
func (p *ColumnPlan) source(c columns.Column, isID bool) int {
	names := strings.Split(c.Name, "+")
	if len(names) == 1 || slices.Contains(names, "") {
		return p.Columns.Want(c)
	}
	j := &join{whole: p.Columns.Want(columns.Column{Name: c.Name}), isID: isID}
	for _, name := range names {
		j.parts = append(j.parts, p.Columns.Want(columns.Column{Name: strings.TrimSpace(name), Purpose: c.Purpose, Option: c.Option}))
	}
	j.into = p.Columns.Derive(columns.Column{AnyOf: []int{j.whole}, AllOf: j.parts, Needed: c.Needed})
	p.joins = append(p.joins, j)
	return j.into
}

func (p *ColumnPlan) either(first, second int, needed bool) int {
	into := p.Columns.Derive(columns.Column{AnyOf: []int{first, second}, Needed: needed})
	p.fallbacks = append(p.fallbacks, fallback{into, first, second})
	return into
}

// derive fills in the derived columns that do not depend on the event.
func (p *ColumnPlan) derive(values [][]byte) {
	for _, j := range p.joins {
		values[j.into] = j.of(values)
	}
	for _, f := range p.fallbacks {
		values[f.into] = values[f.second]
		if p.Columns.Has(f.first) {
			values[f.into] = values[f.first]
		}
	}
}

// deriveFor fills in those that do.
func (p *ColumnPlan) deriveFor(event int32, values [][]byte) {
	for _, c := range p.choices {
		source, isOwn := c.byEvent[event]
		if !isOwn {
			source = c.otherwise
		}
		values[c.into] = values[source]
	}
}

// keeps reports whether a record passes the option `where`.
func (p *ColumnPlan) keeps(values [][]byte) bool {
	for _, c := range p.conditions {
		if !c.passes(values[c.column]) {
			return false
		}
	}
	return true
}

func (f filter) passes(text []byte) bool {
	is := func(other string) bool { return other == string(text) || other == value.Displayed(text) }
	return (f.wanted == nil || slices.ContainsFunc(f.wanted, is)) && !slices.ContainsFunc(f.unwanted, is)
}

// of returns nothing if a part is missing.
func (j *join) of(values [][]byte) []byte {
	if len(values[j.whole]) > 0 {
		return values[j.whole]
	}
	j.buffer = j.buffer[:0]
	for _, index := range j.parts {
		part := values[index]
		switch {
		case len(part) == 0:
			return nil
		case j.isID && bytes.ContainsAny(part, ` "`):
			j.buffer = strconv.AppendQuote(j.buffer, string(part))
		default:
			j.buffer = append(j.buffer, part...)
		}
		j.buffer = append(j.buffer, ' ')
	}
	return j.buffer[:len(j.buffer)-1]
}
