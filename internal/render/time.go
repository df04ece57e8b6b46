package render

import (
	"math/big"
	"time"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Time writes seconds as a date in UTC if they plainly count from 1970.
func Time(seconds *big.Rat) string {
	const earliest, latest = 3e8, 9e9 // 1979 and 2255
	if rough, _ := seconds.Float64(); rough < earliest || rough > latest {
		return logic.Constant(seconds).Name
	}
	nanos := new(big.Int).Mul(seconds.Num(), big.NewInt(1e9))
	nanos.Quo(nanos, seconds.Denom())
	return time.Unix(0, nanos.Int64()).UTC().Format("2006-01-02 15:04:05.999999999Z")
}
