package eventlog

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// merger appends logs to each other.
type merger struct {
	*Log
	caseOf  map[string]int
	unread  value.TimeSpan // of the last file that has such
	ofNames *fault.Doubt   // stands if no time shows the order of the files
}

func (m *merger) add(p *part) error {
	name, part, start := p.name, p.Log, m.Len()
	if start == 0 {
		m.Order, m.EventNames, m.spellings = part.Order, part.EventNames, part.spellings
		m.Flags, m.Values, m.Numbers = map[string]tabular.Bits{}, map[string][]int32{}, map[string]*decimal.Column{}
	} else if err := m.agreesWith(part); err != nil {
		return err
	}
	m.addValues(part)
	m.addNumbers(part)
	for flag, bits := range part.Flags {
		all := m.Flags[flag]
		for i := range part.Len() {
			all = all.Append(start+i, bits.At(i))
		}
		m.Flags[flag] = all
	}
	for i := range part.Len() {
		m.addLine(start+i, part.Line(i))
		m.ordinals = append(m.ordinals, part.ordinal(i))
	}
	m.fileOf = append(m.fileOf, slices.Repeat([]int32{int32(len(m.files))}, part.Len())...)
	m.sharesLines = m.sharesLines || part.sharesLines
	m.HasNoYear = m.HasNoYear || part.HasNoYear
	if part.spans != nil || m.spans != nil {
		m.spans = append(m.spans, make([]format.Span, start+part.Len()-len(m.spans))...)
		copy(m.spans[start:], part.spans)
	}
	if part.canonical != nil {
		m.canonical = part.canonical
	}
	casesBefore := len(m.Cases)
	m.addCases(name, part)
	continuesATrace := part.Cases == nil || len(m.Cases) < casesBefore+len(part.Cases)
	if continuesATrace && p.unread.BeginsBeforeEndOf(m.unread) && m.Backwards.Line == 0 {
		m.Backwards = Backwards{Occurrence: p.unread.Opening}
		m.Backwards.File = name
	}
	if p.unread.IsKnown() {
		m.unread = p.unread
	}
	m.addRemarks(name, part)
	m.files, m.Events = append(m.files, name), append(m.Events, part.Events...)
	return nil
}

func (m *merger) agreesWith(part *Log) error {
	if (m.Cases == nil) != (part.Cases == nil) {
		return fault.At(0, "of this file and %s only one is split into cases; name their column with the option `case`", m.files[0])
	}
	if clock := m.Order.Clock; (m.Numbers[clock] == nil) != (part.Numbers[clock] == nil) {
		return fault.At(0, "of this file and %s only one has the clock %s, so they cannot be merged; name its column with the option `map`",
			m.files[0], value.Quote(clock))
	}
	return nil
}

func (m *merger) addValues(part *Log) {
	renumbered := make([]int32, part.Distinct)
	for number := range renumbered {
		// Each file may have its own code page.
		renumbered[number] = m.texts.Number([]byte(value.Displayed(part.texts.Text(int32(number)))))
	}
	for attribute, column := range part.Values {
		for i, number := range column {
			if number != tabular.Missing {
				column[i] = renumbered[number]
			}
		}
		m.Values[attribute] = append(m.Values[attribute], column...)
	}
}

func (m *merger) addNumbers(part *Log) {
	for name := range part.Numbers {
		if m.Numbers[name] == nil {
			m.Numbers[name] = &decimal.Column{Small: slices.Repeat([]int64{decimal.Missing}, m.Len())}
		}
	}
	for name, all := range m.Numbers {
		own := part.Numbers[name]
		for i := range part.Len() {
			switch {
			case own == nil || !own.Has(i):
				all.AppendExact((*big.Rat)(nil))
			case own.Large == nil:
				all.Append(own.Small[i], own.Places)
			default:
				all.AppendExact(own.At(i))
			}
		}
	}
}

// addCases joins those with the same values. A trace that its file delimits ends with that file.
func (m *merger) addCases(name string, part *Log) {
	for i, c := range part.Cases {
		key := part.origins[i].Key()
		if part.origins[i].IsDelimited() {
			key = fmt.Sprint(len(m.files), " ", key)
			c.Name += " in " + name
		}
		index, known := m.caseOf[key]
		if !known {
			index = len(m.Cases)
			m.caseOf[key] = index
			m.Cases, m.origins = append(m.Cases, Case{Name: c.Name}), append(m.origins, part.origins[i])
		}
		for _, position := range c.Positions {
			m.Cases[index].Positions = append(m.Cases[index].Positions, m.Len()+position)
		}
	}
}

func (m *merger) addRemarks(name string, part *Log) {
	for _, note := range part.Notes {
		m.Notes = append(m.Notes, name+": "+note)
	}
	if part.Usage != nil {
		m.Usage.Add(part.Usage, name)
	}
	for _, doubt := range part.Doubts {
		doubt.File = name
		m.Doubts = append(m.Doubts, doubt)
	}
	for _, position := range part.Untimed {
		m.Untimed = append(m.Untimed, m.Len()+position)
	}
	for _, occurrence := range part.Undeclared {
		m.Undeclared = append(m.Undeclared, fault.Occurrence{Text: occurrence.Text, Line: occurrence.Line, File: name})
	}
	if m.Backwards.Line == 0 {
		m.Backwards, m.Backwards.File = part.Backwards, name
	}
	if m.Skipped.Count == 0 {
		m.Skipped.Line, m.Skipped.Reason, m.Skipped.File = part.Skipped.Line, part.Skipped.Reason, name
	}
	m.Skipped.Count += part.Skipped.Count
	for _, occurrence := range part.Unreadable {
		m.noteUnreadable(fault.Occurrence{Text: occurrence.Text, Line: occurrence.Line, File: name})
	}
	m.shown = append(m.shown, part.shown...)
}

func (m *merger) finish(rules []*logic.Formula, options mapping.Options) error {
	if err := m.checkColumns(rules, options); err != nil {
		return err
	}
	var columns []*decimal.Column
	for _, name := range mergeKeys(m.Log, len(options.Sort)) {
		columns = append(columns, m.Numbers[name])
	}
	if columns == nil {
		m.Notes = append(m.Notes, "The files are joined in the order given, as there is no clock to merge them by.")
		isEachItsOwn := len(m.origins) > 0 && m.origins[0].IsDelimited()
		if m.ofNames != nil && !m.unread.IsKnown() && !isEachItsOwn {
			m.Doubts = append(m.Doubts, *m.ofNames)
		}
		return nil
	}
	if repeat := m.repeatedRows(identity(m.Len()), columns[0]); repeat != nil {
		m.Doubts = append(m.Doubts, *repeat)
	}
	m.Backwards = Backwards{}
	if order := m.sorted(identity(m.Len()), newSortKeys(columns)); !slices.IsSorted(order) {
		m.rearrange(order)
	}
	return m.settleClock(nil)
}

// mergeKeys returns the names of the numbers that order the rows of several files: those of the option `sort`, or else the clock.
func mergeKeys(l *Log, sortKeys int) (names []string) {
	for rank := range sortKeys {
		names = append(names, mapping.SortKey(rank))
	}
	for _, name := range []string{l.Order.Clock, mapping.SortKey(0)} {
		if names == nil && l.Numbers[name] != nil {
			names = []string{name}
		}
	}
	return names
}

// checkColumns reports a column that is needed or mapped, and that no file has.
func (m *merger) checkColumns(rules []*logic.Formula, options mapping.Options) error {
	for _, name := range slices.Sorted(maps.Keys(logic.NamesRead(m.Order, logic.And(rules...)))) {
		if _, isFlag := m.Flags[name]; !slices.Contains(m.shown, name) && (isFlag || m.Order.Level(name) != nil) {
			return fault.At(0, "no file has a column %s; name another with the option `map`", value.Quote(name))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(options.Sources())) {
		if name != "event" && slices.Contains(m.EventNames, name) {
			continue
		}
		hasColumn := func(part string) bool { return slices.Contains(m.shown, "="+strings.TrimSpace(part)) }
		source := options.Sources()[name]
		if !hasColumn(source) && slices.ContainsFunc(mapping.ColumnsOf(source), func(part string) bool { return !hasColumn(part) }) {
			return fault.At(0, "no file has the column %s, which the option `map` names", value.Quote(source))
		}
	}
	return nil
}
