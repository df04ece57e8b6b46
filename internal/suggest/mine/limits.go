package mine

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// limitsOf returns a round limit that all values keep. If a few lie far above the rest, it also returns one that only those break.
// The values must be sorted, and not negative.
func limitsOf(values []float64, mostOutliers int, round func(float64) float64) []float64 {
	const gap = 2 // times the limit of the rest: the tail of a smooth distribution has no such gap
	limits := []float64{round(withMargin(values))}
	for outliers := min(mostOutliers, len(values)-1); outliers > 0; outliers-- {
		rest := values[:len(values)-outliers]
		if values[len(rest)] > gap*round(withMargin(rest)) {
			return append(limits, round(withMargin(rest)))
		}
	}
	return limits
}

// withMargin raises the largest value by more if the values have a long tail, or are few.
func withMargin(sorted []float64) float64 {
	const least, most, few = 1.5, 5, 100
	largest, usual := sorted[len(sorted)-1], sorted[len(sorted)*9/10]
	if largest == 0 {
		return 0
	}
	factor := min(most, max(least, math.Sqrt(largest/usual)))
	if len(sorted) < few {
		factor *= least
	}
	return largest * factor
}

// roundNumber returns the next of 1, 2, 3 and 5 times a power of ten, and at least 1.
func roundNumber(value float64) float64 {
	for power := 1.0; ; power *= 10 {
		for _, digit := range []float64{1, 2, 3, 5} {
			if digit*power >= value {
				return digit * power
			}
		}
	}
}

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
)

var roundTimes = []float64{
	1, 2, 3, 5, 10, 15, 20, 30,
	minute, 2 * minute, 3 * minute, 5 * minute, 10 * minute, 15 * minute, 20 * minute, 30 * minute,
	hour, 2 * hour, 3 * hour, 4 * hour, 6 * hour, 8 * hour, 12 * hour,
	day, 2 * day, 3 * day, 4 * day, 5 * day, 7 * day, 10 * day, 14 * day, 21 * day, 30 * day, 60 * day, 90 * day, 180 * day, 365 * day,
}

// roundTime allows for the clock's tick, by which the same time may be measured longer.
func (t *table) roundTime(seconds float64) float64 {
	seconds += t.tick
	if index, _ := slices.BinarySearch(roundTimes, seconds); index < len(roundTimes) {
		return roundTimes[index]
	}
	return roundNumber(seconds/day) * day
}

// duration writes a round time with its unit.
func duration(seconds float64) *logic.Formula {
	written := figure(seconds) + "s"
	for _, unit := range []struct {
		seconds float64
		letter  rune
	}{{minute, 'm'}, {hour, 'h'}, {day, 'd'}} {
		if math.Mod(seconds, unit.seconds) == 0 {
			written = fmt.Sprintf("%s%c", figure(seconds/unit.seconds), unit.letter)
		}
	}
	return logic.Number(written, number(seconds).Number)
}

func number(round float64) *logic.Formula {
	exact, _ := new(big.Rat).SetString(figure(round))
	return logic.Constant(exact)
}

// figure keeps two digits, as many as a round figure has but for days in a year, and so drops the error of a float.
func figure(round float64) string {
	const exactBelow = 1e15
	if round < exactBelow {
		return strconv.FormatFloat(round, 'f', -1, 64)
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(round, 'e', 1, 64))
	return exact.FloatString(0)
}
