package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/read"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

type evalFlags struct {
	json, strict bool
	show         int
	html, junit  string
	options      read.Options
}

const strictHelp = "exit with status 3 if a log passes with a doubt"

func (a *app) evalCommand() *cobra.Command {
	flags := evalFlags{options: read.ForFiles()}
	command := &cobra.Command{
		Use:   "eval [flags] SPEC LOG...",
		Short: "Check a log against each property and assumption",
		Long: `Eval says of each property and assumption whether a log keeps it, where it is violated, and how
often its triggers fired. It reads CSV, TSV, JSON, JSON Lines, XES, OTLP, logfmt, W3C and Zeek logs,
and plain text by a pattern, also packed with gzip or zstd. The column or key "event" holds the
event, and those named after attributes and flags hold these. Several files are merged by their clock.`,
		Example: `  fltl eval locks.fltl day.csv
  fltl eval --map event=op --map pid=process.id locks.fltl day.jsonl.gz
  fltl eval --columns event,file,mode files.fltl - < headerless.csv`,
		Args: takes(2, math.MaxInt, "a specification and a log"),
		RunE: func(command *cobra.Command, args []string) error {
			if err := prepareReports(args, flags.html, flags.junit); err != nil {
				return err
			}
			a.junit = junitReport{path: flags.junit, strict: flags.strict}
			return a.eval(command.Context(), args[0], args[1:], flags)
		},
	}
	command.Flags().BoolVar(&flags.json, "json", false, "print JSON, with every violation")
	command.Flags().BoolVar(&flags.strict, "strict", false, strictHelp)
	command.Flags().StringVar(&flags.html, "html", "", "also write the violations to `FILE` as one web page")
	command.Flags().StringVar(&flags.junit, "junit", "", junitHelp)
	command.Flags().IntVar(&flags.show, "show", 5, "print the first `N` violations of each property, and count the rest")
	for _, option := range read.All {
		command.Flags().Func(option.Name, option.Help, func(value string) error { return flags.options.Set(option.Name, value) })
	}
	return command
}

// evaluation is the result of checking a log.
type evaluation struct {
	path    string // of the first file
	paths   []string
	log     *read.Log
	rules   []analysis.Symbol
	reports []audit.Report
}

func (a *app) eval(ctx context.Context, specPath string, logPaths []string, flags evalFlags) error {
	for i, path := range logPaths {
		if slices.Contains(logPaths[:i], path) {
			return fmt.Errorf("%s is given twice, which would double its events", path)
		}
	}
	if specPath == standardInput && slices.Contains(logPaths, standardInput) {
		return errors.New("the specification and the log cannot both be standard input")
	}
	snapshot, err := analyze(specPath)
	if err != nil {
		return err
	}
	obstacles := a.obstacles(snapshot)
	a.cautions(snapshot)
	e := evaluation{path: logPaths[0], paths: logPaths,
		rules: slices.DeleteFunc(snapshot.Rules(), func(rule analysis.Symbol) bool { return rule.Formula == nil })}
	if len(e.rules) == 0 {
		if len(obstacles) > 0 {
			return nil
		}
		return errors.New(
			strings.Join(append([]string{specPath + " has no property or assumption to check a log against"}, unchecked(snapshot)...), "\n"),
		)
	}
	if err := a.evaluate(ctx, &e, snapshot.Vocabulary(), flags.options); err != nil {
		return errors.Join(logFault(err), optionsOfTrace(snapshot, logPaths[0]))
	}
	if slices.ContainsFunc(e.reports, func(r audit.Report) bool { return len(r.Violations) > 0 }) {
		a.raise(exitFault)
	}
	if flags.strict && slices.ContainsFunc(e.reports, func(r audit.Report) bool { return len(r.Doubts) > 0 }) {
		a.raise(exitUndecided)
	}
	e.log.Notes = append(e.log.Notes, unchecked(snapshot)...)
	if flags.json {
		a.out.evaluationJSON(ctx, e)
	} else {
		a.out.evaluation(e, max(0, flags.show))
	}
	a.junit.addEvaluation(e)
	return a.writeHTML(ctx, flags.html, e)
}

func logFiles(paths []string) (files []read.File) {
	for _, path := range paths {
		files = append(files, read.File{Name: path, Open: func() (io.ReadCloser, error) { return open(path) }})
	}
	return files
}

// logFault words an error of reading with its file.
func logFault(err error) error {
	inFile, hasFile := errors.AsType[*read.FileError](err)
	fault, isFault := errors.AsType[*read.Error](err)
	if hasFile && (!isFault || fault.Line == 0) {
		return cannotRead(inFile.Name, inFile.Err)
	}
	return err
}

// name is what the reports call the log.
func (e evaluation) name() string { return strings.Join(e.paths, ", ") }

// optionsOfTrace says so if the specification knows how to read a log, since eval goes by its flags alone.
func optionsOfTrace(snapshot *analysis.Snapshot, path string) error {
	for _, d := range snapshot.Root().Syntax.Decls {
		if d.Trace != nil && len(d.Trace.Options) > 0 && filepath.Base(d.Path.Text) == filepath.Base(path) {
			return fmt.Errorf(
				"the trace %s has options for this log: `fltl check` uses them, and eval takes them as flags",
				render.Code(d.Name.Text),
			)
		}
	}
	return nil
}

// fileOf returns the file that a position comes from.
func (e evaluation) fileOf(position int) string { return cmp.Or(e.log.File(position), e.path) }

// unchecked names the rules that a user may expect a log to be checked against, but which it is not.
func unchecked(snapshot *analysis.Snapshot) (notes []string) {
	var asserts, imported []string
	for _, sym := range snapshot.Symbols() {
		isOwn := sym.Source == snapshot.Root()
		if sym.Decl.Keyword == syntax.Assert && isOwn {
			asserts = append(asserts, sym.Name)
		} else if sym.Decl.Keyword == syntax.Property && !isOwn {
			imported = append(imported, sym.Name)
		}
	}
	if len(asserts) > 0 {
		notes = append(notes, "Not checked: "+render.List(asserts)+". An assert is a claim about every trace, which `fltl solve` decides. "+
			"To check it on a log, make it a property.")
	}
	if len(imported) > 0 {
		notes = append(notes, "Not checked by name: "+render.List(imported)+". To check an imported property, use it in one of this file.")
	}
	return notes
}

func (a *app) evaluate(ctx context.Context, e *evaluation, vocabulary *logic.Vocabulary, options read.Options) error {
	// The columns hold no pointers, so collecting often costs little and halves the memory.
	debug.SetGCPercent(25)
	formulas := make([]*logic.Formula, len(e.rules))
	for i, rule := range e.rules {
		formulas[i] = rule.Formula
	}
	var events atomic.Int64
	var checking atomic.Bool
	defer a.showProgress(func() string {
		if checking.Load() {
			return "checking " + render.Count(int(events.Load()), "event")
		}
		return "read " + render.Count(int(events.Load()), "event")
	})()
	log, err := read.Files(ctx, logFiles(e.paths), vocabulary, formulas, options, func(count int) { events.Store(int64(count)) })
	if err != nil {
		return err
	}
	e.log = log
	events.Store(int64(e.log.Len()))
	checking.Store(true)
	e.reports, err = audit.Check(ctx, e.log, formulas, func(part *logic.Formula) { a.warn(audit.Slowness(part)) })
	return err
}

// showProgress keeps a status line on a terminal until stop is called.
func (a *app) showProgress(status func() string) (stop func()) {
	if !a.err.interactive {
		return func() {}
	}
	done, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		start, ticks := time.Now(), time.Tick(250*time.Millisecond)
		for running := true; running; {
			line := ""
			select {
			case <-ticks:
				line = status() + ", " + render.Duration(time.Since(start))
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
