// Package bug turns a failure of fltl itself into an error that says whose fault it is.
package bug

import (
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"
	"sync"

	"github.com/fltl-lang/fltl/internal/version"
)

// Error is a fault in fltl, as opposed to one in its input.
type Error struct{ Detail string }

func (e *Error) Error() string {
	return fmt.Sprintf("internal error: this is a fault in fltl %s, not in your files. Please report it at %s/issues, "+
		"with the input if you can (%s)", version.Number, version.Home, e.Detail)
}

// Is reports whether an error comes from a fault in fltl.
func Is(err error) bool {
	_, found := errors.AsType[*Error](err)
	return found
}

// Catch runs work, and returns its panic as an error.
func Catch(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Error:
			err = cause
		default:
			err = &Error{fmt.Sprintf("%v, at %s", cause, panicSite())}
		}
	}()
	work()
	return nil
}

// panicSite is called while a panic unwinds. It names the innermost frame that is not the runtime's.
func panicSite() string {
	const ownFrames = 3   // Callers, this function and the deferred one
	const mostFrames = 32 // the runtime has only a few above the site
	callers := make([]uintptr, mostFrames)
	frames := runtime.CallersFrames(callers[:runtime.Callers(ownFrames, callers)])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s:%d", path.Base(frame.File), frame.Line)
		}
	}
}

// Group is a sync.WaitGroup whose panics surface in Wait, where they can be caught.
type Group struct {
	running sync.WaitGroup
	once    sync.Once
	failure error
}

// Go runs work on a goroutine of its own.
func (g *Group) Go(work func()) {
	g.running.Go(func() {
		if err := Catch(work); err != nil {
			g.once.Do(func() { g.failure = err })
		}
	})
}

// Wait waits for all work, and panics if any did.
func (g *Group) Wait() {
	g.running.Wait()
	if g.failure != nil {
		panic(g.failure)
	}
}
