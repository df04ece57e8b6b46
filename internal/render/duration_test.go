package render

import (
	"math/big"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
)

func TestDurationsReadAsPeopleSayThem(t *testing.T) {
	for seconds, want := range map[string]string{
		"0": "0s", "0.25": "250ms", "1.5": "1.5s", "59": "59s", "60": "1m", "61.5": "1m 1.5s", "3600": "1h", "3601": "1h 1s",
		"5401": "1h 30m", "86400": "1d", "178572": "2d 1h",
	} {
		value, _ := logic.ParseQuantity(seconds)
		if got := Duration(value); got != want {
			t.Errorf("%s s reads %q, not %q", seconds, got, want)
		}
	}
}

func TestATimePastABoundNeverReadsAsWithinIt(t *testing.T) {
	bound := &logic.Bound{High: logic.Whole(5400)}
	for seconds, want := range map[int64]string{5401: "1h 30m 1s", 5461: "1h 31m"} {
		if got := DurationOutside(bound, big.NewRat(seconds, 1)); got != want {
			t.Errorf("%d s reads %q, not %q", seconds, got, want)
		}
	}
}
