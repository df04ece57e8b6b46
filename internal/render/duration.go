package render

import (
	"math/big"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Duration writes a length of time as people say it: in its two largest units, rounded down.
func Duration(seconds *big.Rat) string {
	text, _ := inUnits(seconds, 2)
	return text
}

// DurationOutside is Duration for a time that a bound does not allow. It takes as many units as that needs to show.
func DurationOutside(bound *logic.Bound, seconds *big.Rat) string {
	for units := 2; ; units++ {
		text, said := inUnits(seconds, units)
		if said.Cmp(seconds) == 0 || !bound.Contains(said) {
			return text
		}
	}
}

// inUnits writes a time that is not negative in at most so many units, and returns how much of it that says.
func inUnits(seconds *big.Rat, most int) (text string, said *big.Rat) {
	if seconds.Sign() > 0 && seconds.Cmp(big.NewRat(1, 1)) < 0 {
		return logic.Constant(new(big.Rat).Mul(seconds, big.NewRat(1000, 1))).Name + "ms", seconds
	}
	var parts []string
	rest := new(big.Rat).Set(seconds)
	for _, unit := range []string{"d", "h", "m"} {
		size, _ := logic.ParseQuantity("1" + unit)
		share := new(big.Rat).Quo(rest, size)
		count := new(big.Int).Quo(share.Num(), share.Denom())
		if count.Sign() > 0 && len(parts) < most {
			parts = append(parts, count.String()+unit)
			rest.Sub(rest, size.Mul(size, new(big.Rat).SetInt(count)))
		}
	}
	if len(parts) == 0 || len(parts) < most && rest.Sign() > 0 {
		return strings.Join(append(parts, logic.Constant(rest).Name+"s"), " "), seconds
	}
	return strings.Join(parts, " "), rest.Sub(seconds, rest)
}
