// Command fltl checks, solves, formats and serves .fltl specifications.
package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/internal/bug"
)

// The exit statuses.
const (
	exitOK          = 0
	exitFault       = 1
	exitUsage       = 2
	exitUndecided   = 3
	exitInternal    = 4
	exitInterrupted = 130
)

// gracePeriod lets work stop by itself after an interrupt, and still feels immediate.
const gracePeriod = 300 * time.Millisecond

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	done := make(chan int, 1)
	a := newApp(os.Stdout, os.Stderr)
	go func() { done <- a.run(ctx, os.Args[1:]) }()
	status := exitInterrupted
	select {
	case status = <-done:
	case <-ctx.Done():
		if a.endsBySignal.Load() {
			os.Exit(<-done)
		}
		// A read from a terminal or a pipe cannot be cancelled, so the wait is bounded.
		select {
		case <-done:
		case <-time.After(gracePeriod):
		}
	}
	if ctx.Err() != nil && !a.endsBySignal.Load() {
		fmt.Fprintln(os.Stderr, "fltl: interrupted")
		status = exitInterrupted
	}
	stop()
	os.Exit(status)
}

// app is what the commands share.
type app struct {
	junit      junitReport
	troubles   []string // what kept something from being checked, for the reports
	out, err   *terminal
	status     int
	statusLine sync.Mutex
	// endsBySignal says that the command ends in its own way at an interrupt, and has a status for that.
	endsBySignal atomic.Bool
}

func newApp(stdout, stderr *os.File) *app {
	return &app{out: newTerminal(stdout), err: newTerminal(stderr)}
}

func (a *app) run(ctx context.Context, args []string) int {
	root := &cobra.Command{
		Use:   "fltl",
		Short: "Check temporal rules about events that carry identifiers",
		Long: `fltl checks specifications in Freeze LTL with ordered attributes: temporal rules about
events that carry identifiers, such as "whoever locks a resource is the only one to use it".

A path of - is standard input.

Exit status:
  0  no error
  1  an error, an unsat or fails verdict, or a violated property
  2  wrong usage or unreadable input
  3  nothing wrong was found, but something is undecided, or with --strict in doubt
  4  a fault in fltl itself`,
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	a.addVersionFlag(root)
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error { return usageError(command, "%v", err) })
	root.AddCommand(a.initCommand(), a.suggestCommand(), a.checkCommand(), a.solveCommand(), a.evalCommand(), a.watchCommand(),
		a.debugCommand(), a.readCommand(), a.compareCommand(), a.fmtCommand(), a.translateCommand(), a.lspCommand())
	root.SetArgs(withoutWordAfterVersion(args))
	for _, command := range root.Commands() {
		a.warnOfRepeats(command)
	}
	var err error
	crash := bug.Catch(func() { err = root.ExecuteContext(ctx) })
	if crash != nil || err != nil && ctx.Err() == nil {
		a.complain(cmp.Or(crash, err))
	}
	a.writeJUnit(ctx)
	if err := a.out.Flush(); err != nil {
		a.complain(fmt.Errorf("cannot write the output: %w", err))
	}
	_ = a.err.Flush()
	return a.status
}

// raise keeps the most serious status.
func (a *app) raise(status int) {
	seriousness := [...]int{exitOK: 0, exitUndecided: 1, exitFault: 2, exitUsage: 3, exitInternal: 4}
	if seriousness[status] > seriousness[a.status] {
		a.status = status
	}
}

func (a *app) complain(err error) {
	_ = a.out.Flush()
	a.err.lines("", "fltl: "+err.Error())
	_ = a.err.Flush()
	a.troubles = append(a.troubles, err.Error())
	a.raise(exitUsage)
	if bug.Is(err) {
		a.raise(exitInternal)
	}
}

// warn may be called while a status line is being shown.
func (a *app) warn(message string) {
	a.statusLine.Lock()
	defer a.statusLine.Unlock()
	if a.err.interactive {
		a.err.printf("\r\x1b[K")
	}
	a.err.printf("fltl: %s\n", message)
	_ = a.err.Flush()
}

func usageError(command *cobra.Command, format string, args ...any) error {
	return fmt.Errorf("%s\nUsage: %s\nSee '%s --help'", fmt.Sprintf(format, args...), command.UseLine(), command.CommandPath())
}

// takes checks the number of arguments; most is -1 for any.
func takes(least, most int, what string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return usageError(command, "%s takes %s", command.Name(), what)
		}
		return nil
	}
}
