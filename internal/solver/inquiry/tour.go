package inquiry

import (
	"context"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// Tour returns a trace of a whole specification that has every event that it can, and then fires every
// trigger that it can. It is nil if no trace was found.
func (a *Asker) Tour(properties []*logic.Formula) (trace logic.Trace) {
	background := slices.Concat(a.Assumptions, properties)
	wishes := []*logic.Formula{logic.True}
	for _, event := range a.Vocabulary.Events {
		if event != logic.Unnamed {
			wishes = append(wishes, logic.Eventually(logic.Event(event)))
		}
	}
	for _, property := range properties {
		for _, trigger := range logic.Triggers(property) {
			wishes = append(wishes, trigger.Fires())
		}
	}
	// Half of the time is kept for shortening, and no one wish may take much of the rest.
	wishing := *a
	wishing.Patience /= 4
	var cancel func()
	wishing.Context, cancel = halfOf(a.Context)
	defer cancel()
	var granted []*logic.Formula
	for _, wish := range wishes {
		if trace == nil || !a.holdsOn(trace, wish) {
			if wishing.decide(logic.And(append(slices.Clip(granted), wish)...), background) != solver.Sat {
				continue
			}
			trace = wishing.found()
		}
		granted = append(granted, wish)
	}
	if trace == nil {
		return nil
	}
	return solver.Shorten(a.Context, a.Vocabulary.Order, trace, logic.And(slices.Concat(granted, background)...))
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
