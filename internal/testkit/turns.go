package testkit

import (
	"context"

	"github.com/fltl-lang/fltl/internal/solver/budget"
)

// WithinTurns bounds searches by work, so that a test does not depend on the machine's speed.
func WithinTurns(parent context.Context, turns int) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	return budget.WithGate(ctx, func() {
		if turns--; turns == 0 {
			cancel()
		}
	}), cancel
}
