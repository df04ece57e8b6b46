package main

import (
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/prose"
)

// followLog shows how far a request has come, until stop is called.
func (a *app) followLog(request *logs.Request) (stop func()) {
	// The columns hold no pointers, so collecting often costs little and halves the memory.
	const gcPercent = 25
	debug.SetGCPercent(gcPercent)
	var events atomic.Int64
	var checking atomic.Bool
	request.OnProgress = func(count int) { events.Store(int64(count)) }
	request.OnRead = func(count int) {
		events.Store(int64(count))
		checking.Store(true)
	}
	return a.showProgress(func() string {
		if checking.Load() {
			return "checking " + prose.Count(int(events.Load()), "event")
		}
		return "read " + prose.Count(int(events.Load()), "event")
	})
}

// progressInterval is as often as a person can read a line.
const progressInterval = 250 * time.Millisecond

// showProgress keeps a status line on a terminal until stop is called.
func (a *app) showProgress(status func() string) (stop func()) {
	if !a.err.interactive {
		return func() {}
	}
	done, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		start, ticks := time.Now(), time.Tick(progressInterval)
		for running := true; running; {
			line := ""
			select {
			case <-ticks:
				line = status() + ", " + prose.Duration(time.Since(start))
			case <-done:
				running = false
			}
			a.statusLine.Lock()
			a.err.printf("\r\x1b[K%s", line)
			_ = a.err.Flush()
			a.statusLine.Unlock()
		}
	}()
	return func() {
		close(done)
		<-stopped
	}
}
