package value

import (
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/value/dates"
)

// Kind is what all the values of a column are.
type Kind uint8

// The kinds.
const (
	AnyTexts Kind = iota
	AllNumbers
	AllDates
)

// Profile is what some values of one column show about it.
type Profile struct {
	Kind                 Kind
	HasDay, HasTimeOfDay bool // a number has both if its size is that of a time since 1970
	IsHoursAndMinutes    bool // and nothing else, as many things are that are no time
	HasZone              bool
	IsMostlyOrdered      bool // in either direction
}

// ProfileOf looks at some values of one column.
func ProfileOf(values []string, options Options) (p Profile) {
	options.MayNotFit = true
	reader := newTimeReader("", options)
	var order TimeOrder
	for i, text := range values {
		if reader.Add([]byte(text), 1, false) != nil {
			return p
		}
		order.See([]byte(text), 0, i+1)
	}
	p.IsMostlyOrdered = order.isMostlyOrdered()
	switch {
	case reader.first.Line == 0:
	case reader.dates != nil:
		p.Kind, p.HasDay = AllDates, reader.dates.form != dates.TimeOfDay
		p.HasZone = reader.dates.ZonedLine > 0
		p.HasTimeOfDay = reader.dates.HasTimeOfDay || p.HasZone || !p.HasDay
		p.IsHoursAndMinutes = !p.HasDay && !slices.ContainsFunc(values, func(text string) bool { return len(text) > len("10:00") })
	default:
		least, greatest := extremeSizes(reader.values)
		unit := math.Pow10(digitsPerUnit * unitOf(greatest))
		p.Kind, p.HasDay = AllNumbers, least <= greatest && least/unit >= earliestLikely && greatest/unit <= latestLikely
		p.HasTimeOfDay, p.HasZone = p.HasDay, p.HasDay
	}
	return p
}
