package sentence

import (
	"math/big"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

var unitNames = map[string]string{"ms": "millisecond", "s": "second", "m": "minute", "h": "hour", "d": "day"}

// quantity words a number in the unit that it was written in, or else in the usual one.
func quantity(number *logic.Formula, usualUnit string) string {
	digits := strings.TrimRight(number.Name, "mshd")
	unit := number.Name[len(digits):]
	if unit == "" {
		unit = usualUnit
	}
	if unit == "" {
		return digits
	}
	return digits + " " + unitNames[unit] + either(digits == "1", "", "s")
}

func span(b *logic.Bound) string {
	switch {
	case b.Low != nil && b.High != nil:
		return "between " + quantity(b.Low, "s") + " and " + quantity(b.High, "s")
	case b.High != nil:
		return either(b.HighOpen, "less than ", "at most ") + quantity(b.High, "s")
	}
	return either(b.LowOpen, "more than ", "at least ") + quantity(b.Low, "s")
}

func mayBePresent(b *logic.Bound) bool { return b == nil || b.Contains(new(big.Rat)) }

// boundOf words an operator's bound, after a space; nothing if it has none.
func boundOf(f *logic.Formula) string {
	switch {
	case f.Bound == nil:
		return ""
	case f.Op.Row().Looks == logic.Past:
		return " " + span(f.Bound) + " earlier"
	case f.Bound.Low == nil && !f.Bound.HighOpen:
		return " within " + quantity(f.Bound.High, "s")
	}
	return " " + span(f.Bound) + " later"
}

// rangeOf words the events that an operator looks at.
func (v view) rangeOf(f *logic.Formula) string {
	switch {
	case v.atStart:
		return ""
	case f.Bound == nil:
		return v.pointing(either(f.Op.Row().Looks == logic.Past, "up to this one", "from this one on"))
	case f.Op.Row().Looks == logic.Past:
		return v.pointing("up to this one and") + boundOf(f)
	}
	return v.pointing("from this one on and") + boundOf(f)
}

// verbOf words that an operator finds an event, which may be known to be another than the present one.
func verbOf(f *logic.Formula, isAnother bool) string {
	isPast := f.Op.Row().Looks == logic.Past
	switch {
	case f.Bound != nil && (isAnother || !mayBePresent(f.Bound)):
		return either(isPast, "came", "follows") + boundOf(f)
	case f.Bound != nil:
		return either(isPast, "happened", "happens") + " at this event or" + boundOf(f)
	case isAnother:
		return either(isPast, "came before", "follows")
	}
	return either(isPast, "happened at this event or earlier", "happens at this event or later")
}
