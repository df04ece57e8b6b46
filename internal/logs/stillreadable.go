package logs

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// MakesALogUnreadable reports whether a change to a specification makes it refuse a log that it could read. It
// looks only at the start of a long log.
func MakesALogUnreadable(original, changed *Specification) bool {
	return slices.ContainsFunc(original.Traces, func(before Trace) bool {
		after := changed.Trace(before.Name)
		if after == nil {
			return false
		}
		sameEvents := slices.Equal(original.Vocabulary.Events, changed.Vocabulary.Events)
		asksTheSame := sameEvents && maps.Equal(original.columns(&before), changed.columns(after))
		return !asksTheSame && !changed.canBegin(after) && original.canBegin(&before)
	})
}

// columns returns the attributes and flags that a trace's log must have.
func (s *Specification) columns(t *Trace) map[string]logic.Type {
	order, types := s.Vocabulary.Order, map[string]logic.Type{}
	for name := range logic.NamesRead(order, logic.And(s.choose(t.Request()).requiredFormulas()...)) {
		types[name] = order.Type(name)
	}
	// The clock is read whether or not a rule needs it.
	types[order.Clock] = logic.ClockType
	return types
}

func (s *Specification) canBegin(t *Trace) bool {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	request := t.Request()
	request.OnProgress = func(events int) {
		if events > 0 {
			stop()
		}
	}
	_, err := s.Read(ctx, request)
	return err == nil || errors.Is(err, context.Canceled)
}
