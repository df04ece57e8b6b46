package logs

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// MakesALogUnreadable reports whether a log that this specification can read is refused by a changed one. It
// looks only at the start of a long log.
func (s *Specification) MakesALogUnreadable(changed *Specification) bool {
	return slices.ContainsFunc(s.Traces, func(before Trace) bool {
		after := changed.Trace(before.Name)
		if after == nil {
			return false
		}
		asksTheSame := slices.Equal(s.Vocabulary.Events, changed.Vocabulary.Events) && maps.Equal(s.columns(&before), changed.columns(after))
		return !asksTheSame && !changed.canBegin(after) && s.canBegin(&before)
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
