package value

import (
	"math/big"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
)

// dateCount is a number that stands for a date, and does not count from 1970.
type dateCount struct {
	title  string
	unit   *big.Rat // in seconds
	origin time.Time
	// precision is what the times are rounded to: a fraction of a day is rarely an exact number of seconds.
	precision time.Duration
	isUTC     bool
}

// dateCounts has them by their names for the option time-format.
var dateCounts = map[string]*dateCount{
	"days":     {"the serial days of a spreadsheet", big.NewRat(secondsPerDay, 1), midnight(1899, 12, 30), time.Millisecond, false},
	"ticks":    {"the ticks of .NET", big.NewRat(1, 1e7), midnight(1, 1, 1), time.Nanosecond, false},
	"filetime": {"a Windows FILETIME", big.NewRat(1, 1e7), midnight(1601, 1, 1), time.Nanosecond, true},
}

func midnight(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

// isLikely reports whether numbers of these sizes would all be dates from 2000 to 2050.
func (c *dateCount) isLikely(least, greatest float64) bool {
	const earliest, latest = 946_684_800, 2_524_608_000
	unit, _ := c.unit.Float64()
	origin := float64(c.origin.Unix())
	return least <= greatest && origin+least*unit >= earliest && origin+greatest*unit < latest
}

func (c *dateCount) parse(text []byte) (dates.Date, bool) {
	const latest = 253_402_300_800 // the year 10000
	count, err := decimal.Parse(strings.Replace(string(text), ",", ".", 1))
	if err != nil || count.Sign() < 0 {
		return dates.Date{}, false
	}
	steps := count.Mul(count, c.unit)
	steps.Mul(steps, big.NewRat(int64(time.Second/c.precision), 1))
	steps.Add(steps, big.NewRat(1, 2))
	nanos := new(big.Int).Quo(steps.Num(), steps.Denom())
	nanos.Mul(nanos, big.NewInt(int64(c.precision)))
	seconds, nanos := new(big.Int).QuoRem(nanos, big.NewInt(int64(time.Second)), new(big.Int))
	if seconds.Cmp(big.NewInt(latest-c.origin.Unix())) >= 0 {
		return dates.Date{}, false
	}
	t := time.Unix(c.origin.Unix()+seconds.Int64(), nanos.Int64()).UTC()
	return dates.Date{
		Year: t.Year(), Month: int(t.Month()), Day: t.Day(), Hour: t.Hour(), Minute: t.Minute(), Second: t.Second(), Nanos: t.Nanosecond(),
		HasZone: c.isUTC,
	}, true
}
