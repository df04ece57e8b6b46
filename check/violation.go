package check

import (
	"fmt"
	"math/big"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// The statuses of a [Violation]. Only [Monitor.Tick] leads to the last two.
const (
	Breach    = "breach"    // no later event can mend it
	Open      = "open"      // the stream or the case has ended first
	Overdue   = "overdue"   // its deadline has passed; later events make it a breach, or withdraw it
	Withdrawn = "withdrawn" // it was overdue, but what it waited for was in time
)

// Violation is news about the obligation that one event has started.
type Violation struct {
	Property string // the name of the property or the assumption
	Status   string
	// These are of the event that started it. Position counts the calls of [Monitor.Observe], from 1.
	Event    string // empty for one that is not declared
	Position int
	Time     time.Time // zero if the rules have no clock
	Case     string
	// Data has its attributes, as in `fltl eval --json`: each value is a string, or for a set a sorted []string, and times are seconds.
	Data map[string]any
	// CertainAt is the position of the event that made it a breach, or 0.
	CertainAt   int
	Explanation string
}

// String returns one line, for a log or a test.
func (v Violation) String() string {
	inCase := ""
	if v.Case != "" {
		inCase = fmt.Sprintf(" in case %q", v.Case)
	}
	return fmt.Sprintf("%s: %s%s: %s", v.Property, v.Status, inCase, v.Explanation)
}

func (m *Monitor) violationOf(f live.Finding) Violation {
	layout := m.live.Layout
	position := layout.Position(f.Trigger)
	v := Violation{
		Property: m.rules.names[f.Rule], Status: string(f.Status), Event: position.Event, Position: f.Trigger.Line, Case: f.Trigger.Case.Name,
		Data: logic.Plain(layout.Order, position.Data),
	}
	v.Explanation = audit.DescribeLive(layout, f, positionOf)
	if layout.Order.Clock != "" {
		v.Time = timeOf(f.Trigger.Time)
	}
	if f.Certain != nil {
		v.CertainAt = f.Certain.Line
	}
	return v
}

func positionOf(e *live.Event) string { return fmt.Sprint("position ", e.Line) }

func timeOf(seconds decimal.Number) time.Time {
	billion := big.NewInt(int64(time.Second))
	nanos := new(big.Int).Mul(seconds.Rat().Num(), billion)
	whole, rest := new(big.Int).DivMod(nanos.Div(nanos, seconds.Rat().Denom()), billion, new(big.Int))
	return time.Unix(whole.Int64(), rest.Int64()).UTC()
}
