package lsp

import (
	"context"

	"go.lsp.dev/protocol"
)

// solvingCommands do their slow work themselves, out of the scheduler's sight.
var solvingCommands = []string{
	showWitnessCommand, compareCommand, translateCommand, investigateCommand, debugCommand, keepWitnessCommand,
	suggestCommand, addSuggestionsCommand,
}

// commandSolves is shared by the commands that arrive between two cancellations. It is part of the
// world, so that a cancellation also reaches a command that has arrived and not yet begun.
type commandSolves struct {
	ctx    context.Context
	cancel context.CancelFunc
}

func newCommandSolves() *commandSolves {
	ctx, cancel := context.WithCancel(context.Background())
	return &commandSolves{ctx, cancel}
}

func (w *world) cancelSolving() {
	w.change(func(next *world) {
		next.solves.cancel()
		next.solves = newCommandSolves()
	})
	w.scheduler.abandon()
}

// cancellably runs a command that counts as pending work, and stops with the rest.
func (r request) cancellably(execute func(request, arguments) (any, error), args arguments) (any, error) {
	ctx, cancel := context.WithCancel(r.ctx)
	defer cancel()
	unlink := context.AfterFunc(r.solves.ctx, cancel)
	defer unlink()
	r.countSolving(1)
	defer r.countSolving(-1)

	r.ctx = ctx
	result, err := execute(r, args)
	if ctx.Err() != nil {
		return nil, protocol.ErrRequestCancelled
	}
	return result, err
}

func (s *server) countSolving(change int32) {
	s.solving.Add(change)
	s.publisher.wake()
}
