// Package columns says which columns of a log are wanted, and finds them under the names that a file gives them.
// It is all that a format knows of a specification.
package columns

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/value"
)

// Column is something that a format looks for in a file: a column, a key, or a path of keys.
// A derived column has no name, so no file fills it. It is made of others once a record is read.
type Column struct {
	Name      string
	Needed    bool
	Found     bool   // the format has seen it in the file
	IsHole    bool   // a template fills it, so the file need not
	MayBeHole bool   // the log has templates, so one could
	IsSet     bool   // it may have several values, which a format hands over as a JSON array
	Purpose   string // the event, attribute or flag that it is read for; empty for an option's
	Option    string // that can name another
	// A derived column is there if any of some others is, or all of some.
	AnyOf, AllOf []int

	folded string
}

// Elements follows the key of an array in a path.
const Elements = "[]"

// ReadAsSet is the advice for a column with several values.
const ReadAsSet = "read it into an attribute of the type `set`"

// None stands for no column.
const None = -1

// Set is the wanted columns. A record has a value for each, at the column's index.
type Set struct {
	All   []*Column
	Event int // or None
	// Time is for the column that is plainly the time, whether or not a rule reads it. It has no name until one has shown.
	Time  int
	Flags []int
	// IsEvent reports whether a word stands for a declared event, which tells a row from a header.
	IsEvent func(word []byte) bool
	// KnowsMessage, if there are templates, reports whether one of them plainly fits a text.
	KnowsMessage func(text []byte) bool
}

// IsMessage reports whether a text is plainly the message of an event.
func (s *Set) IsMessage(text []byte) bool { return s.KnowsMessage != nil && s.KnowsMessage(text) }

// Want returns the index of a column, which it adds unless one of that name is wanted already.
func (s *Set) Want(c Column) int {
	index := slices.IndexFunc(s.All, func(other *Column) bool { return other.Name == c.Name })
	if index < 0 {
		c.folded = Fold(c.Name)
		s.All = append(s.All, &c)
		return len(s.All) - 1
	}
	known := s.All[index]
	known.Option = cmp.Or(known.Option, c.Option)
	known.Needed = known.Needed || c.Needed
	return index
}

// Derive adds a derived column, and returns its index.
func (s *Set) Derive(c Column) int {
	s.All = append(s.All, &c)
	return len(s.All) - 1
}

// MarkAsSet sets IsSet for a column, and for those that it is made of.
func (s *Set) MarkAsSet(index int) {
	c := s.All[index]
	c.IsSet = true
	for _, source := range slices.Concat(c.AnyOf, c.AllOf) {
		s.MarkAsSet(source)
	}
}

// Has reports whether the file has shown a column, or what it is made of.
func (s *Set) Has(index int) bool {
	c := s.All[index]
	return c.Found || c.IsHole || slices.ContainsFunc(c.AnyOf, s.Has) || c.AllOf != nil && !slices.ContainsFunc(c.AllOf, s.lacks)
}

func (s *Set) lacks(index int) bool { return !s.Has(index) }

// Origins returns the names of the columns in the file that one is read from.
func (s *Set) Origins(index int) (names []string) {
	c := s.All[index]
	if c.Name != "" {
		return []string{c.Name}
	}
	if first := slices.IndexFunc(c.AnyOf, s.Has); first >= 0 {
		return s.Origins(c.AnyOf[first])
	}
	for _, part := range c.AllOf {
		names = append(names, s.Origins(part)...)
	}
	return names
}

// Sources returns the names of all columns that one may be read from.
func (s *Set) Sources(index int) (names []string) {
	c := s.All[index]
	if c.Name != "" {
		return []string{c.Name}
	}
	for _, source := range slices.Concat(c.AnyOf, c.AllOf) {
		names = append(names, s.Sources(source)...)
	}
	return names
}

// Lacking returns the named column to blame if a needed one is not there, or nil.
func (s *Set) Lacking(index int) *Column {
	c := s.All[index]
	if !c.Needed || s.Has(index) {
		return nil
	}
	for c.Name == "" {
		sources := slices.Concat(c.AllOf, c.AnyOf)
		c = s.All[sources[slices.IndexFunc(sources, s.lacks)]]
	}
	return c
}

// FirstLacking is Lacking for the first needed column that is not there.
func (s *Set) FirstLacking() *Column {
	for index := range s.All {
		if c := s.Lacking(index); c != nil {
			return c
		}
	}
	return nil
}

// OfferTime makes the likeliest of some names that of the time, unless one was taken before.
func (s *Set) OfferTime(names ...string) {
	if c := s.All[s.Time]; c.Name == "" {
		c.Name = firstNamed(timeNames, names)
		c.folded = Fold(c.Name)
	}
}

// Matches reports whether a name in a file is a column's, exactly or as people vary it.
func (s *Set) Matches(c *Column, name []byte) bool {
	if c.Name == string(name) {
		return c.Name != ""
	}
	if key, isArray := bytes.CutSuffix(name, []byte(Elements)); isArray && c.IsSet {
		return s.Matches(c, key)
	}
	// An option may name the column of an attribute, however that is spelled.
	isAnothers := c.Purpose != "" && slices.ContainsFunc(s.All, func(other *Column) bool {
		return other.Name == string(name) && other.Purpose != ""
	})
	return c.isNamedBy(name) && !isAnothers
}

// CountNamed says how many columns a row names, and how many needed ones it does not.
func (s *Set) CountNamed(fields [][]byte) (named, missing int) {
	var isNamed func(index int) bool
	isNamed = func(index int) bool {
		c := s.All[index]
		names := func(field []byte) bool { return c.isNamedBy(field) || c.PathInside(string(field)) != "" }
		return slices.ContainsFunc(fields, names) || slices.ContainsFunc(slices.Concat(c.AnyOf, c.AllOf), isNamed)
	}
	for index, c := range s.All {
		if isNamed(index) {
			named++
		} else if c.Needed && !s.Has(index) {
			missing++
		}
	}
	return named, missing
}

// longestName saves trying every code page on a field that is plainly data.
const longestName = 999

func (c *Column) isNamedBy(name []byte) bool {
	isReading := func(reading string) bool { return Fold(reading) == c.folded }
	return c.Name != "" && len(name) <= longestName && slices.ContainsFunc(value.Readings(name), isReading)
}

// IsBelow reports whether a column's path leads through a key, however that is spelled.
func (c *Column) IsBelow(key string) bool { return strings.HasPrefix(c.folded, Fold(key)+".") }

// PathInside returns the rest of a column's path behind the exact name of a field, or nothing.
func (c *Column) PathInside(field string) string {
	if c.IsSet && strings.HasPrefix(c.Name, field+Elements) {
		return c.Name[len(field):]
	}
	path, inside := strings.CutPrefix(c.Name, field+".")
	if !inside {
		return ""
	}
	return path
}

// EventIn returns the word for the event among a record's values, also if that column is derived.
func (s *Set) EventIn(values [][]byte) []byte {
	if s.Event == None {
		return nil
	}
	return s.wordIn(values, s.Event)
}

func (s *Set) wordIn(values [][]byte, index int) (word []byte) {
	c := s.All[index]
	if c.Name != "" {
		return values[index]
	}
	if first := slices.IndexFunc(c.AnyOf, s.Has); first >= 0 {
		word = s.wordIn(values, c.AnyOf[first])
	}
	if len(word) > 0 {
		return word
	}
	var parts [][]byte
	for _, part := range c.AllOf {
		text := s.wordIn(values, part)
		if len(text) == 0 {
			return nil
		}
		parts = append(parts, text)
	}
	return bytes.Join(parts, []byte(" "))
}
