package mapping

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// derivations make the derived columns of a record from its others, and say which records are kept.
type derivations struct {
	steps      []step // each after those that it reads
	choices    []choice
	conditions []condition
}

// step fills in one derived column.
type step interface {
	fill(record *format.Record, wanted *columns.Set)
}

// join is columns with a space between them, or one in small letters, unless the log has a column of the whole name.
type join struct {
	into, whole int
	parts       []int
	isID        bool            // different parts must give different values
	isLowered   bool            // into small letters
	column      *columns.Column // that of into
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
	name   string
	column int
	filter
	isDoubted bool
}

// source wants what the right side of a map names.
func (p *ColumnPlan) source(c columns.Column, isID bool) int {
	names, isLowered := PartsOf(c.Name)
	if names == nil {
		return p.Columns.Want(c)
	}
	j := &join{whole: p.Columns.Want(columns.Column{Name: c.Name}), isID: isID && !isLowered, isLowered: isLowered}
	for _, name := range names {
		j.parts = append(j.parts, p.source(columns.Column{Name: name, Purpose: c.Purpose, Option: c.Option}, isID))
	}
	j.into = p.Columns.Derive(columns.Column{AnyOf: []int{j.whole}, AllOf: j.parts, Needed: c.Needed})
	j.column = p.Columns.All[j.into]
	p.steps = append(p.steps, j)
	return j.into
}

func (p *ColumnPlan) lowered(column int) int {
	into := p.Columns.Derive(columns.Column{AllOf: []int{column}})
	whole := p.Columns.Derive(columns.Column{})
	p.steps = append(p.steps, &join{into: into, whole: whole, parts: []int{column}, isLowered: true, column: p.Columns.All[into]})
	return into
}

func (p *ColumnPlan) either(first, second int, needed bool) int {
	into := p.Columns.Derive(columns.Column{AnyOf: []int{first, second}, Needed: needed})
	p.steps = append(p.steps, fallback{into, first, second})
	return into
}

// derive fills in the derived columns that do not depend on the event.
func (p *ColumnPlan) derive(record *format.Record) {
	for _, s := range p.steps {
		s.fill(record, p.Columns)
	}
}

func (j *join) fill(record *format.Record, _ *columns.Set) {
	record.Values[j.into] = j.of(record.Values)
}

func (f fallback) fill(record *format.Record, wanted *columns.Set) {
	source := f.second
	if wanted.Has(f.first) {
		source = f.first
	}
	copyValue(record, f.into, source)
}

func copyValue(record *format.Record, into, from int) {
	record.Values[into], record.IsLiteral[into] = record.Values[from], record.IsLiteral[from]
}

// deriveFor fills in those that do.
func (p *ColumnPlan) deriveFor(event int32, record *format.Record) {
	for _, c := range p.choices {
		source, isOwn := c.byEvent[event]
		if !isOwn {
			source = c.otherwise
		}
		copyValue(record, c.into, source)
	}
}

// keeps reports whether a record passes the option `where`.
func (r *Reader) keeps(record *format.Record) bool {
	for i := range r.conditions {
		c := &r.conditions[i]
		text := record.Values[c.column]
		if !c.isDoubted {
			r.doubtTwin(c, text, record.Line)
		}
		if !c.passes(text) {
			return false
		}
	}
	return true
}

// doubtTwin may quote the text before the file is known to be a log, as the filter has all but spelled it.
func (r *Reader) doubtTwin(c *condition, text []byte, line int) {
	if twin := c.twinOf(text); twin != "" {
		c.isDoubted = true
		r.Remarks.Doubt(fault.OddValue, line, "%s is %s, which `where` does not take for %s. Give the filter both spellings",
			value.Quote(c.name), value.Quote(value.Displayed(text)), value.Quote(twin))
	}
}

// twinOf returns a value of the filter that differs from a text only in case or by ".0", unless it has the text itself.
func (f filter) twinOf(text []byte) (twin string) {
	for _, values := range [][]string{f.wanted, f.unwanted} {
		for _, other := range values {
			if other == string(text) {
				return ""
			}
			if value.AreTwins(text, []byte(other)) {
				twin = other
			}
		}
	}
	return twin
}

// respelled returns the filter with each value also as a format spells it.
func (f filter) respelled(canonical func(string) string) filter {
	both := func(values []string) (all []string) {
		for _, text := range values {
			all = append(all, text, canonical(text))
		}
		return all
	}
	return filter{both(f.wanted), both(f.unwanted)}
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
		case j.isLowered && j.column.IsSet:
			j.buffer = value.LowerSet(j.buffer, part)
		case j.isLowered:
			j.buffer = value.Lower(j.buffer, part)
		case j.isID && bytes.ContainsAny(part, ` "`):
			j.buffer = strconv.AppendQuote(j.buffer, string(part))
		default:
			j.buffer = append(j.buffer, part...)
		}
		j.buffer = append(j.buffer, ' ')
	}
	return j.buffer[:len(j.buffer)-1]
}
