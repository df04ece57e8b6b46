package lsp

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
)

// plant runs a function inside a server, as a request.
func plant(t *testing.T, work func(*world)) (*editor, error) {
	requests["test/plant"] = func(_ context.Context, w *world, _ []byte) (any, error) {
		work(w)
		return nil, nil
	}
	t.Cleanup(func() { delete(requests, "test/plant") })
	e := start(t, "{}")
	e.open(buffer, "property p: missing")
	e.awaitCodes(buffer, "undefined-name")
	_, err := e.Call("test/plant", nil)
	return e, err
}

const ourFault = "a fault in fltl, not in your specification"

func TestPanicInARequestIsShownAsOurFault(t *testing.T) {
	e, err := plant(t, func(*world) { panic("planted") })
	e.wants(err, "planted", ourFault, "NOT goroutine")
	e.wants(e.await("window/showMessage"), `"type":1`, ourFault)
}

func TestPanicInTheBackgroundIsShownAndSurvived(t *testing.T) {
	var runs atomic.Int32
	again := make(chan struct{})
	e, _ := plant(t, func(w *world) {
		w.background("a loop", func() {
			if runs.Add(1) == 1 {
				panic("planted")
			}
			close(again)
		})
	})
	e.wants(e.await("window/showMessage"), `"type":1`, "planted", ourFault)
	<-again
}

func TestPanicInTheAnalysisReplacesTheDiagnostics(t *testing.T) {
	e, _ := plant(t, func(w *world) {
		broken, d := *w, *w.documents[buffer]
		d.snapshot = func() *analysis.Snapshot { panic("planted") }
		broken.documents = map[string]*document{buffer: &d}
		w.world.Store(&broken)
		w.publisher.wake()
	})
	e.wants(e.awaitCodes(buffer, "internal"), ourFault)
	e.Change(buffer, 2, object{"text": "property p: missing"})
	e.awaitCodes(buffer, "undefined-name")
}
