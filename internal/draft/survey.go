package draft

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/prose"
)

const (
	// surveyedRecords are enough to show most events, and take a moment to read.
	surveyedRecords = 10_000
	// mostColumns and mostSets keep a draft short enough to read.
	mostColumns, mostSets = 60, 30
)

var noVocabulary = logic.NewVocabulary([]string{logic.Unnamed}, nil, logic.NewOrder())

// survey is what the beginning of a log shows without a specification.
type survey struct {
	format   *format.Format
	options  value.Options
	names    []string // of the columns that have a value, in the order of their first
	sets     []string // those that have several values, which are not among the names
	records  int
	isSplit  bool // by an option
	profiles map[string]value.Profile
	distinct map[string]int
	values   map[string][]string // by column; a value for each record that has one
}

// newSurvey reads the first records, with all their columns.
func newSurvey(ctx context.Context, file eventlog.File, options mapping.Options) (*survey, error) {
	s := &survey{options: options.Values, values: map[string][]string{}, profiles: map[string]value.Profile{}, distinct: map[string]int{}}
	s.isSplit = len(options.CaseColumns()) > 0 || options.Format.Separator != nil
	source, err := file.Open()
	if err == nil {
		err = s.read(ctx, source, options.ForSurvey())
		_ = source.Close()
	}
	if err != nil {
		return nil, &fault.FileError{Name: file.Name, Err: err}
	}
	s.setSetsApart()
	return s, nil
}

// setSetsApart also takes a column for one of sets if its cells are lists.
func (s *survey) setSetsApart() {
	for _, name := range s.names {
		if !slices.Contains(s.sets, name) && value.LooksLikeLists(s.values[name], format.LongestSample) {
			s.sets = append(s.sets, name)
		}
	}
	s.names = slices.DeleteFunc(s.names, func(name string) bool { return slices.Contains(s.sets, name) })
}

func (s *survey) read(ctx context.Context, source io.Reader, options mapping.Options) error {
	events, err := mapping.Open(ctx, source, noVocabulary, nil, options)
	if err != nil {
		return err
	}
	defer events.Close()
	s.format = events.Format
	for count := range surveyedRecords {
		event, err := events.Read()
		switch {
		case errors.Is(err, io.EOF) && count == 0:
			return events.WhyEmpty()
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		s.records++
		for _, field := range event.Fields {
			s.add(field)
		}
	}
	return nil
}

func (s *survey) add(field format.Field) {
	// A specification could not spell a name with a line end.
	if field.Value == "" && !field.IsSet || field.Name == "" || strings.ContainsFunc(field.Name, prose.IsControl) {
		return
	}
	if field.IsSet {
		if len(s.sets) < mostSets && !slices.Contains(s.sets, field.Name) {
			s.sets = append(s.sets, field.Name)
		}
		return
	}
	isNew := s.values[field.Name] == nil
	if isNew && len(s.names) == mostColumns {
		return
	}
	if isNew {
		s.names = append(s.names, field.Name)
	}
	s.values[field.Name] = append(s.values[field.Name], field.Value)
}

// valuesOf returns those of a column, or of one that is made of others.
func (s *survey) valuesOf(column string) []string {
	parts, isLowered := mapping.PartsOf(column)
	if s.values[column] != nil || parts == nil {
		return s.values[column]
	}
	values := slices.Clone(s.valuesOf(parts[0]))
	for _, part := range parts[1:] {
		others := s.valuesOf(part)
		values = values[:min(len(values), len(others))]
		for i := range values {
			values[i] += " " + others[i]
		}
	}
	for i := 0; isLowered && i < len(values); i++ {
		values[i] = strings.ToLower(values[i])
	}
	return values
}

// isCommon reports whether most records have a column.
func (s *survey) isCommon(column string) bool { return 2*len(s.valuesOf(column)) > s.records }

// kinds returns how many different values a column has.
func (s *survey) kinds(column string) int {
	if _, isKnown := s.distinct[column]; !isKnown {
		s.distinct[column] = len(slices.Compact(slices.Sorted(slices.Values(s.valuesOf(column)))))
	}
	return s.distinct[column]
}

// typeOf says whether a column's values are all dates, all numbers, or neither.
func (s *survey) typeOf(column string) logic.Type {
	types := [...]logic.Type{value.AnyTexts: logic.TextType, value.AllNumbers: logic.NumberType, value.AllDates: logic.TimeType}
	return types[s.profile(column).Kind]
}

func (s *survey) profile(column string) value.Profile {
	if _, isKnown := s.profiles[column]; !isKnown {
		s.profiles[column] = value.ProfileOf(s.valuesOf(column), s.options)
	}
	return s.profiles[column]
}
