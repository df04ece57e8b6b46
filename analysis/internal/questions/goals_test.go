package questions

import (
	"context"
	"testing"
	"time"
)

func TestATimeoutNamesTheTimeThatWasSpent(t *testing.T) {
	for elapsed, want := range map[time.Duration]string{2500 * time.Millisecond: "2.5 s", 10400 * time.Millisecond: "10 s"} {
		got := explainUndecided(&outcome{err: context.DeadlineExceeded, elapsed: elapsed, allowed: 10 * time.Second})
		if got != "the solver ran out of time after "+want {
			t.Errorf("%v: %s", elapsed, got)
		}
	}
}
