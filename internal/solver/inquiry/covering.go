package inquiry

import (
	"context"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/shorten"
)

// CoveringTrace returns a trace of a whole specification that has every event that it can, and then fires every
// trigger that it can. It is nil if no trace was found.
func (a *Asker) CoveringTrace(properties []*logic.Formula) (trace logic.Trace) {
	background := slices.Concat(a.Assumptions, properties)
	wants := []*logic.Formula{logic.True}
	for _, event := range a.Vocabulary.Events {
		if event != logic.Unnamed {
			wants = append(wants, logic.Eventually(logic.Event(event)))
		}
	}
	for _, property := range properties {
		for _, trigger := range logic.Triggers(property) {
			wants = append(wants, trigger.Fires())
		}
	}
	// Half of the time is kept for shortening, and no one event or trigger may take much of the rest.
	covering := *a
	const timeoutDivisor = 4
	covering.Timeout /= timeoutDivisor
	var cancel func()
	covering.Context, cancel = halfOf(a.Context)
	defer cancel()
	var granted []*logic.Formula
	for _, want := range wants {
		if trace == nil || !a.holdsOn(trace, want) {
			if covering.decide(logic.And(append(slices.Clip(granted), want)...), background) != solver.Sat {
				continue
			}
			trace = covering.found()
		}
		granted = append(granted, want)
	}
	if trace == nil {
		return nil
	}
	return shorten.Model(a.Context, a.Vocabulary.Order, trace, logic.And(slices.Concat(granted, background)...))
}

func (a *Asker) holdsOn(trace logic.Trace, f *logic.Formula) bool {
	holds, _ := logic.Satisfies(a.Context, a.Vocabulary.Order, trace, f)
	return holds
}

func halfOf(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Until(deadline)/2)
}
