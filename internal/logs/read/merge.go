package read

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// File is one of the files of a log.
type File struct {
	Name string
	Open func() (io.ReadCloser, error)
}

// FileError says which file of several has a fault.
type FileError struct {
	Name string
	Err  error
}

func (e *FileError) Error() string { return e.Name + ": " + e.Err.Error() }

func (e *FileError) Unwrap() error { return e.Err }

// Files reads files as one log: merged by their clock, or joined in order if there is none.
// Each may have a format of its own.
func Files(
	ctx context.Context,
	files []File,
	vocabulary *logic.Vocabulary,
	rules []*logic.Formula,
	options Options,
	progress func(int),
) (*Log, error) {
	options.oneOfSeveral = len(files) > 1
	m := merger{Log: &Log{texts: &valueTable{}}, caseOf: map[string]int{}}
	for _, file := range files {
		input, err := file.Open()
		if err != nil {
			return nil, &FileError{file.Name, err}
		}
		part, err := Read(ctx, input, vocabulary, rules, options, func(events int) { progress(m.Len() + events) })
		_ = input.Close()
		if errors.Is(err, errNoEvents) && options.oneOfSeveral {
			m.Notes = append(m.Notes, file.Name+" has no events.")
			m.addRemarks(file.Name, cmp.Or(part, &Log{}))
			continue
		}
		if err == nil && !options.oneOfSeveral {
			return part, nil
		}
		if err == nil {
			err = m.add(file.Name, part)
		}
		if err != nil {
			return nil, &FileError{file.Name, err}
		}
	}
	err := m.finish(rules, options)
	return m.Log, err
}

// merger appends logs to each other.
type merger struct {
	*Log
	caseOf map[string]int
}

func (m *merger) add(name string, part *Log) error {
	start := m.Len()
	if start == 0 {
		m.Order, m.EventNames, m.spelled = part.Order, part.EventNames, part.spelled
		m.Flags, m.Values, m.Numbers = map[string]tabular.Bits{}, map[string][]int32{}, map[string]*tabular.Numbers{}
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
	m.crowded = m.crowded || part.crowded
	casesBefore := len(m.Cases)
	m.addCases(name, part)
	continuesATrace := part.Cases == nil || len(m.Cases) < casesBefore+len(part.Cases)
	if continuesATrace && part.span.first.known && part.span.first.isBefore(m.span.last) && m.Backwards.Line == 0 {
		m.Backwards, m.Backwards.File = part.span.opening, name
	}
	if part.span.last.known {
		m.span = part.span
	}
	m.addRemarks(name, part)
	m.files, m.Events = append(m.files, name), append(m.Events, part.Events...)
	return nil
}

func (m *merger) agreesWith(part *Log) error {
	if (m.Cases == nil) != (part.Cases == nil) {
		return errorAt(0, "of this file and %s only one is split into cases; name their column with the option `case`", m.files[0])
	}
	if clock := m.Order.Clock; (m.Numbers[clock] == nil) != (part.Numbers[clock] == nil) {
		return errorAt(0, "of this file and %s only one has the clock %s, so they cannot be merged; name its column with the option `map`",
			m.files[0], quote(clock))
	}
	return nil
}

func (m *merger) addValues(part *Log) {
	renumbered := make([]int32, part.Distinct)
	for number := range renumbered {
		// Each file may have its own code page.
		renumbered[number] = m.texts.number([]byte(displayed(part.texts.text(int32(number)))))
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
			m.Numbers[name] = &tabular.Numbers{Small: slices.Repeat([]int64{tabular.NoNumber}, m.Len())}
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
	for _, c := range part.Cases {
		if part.delimited {
			c.key, c.Name = fmt.Sprint(len(m.files), " ", c.key), c.Name+" in "+name
		}
		index, known := m.caseOf[c.key]
		if !known {
			index, m.caseOf[c.key] = len(m.Cases), len(m.Cases)
			m.Cases = append(m.Cases, Case{Name: c.Name})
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
	for _, position := range part.Untimed {
		m.Untimed = append(m.Untimed, m.Len()+position)
	}
	for _, sighting := range part.Undeclared {
		m.Undeclared = append(m.Undeclared, Sighting{Text: sighting.Text, Line: sighting.Line, File: name})
	}
	if m.Backwards.Line == 0 {
		m.Backwards, m.Backwards.File = part.Backwards, name
	}
	if m.Skipped.Count == 0 {
		m.Skipped.Line, m.Skipped.Reason, m.Skipped.File = part.Skipped.Line, part.Skipped.Reason, name
	}
	m.Skipped.Count += part.Skipped.Count
	for _, sighting := range part.Unreadable {
		m.noteUnreadable(Sighting{Text: sighting.Text, Line: sighting.Line, File: name})
	}
	m.shown = append(m.shown, part.shown...)
}

func (m *merger) finish(rules []*logic.Formula, options Options) error {
	if m.Len() == 0 {
		return errNoEvents
	}
	for _, name := range slices.Sorted(maps.Keys(logic.NamesRead(m.Order, logic.And(rules...)))) {
		if _, isFlag := m.Flags[name]; !slices.Contains(m.shown, name) && (isFlag || m.Order.Level(name) != nil) {
			return errorAt(0, "no file has a column %s; name another with the option `map`", quote(name))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(options.sources)) {
		if name != "event" && slices.Contains(m.EventNames, name) {
			continue
		}
		hasColumn := func(part string) bool { return slices.Contains(m.shown, "="+strings.TrimSpace(part)) }
		source := options.sources[name]
		if !hasColumn(source) && slices.ContainsFunc(strings.Split(source, "+"), func(part string) bool { return !hasColumn(part) }) {
			return errorAt(0, "no file has the column %s, which the option `map` names", quote(source))
		}
	}
	key := m.Numbers[m.Order.Clock]
	if options.sort != "" || key == nil {
		key = m.Numbers[sortKey]
	}
	delete(m.Numbers, sortKey)
	if key != nil {
		m.sortBy(key)
		m.Backwards = Sighting{}
	} else {
		m.Notes = append(m.Notes, "The files are joined in the order given, as there is no clock to merge them by.")
	}
	m.indexTexts(textsIn(logic.And(slices.Concat(rules, options.Optional)...)))
	return m.settleClock()
}
