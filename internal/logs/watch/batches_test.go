package watch_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/watch"
	"github.com/fltl-lang/fltl/internal/testkit"
)

// stuckOutput stands for a reader of the findings that has stopped reading.
type stuckOutput struct {
	released <-chan struct{}
	findings int
}

func (o *stuckOutput) Finding(watch.Finding) {
	<-o.released
	o.findings++
}

func (*stuckOutput) Notice(watch.Notice) {}
func (*stuckOutput) Flush() error        { return nil }

func TestUnderOverloadNothingIsLostOrCountedTwice(t *testing.T) {
	const clients = 200
	released := make(chan struct{})
	out := &stuckOutput{released: released}
	spec := logs.Of(analysis.Analyze(testkit.Files{}, "r.fltl", "events a\nattribute id\nproperty p: G !a", nil))
	ctx, stop := context.WithCancel(t.Context())
	w, err := watch.New(ctx, watch.Config{Specification: spec, Listens: true}, out)
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	ended := make(chan error)
	go func() { ended <- w.Run(ctx) }()
	var group sync.WaitGroup
	release := sync.OnceFunc(func() { close(released) })
	for client := range clients {
		batch := fmt.Appendf(nil, `{"resourceLogs":[{"scopeLogs":[{"logRecords":[{"eventName":"a","id":"%d"}]}]}]}`, client)
		group.Go(func() {
			// Some give up at once, though their batch may be taken.
			impatient, cancel := context.WithCancel(t.Context())
			cancel()
			err := watch.ErrBusy
			if client%3 == 0 {
				_, err = w.Deliver(impatient, "/v1/logs", batch)
			}
			for errors.Is(err, watch.ErrBusy) {
				_, err = w.Deliver(t.Context(), "/v1/logs", batch)
				if err != nil {
					release()
				}
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	stop()
	if err := <-ended; err != nil || out.findings != clients {
		t.Errorf("%d findings, %v", out.findings, err)
	}
	if _, err := w.Deliver(t.Context(), "/v1/logs", []byte("{}")); !errors.Is(err, watch.ErrBusy) {
		t.Errorf("after the end: %v", err)
	}
}
