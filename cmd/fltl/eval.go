package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testresults"
)

type evalFlags struct {
	logFlags
	json, strict bool
	show         int
	html, junit  string
}

const strictHelp = "exit with status 3 if a log passes with a doubt"

func (a *app) evalCommand() *cobra.Command {
	var flags evalFlags
	command := &cobra.Command{
		Use:   "eval [flags] SPEC [LOG...]",
		Short: "Check a log against each property and assumption",
		Long: `Eval says of each property and assumption whether a log keeps it, where it is violated, and how
often its triggers fired. It reads CSV, TSV, JSON, JSON Lines, XES, OCEL, OTLP, logfmt, W3C and Zeek
logs, text, syslog, access logs and strace, also packed with gzip or zstd. The column or key "event"
holds the event, and those named after attributes and flags hold these. For lines of prose, templates
give them. Several files are merged by their clock.

Without LOG, it checks the log of each "trace ... from" in SPEC, with that trace's options.`,
		Example: `  fltl eval locks.fltl
  fltl eval --trace monday locks.fltl tuesday.csv
  fltl eval --map event=op --map pid=process.id locks.fltl day.jsonl.gz
  fltl eval --template 'lock=Process {pid} locked {res}' locks.fltl app.log
  fltl eval --columns event,file,mode files.fltl - < headerless.csv`,
		Args: takes(1, math.MaxInt, "a specification, and a log unless that names one"),
		RunE: func(command *cobra.Command, args []string) error {
			return a.eval(command.Context(), args[0], expanded(args[1:]), flags)
		},
	}
	command.Flags().BoolVar(&flags.json, "json", false, "print JSON, with every violation")
	command.Flags().BoolVar(&flags.strict, "strict", false, strictHelp)
	command.Flags().StringVar(&flags.html, "html", "", "also write the violations to `FILE` as one web page")
	command.Flags().StringVar(&flags.junit, "junit", "", junitHelp)
	command.Flags().IntVar(&flags.show, "show", 5, "print the first `N` violations of each property, and count the rest")
	flags.addTo(command)
	return command
}

// evaluation is the result of checking a log.
type evaluation struct {
	input
	*logs.Result
}

// fileOf returns the file that a position comes from.
func (e evaluation) fileOf(position int) string { return cmp.Or(e.Log.File(position), e.Files[0].Name) }

func (a *app) eval(ctx context.Context, specPath string, logPaths []string, flags evalFlags) error {
	snapshot, unreadable := analyzeForLogs(specPath, logPaths)
	named := slices.Concat([]string{specPath}, logPaths)
	if unreadable == nil {
		named = append(named, snapshot.Reads()...)
	}
	if err := prepareReports(named, flags.html, flags.junit); err != nil {
		return err
	}
	a.junit = junitReport{path: flags.junit, strict: flags.strict}
	if unreadable != nil {
		return unreadable
	}
	if hasRules, err := a.hasRules(snapshot); !hasRules {
		return err
	}
	inputs, err := flags.inputs(snapshot, logPaths)
	if err != nil {
		return err
	}
	if flags.html != "" && len(inputs) > 1 {
		return fmt.Errorf("--html is for one log, and %s has %d; choose one with --trace", specPath, len(inputs))
	}
	return a.evalEach(ctx, snapshot, inputs, flags)
}

// hasRules prints what is wrong with a specification, and reports whether that leaves a rule to check a log against.
func (a *app) hasRules(snapshot *analysis.Snapshot) (bool, error) {
	obstacles, spec := a.obstacles(snapshot), logs.Of(snapshot)
	a.cautions(snapshot)
	hasRules := slices.ContainsFunc(spec.Rules, func(rule logs.Rule) bool { return rule.Formula != nil })
	if hasRules || len(obstacles) > 0 {
		return hasRules, nil
	}
	lines := append([]string{snapshot.Root().Name + " has no property or assumption to check a log against"}, unchecked(spec)...)
	return false, errors.New(strings.Join(lines, "\n"))
}

// evalEach goes on after a log that cannot be read, as the others have verdicts of their own.
func (a *app) evalEach(ctx context.Context, snapshot *analysis.Snapshot, inputs []input, flags evalFlags) error {
	var forJSON []evaluation
	answers := analysis.NewAnswers()
	for _, in := range inputs {
		in.MayBeProved = func(assert string) bool { return testresults.Of(snapshot).IsProved(ctx, answers, assert) }
		e, err := a.evaluate(ctx, logs.Of(snapshot), in)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			a.complain(err)
			continue
		}
		a.raise(e.status(flags.strict))
		if flags.json {
			forJSON = append(forJSON, e)
		} else {
			a.out.evaluation(e, max(0, flags.show), len(inputs) > 1)
		}
		a.junit.addEvaluation(snapshot, e)
		if err := a.writeHTML(ctx, flags.html, e); err != nil {
			a.complain(err)
		}
	}
	if len(forJSON) > 0 {
		a.out.evaluationsJSON(ctx, forJSON)
	}
	return nil
}

func (a *app) evaluate(ctx context.Context, spec *logs.Specification, in input) (evaluation, error) {
	defer a.followLog(&in.Request)()
	in.OnSlow = a.warn
	result, err := spec.Check(ctx, in.Request)
	if err != nil {
		return evaluation{}, in.fault(err)
	}
	result.ShareDoubts()
	result.Log.Notes = slices.Concat(result.Log.Notes, in.notes(result), unchecked(spec))
	return evaluation{in, result}, nil
}

func (e evaluation) status(strict bool) int {
	isDoubted := len(e.Doubts) > 0 || slices.ContainsFunc(e.Verdicts, func(v logs.Verdict) bool { return len(v.Doubts) > 0 })
	switch {
	case slices.ContainsFunc(e.Verdicts, func(v logs.Verdict) bool { return len(v.Violations) > 0 }):
		return exitFault
	case strict && isDoubted:
		return exitUndecided
	}
	return exitOK
}

// unchecked names the asserts, which a user may expect a log to be checked against.
func unchecked(spec *logs.Specification) []string {
	var asserts []string
	for _, assert := range spec.Asserts {
		if !assert.Imported {
			asserts = append(asserts, assert.Name)
		}
	}
	if len(asserts) == 0 {
		return nil
	}
	return []string{"Not checked: " + render.List(asserts) + ". An assert is a claim about every trace, which `fltl solve` decides. " +
		"To check it on a log, make it a property."}
}
