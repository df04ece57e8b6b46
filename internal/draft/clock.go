package draft

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/render"
)

// These match names as render.Identifier writes them.
var (
	timeWord = regexp.MustCompile(`time|stamp|date|clock|epoch|(^|_)(ts|at|t|when|utc|created|logged|start|started|end|ended)($|_)`)
	// otherTime is the time of something else than the event, or a length of time.
	otherTime = regexp.MustCompile(`due|deadline|expir|valid|birth|dob|until|planned|schedul|since|monotonic|uptime|timeout|duration|elapsed|taken`)
	datePart  = regexp.MustCompile(`^(year|month|day|date)$`)
)

// guessClock returns nothing if no column looks like one.
func (s *survey) guessClock() string {
	if own := s.format.Clock; own != "" && s.valuesOf(own) != nil {
		return own
	}
	joined := s.joinedClocks()
	likely := slices.Concat(joined, columns.LikelyClocks(s.names))
	flaw := func(column string) int { return s.clockFlaw(column, slices.Contains(likely, column)) }
	candidates := slices.DeleteFunc(slices.Concat(likely, s.names), func(column string) bool { return flaw(column) == isNoClock })
	if len(candidates) == 0 {
		return ""
	}
	return slices.MinFunc(candidates, func(a, b string) int { return flaw(a) - flaw(b) })
}

// joinedClocks returns the ways to put a date before a time of day: from the column of the matching name,
// from the parts of a date, or from the only date.
func (s *survey) joinedClocks() (joined []string) {
	isDate := func(column string) bool { return s.profile(column).HasDay && !s.profile(column).HasTimeOfDay }
	for _, time := range s.names {
		name := render.Identifier(time)
		if profile := s.profile(time); profile.HasDay || otherTime.MatchString(name) || !timeWord.MatchString(name) {
			continue
		}
		var matching, parts, dates []string
		for _, column := range s.names {
			other := render.Identifier(column)
			if other != name && other == strings.Replace(name, "time", "date", 1) {
				matching = append(matching, column)
			}
			if datePart.MatchString(other) {
				parts = append(parts, column)
			}
			if isDate(column) && !otherTime.MatchString(other) {
				dates = append(dates, column)
			}
		}
		if len(dates) > 1 {
			dates = nil
		}
		for _, date := range [][]string{matching, parts, dates} {
			column := strings.Join(append(date, time), "+")
			if date != nil && s.profile(column).Kind == value.AllDates {
				joined = append(joined, column)
			}
		}
	}
	return joined
}

// The reasons against taking a column for the clock, the slightest first.
const (
	isPlainlyTheClock = iota
	lacksAZone
	hasAnotherName
	isOutOfOrder
	lacksAPart
	lacksAPartAndAName
	isNoClock
)

// clockFlaw is strict, as the rows would be sorted by a wrong clock.
func (s *survey) clockFlaw(column string, isLikely bool) int {
	p, name := s.profile(column), render.Identifier(column)
	hasName := isLikely || timeWord.MatchString(name) && !otherTime.MatchString(name)
	isWhole := p.HasDay && p.HasTimeOfDay
	runs := p.IsMostlyOrdered && s.kinds(column) > 1
	switch {
	case p.Kind == value.AnyTexts || !s.isCommon(column):
		return isNoClock
	case p.Kind == value.AllNumbers && !isWhole && (!isLikely || !p.IsMostlyOrdered && !s.hasCases()):
		return isNoClock
	case !hasName && (p.Kind == value.AllNumbers || p.IsHoursAndMinutes || otherTime.MatchString(name) || !runs && !isWhole):
		return isNoClock
	case isWhole && isLikely && p.HasZone && !strings.Contains(column, "."):
		return isPlainlyTheClock
	case isWhole && isLikely:
		return lacksAZone
	case isWhole && p.IsMostlyOrdered && (hasName || runs):
		return hasAnotherName
	case isWhole && hasName:
		return isOutOfOrder
	case isLikely:
		return lacksAPart
	case hasName || runs || s.hasCases():
		return lacksAPartAndAName
	}
	return isNoClock
}

// hasCases reports whether the log is plainly split, so that its clock may start anew.
func (s *survey) hasCases() bool {
	isCase := func(column string) bool { return caseName.MatchString(render.Identifier(column)) }
	return s.format.HasTraces || s.isSplit || slices.ContainsFunc(s.names, isCase)
}
