package read

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
)

// Survey is what the beginning of a log shows without a specification.
type Survey struct {
	Format       string // in words
	Event, Clock string // the columns that the format brings
	HasCases     bool   // of its own

	names  []string
	values map[string][]string // by column; a value for each row that has one
	row    [][2]string
	rows   int
}

var errSurveyed = errors.New("enough rows were seen")

// NewSurvey reads the first rows, with all their columns.
func NewSurvey(ctx context.Context, file File, options Options) (*Survey, error) {
	survey := &Survey{values: map[string][]string{}}
	options.sources, options.filters, options.cases, options.sort = nil, nil, nil, ""
	options.survey = survey
	nothing := logic.NewVocabulary([]string{logic.Unnamed}, nil, logic.NewOrder())
	_, err := Files(ctx, []File{file}, nothing, nil, options, func(int) {})
	if errors.Is(err, errSurveyed) {
		err = nil
	}
	return survey, err
}

// meet notes a value of a row that may yet prove to be none.
func (s *Survey) meet(name string, value []byte) {
	// A specification could not spell a name with a line end.
	if s != nil && name != "" && !strings.ContainsFunc(name, render.IsControl) {
		s.row = append(s.row, [2]string{name, displayed(value[:min(len(value), 200)])})
	}
}

func (s *Survey) beginRow() {
	if s != nil {
		s.row = s.row[:0]
	}
}

func (s *Survey) endRow() error {
	const mostColumns, mostRows = 60, 10_000
	if s == nil {
		return nil
	}
	for _, cell := range s.row {
		name, value := cell[0], cell[1]
		if value == "" || s.values[name] == nil && len(s.names) == mostColumns {
			continue
		}
		if s.values[name] == nil {
			s.names = append(s.names, name)
		}
		s.values[name] = append(s.values[name], value)
	}
	s.rows++
	if s.rows == mostRows {
		return errSurveyed
	}
	return nil
}

// Names returns the columns that have a value, in the order of their first.
func (s *Survey) Names() []string { return slices.Clone(s.names) }

// Values returns those of a column, or of one that is joined.
func (s *Survey) Values(column string) []string {
	first, rest, joined := strings.Cut(column, "+")
	if s.values[column] != nil || !joined {
		return s.values[column]
	}
	values, others := slices.Clone(s.values[first]), s.Values(rest)
	for i := range min(len(values), len(others)) {
		values[i] += " " + others[i]
	}
	return values
}

// TypeOf says whether a column's values are all dates, all numbers, or neither.
func (s *Survey) TypeOf(column string, options Options) logic.Type {
	reader := newSortColumn(column, options)
	for _, value := range s.Values(column) {
		if reader.add([]byte(value), 1) != nil {
			return logic.TextType
		}
	}
	switch {
	case reader.first.Line == 0:
		return logic.TextType
	case reader.dated:
		return logic.TimeType
	}
	return logic.NumberType
}

// findPlainHeader takes the first row that is as wide as most, under the delimiter that makes that widest.
func (t *table) findPlainHeader(s *scanner, candidates []byte) (line int, err error) {
	var header [][]byte
	for _, delimiter := range candidates {
		counts, commonest := map[int]int{}, 0
		preview(s, delimiter, func(fields [][]byte, _ int) bool {
			counts[len(fields)]++
			if counts[len(fields)] >= counts[commonest] {
				commonest = len(fields)
			}
			return true
		})
		preview(s, delimiter, func(fields [][]byte, at int) bool {
			if len(fields) == commonest && commonest > len(header) {
				header, line = slices.Clone(fields), at
				s.setDelimiter(delimiter)
			}
			return len(fields) != commonest
		})
	}
	if header == nil {
		return 0, errNoEvents
	}
	isFamiliar := firstAmong(eventNames, texts(header)) != ""
	if slices.ContainsFunc(header, t.isNoHeading) || !isFamiliar && (len(header) == 1 || recursAsValues(s, header)) {
		return 0, errorAt(line, "this is no header; name the columns with the option `columns`, or describe a plain text log with `pattern`")
	}
	return line, nil
}

// recursAsValues reports whether later rows have a row's words in the same columns, which makes it an event and no header.
func recursAsValues(s *scanner, row [][]byte) bool {
	words, recurring := texts(row), map[int]bool{}
	preview(s, s.delimiter, func(fields [][]byte, _ int) bool {
		later := texts(fields)
		for i := 0; i < min(len(later), len(words)) && !slices.Equal(later, words); i++ {
			if words[i] != "" && later[i] == words[i] {
				recurring[i] = true
			}
		}
		return true
	})
	return 2*len(recurring) >= len(words)
}

// LikeliestEvent returns those of some columns that logs often keep the event in, the likeliest first.
func LikeliestEvent(columns []string) []string { return ranked(eventNames, columns) }

// LikeliestClock is LikeliestEvent for the time.
func LikeliestClock(columns []string) []string { return ranked(timeNames, columns) }

func ranked(likely, columns []string) (found []string) {
	for _, wanted := range likely {
		for _, name := range columns {
			if folded := fold(name); folded == wanted || strings.HasSuffix(folded, "."+wanted) {
				found = append(found, name)
			}
		}
	}
	return found
}

// SameName reports whether an attribute finds a column without a map.
func SameName(attribute, column string) bool { return fold(attribute) == fold(column) }
