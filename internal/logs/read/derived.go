package read

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
)

// A derived column has no name, so no file fills it. It is made of others once a row is read.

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
type filter struct {
	column           int
	wanted, unwanted []string
}

func (w *wishes) derive(from ...int) int {
	w.columns = append(w.columns, &column{from: from})
	return len(w.columns) - 1
}

// source wants what the right side of a map names.
func (w *wishes) source(c column, isID bool) int {
	names := strings.Split(c.name, "+")
	if len(names) == 1 || slices.Contains(names, "") {
		return w.want(c)
	}
	j := &join{whole: w.want(column{name: c.name}), isID: isID}
	for _, name := range names {
		j.parts = append(j.parts, w.want(column{name: strings.TrimSpace(name), purpose: c.purpose, option: c.option}))
	}
	j.into = w.derive(j.whole)
	w.columns[j.into].parts, w.columns[j.into].needed = j.parts, c.needed
	w.joins = append(w.joins, j)
	return j.into
}

func (w *wishes) either(first, second int, needed bool) int {
	into := w.derive(first, second)
	w.columns[into].needed = needed
	w.fallbacks = append(w.fallbacks, fallback{into, first, second})
	return into
}

// has reports whether the log has shown a column, or what it is made of.
func (w *wishes) has(index int) bool {
	c := w.columns[index]
	lacks := func(part int) bool { return !w.has(part) }
	return c.found || slices.ContainsFunc(c.from, w.has) || c.parts != nil && !slices.ContainsFunc(c.parts, lacks)
}

// lacking returns the named column to blame if a needed one is not there, or nil.
func (w *wishes) lacking(index int) *column {
	if !w.columns[index].needed || w.has(index) {
		return nil
	}
	c := w.columns[index]
	for c.name == "" {
		candidates := slices.Concat(c.parts, c.from)
		c = w.columns[candidates[slices.IndexFunc(candidates, func(i int) bool { return !w.has(i) })]]
	}
	return c
}

// complete fills in the derived columns that do not depend on the event, and reports whether the row is kept.
func (w *wishes) complete(values [][]byte) bool {
	for _, j := range w.joins {
		values[j.into] = j.of(values)
	}
	for _, f := range w.fallbacks {
		values[f.into] = values[f.second]
		if w.has(f.first) {
			values[f.into] = values[f.first]
		}
	}
	for _, f := range w.filters {
		is := func(text string) bool { return text == string(values[f.column]) || text == displayed(values[f.column]) }
		if f.wanted != nil && !slices.ContainsFunc(f.wanted, is) || slices.ContainsFunc(f.unwanted, is) {
			return false
		}
	}
	return true
}

// of returns nothing if a part is missing.
func (j *join) of(values [][]byte) []byte {
	if len(values[j.whole]) > 0 {
		return values[j.whole]
	}
	j.buffer = j.buffer[:0]
	for _, column := range j.parts {
		part := values[column]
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

func (w *wishes) choose(event int32, values [][]byte) {
	for _, c := range w.choices {
		column, isOwn := c.byEvent[event]
		if !isOwn {
			column = c.otherwise
		}
		values[c.into] = values[column]
	}
}
