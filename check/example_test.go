package check_test

import (
	"fmt"
	"log"
	"log/slog"
	"os"
	"testing"
	"time"

	"github.com/fltl-lang/fltl/check"
)

func Example() {
	rules, err := check.Compile(os.DirFS("testdata"), "files.fltl")
	if err != nil {
		log.Fatal(err)
	}
	m := rules.NewMonitor(func(v check.Violation) { fmt.Println(v.Property, v.Status, v.Data["fd"]) })
	now := time.Now()
	for _, event := range []check.Event{
		{Name: "open", Time: now, Data: map[string]any{"fd": 3}},
		{Name: "read", Time: now, Data: map[string]any{"fd": 4}},
	} {
		if err := m.Observe(event); err != nil {
			log.Fatal(err)
		}
	}
	if err := m.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// open_when_read breach 4
	// closed_in_time open 3
}

func ExampleMonitor_Handler() {
	rules, err := check.Compile(os.DirFS("testdata"), "files.fltl")
	if err != nil {
		log.Fatal(err)
	}
	m := rules.NewMonitor(func(v check.Violation) { fmt.Println(v) })
	logger := slog.New(m.Handler(slog.DiscardHandler)).With("fd", 3)
	logger.Info("open")
	logger.Info("close")
	logger.Debug("read")
	// Output:
	// open_when_read: breach: The `read` at position 3 starts an obligation with fd=3. `close & fd = r.fd` must not hold, but does at the `close` at position 2, which has fd=3.
}

func ExampleMonitor_Tick() {
	rules, err := check.Compile(os.DirFS("testdata"), "files.fltl")
	if err != nil {
		log.Fatal(err)
	}
	m := rules.NewMonitor(func(v check.Violation) { fmt.Println(v) })
	opened := time.Now()
	_ = m.Observe(check.Event{Name: "open", Time: opened, Data: map[string]any{"fd": 3}})
	// A program would call this from a time.Ticker.
	_ = m.Tick(opened.Add(2 * time.Minute))
	// Output:
	// closed_in_time: overdue: The `open` at position 1 has no later `close` with fd=3 within 1m.
}

// printer stands in for the *testing.T of a test.
type printer struct{ testing.TB }

func (printer) Helper()                           {}
func (printer) Cleanup(func())                    {}
func (printer) Errorf(format string, args ...any) { fmt.Printf("FAIL: "+format+"\n", args...) }

func ExampleRules_Test() {
	var t printer
	rules, err := check.Compile(os.DirFS("testdata"), "files.fltl")
	if err != nil {
		log.Fatal(err)
	}
	logger := slog.New(rules.Test(t).Handler(nil))
	// The code under test would get this logger.
	logger.Info("read", "fd", 3)
	// Output:
	// FAIL: open_when_read: breach: The `read` at position 1 has no earlier `open` with fd=3.
}
