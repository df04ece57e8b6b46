package lsp

import "testing"

func TestCancelStopsWhatCommandsSolve(t *testing.T) {
	e := start(t, fullCapabilities)
	e.Notify("workspace/didChangeConfiguration", object{"settings": object{"fltl": object{"solver": object{"timeout": 3600}}}})
	e.open(buffer, hard()+"property easy: a")
	e.awaitLens(buffer, "✓ satisfiable")
	witness := func(name string) command { return command{Command: showWitnessCommand, Arguments: []any{buffer, name}} }
	waiting := []int{
		e.Start("workspace/executeCommand", witness("hard")),
		e.Start("workspace/executeCommand", command{Command: compareCommand, Arguments: []any{buffer, "hard", "easy"}}),
	}
	ask[any](e, "workspace/executeCommand", object{"command": cancelCommand})
	for _, id := range waiting {
		_, err := e.Finish(id)
		e.wants(err, "-32800")
	}
	e.awaitLens(buffer, "cancelled")
	e.wants(ask[any](e, "workspace/executeCommand", witness("easy")), "satisfies easy")
}
