package main

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/suggest"
)

type suggestFlags struct {
	logFlags
	json       bool
	max        int
	exceptions share
}

func (a *app) suggestCommand() *cobra.Command {
	flags := suggestFlags{exceptions: suggest.DefaultExceptions}
	command := &cobra.Command{
		Use:   "suggest [flags] SPEC [LOG...]",
		Short: "Print properties that a log keeps",
		Long: `Suggest finds the ids of a log, and prints the rules that would catch the most faults in it: what must
come before or after an event, how soon, how often, and with which values. The most telling come first,
and none follows from the others or from those in SPEC. Append the ones that you want to SPEC.

A rule may have a few exceptions, which its comment names. They are often the first real faults.

Without LOG, it learns from the log of each "trace ... from" in SPEC, with that trace's options.`,
		Example: `  fltl suggest rules.fltl >> rules.fltl
  fltl suggest --max 10 --exceptions 0 rules.fltl day.csv`,
		Args: takes(1, math.MaxInt, "a specification, and a log unless that names one"),
		RunE: func(command *cobra.Command, args []string) error {
			if flags.max < 1 {
				return usageError(command, "--max must be at least 1")
			}
			return a.suggest(command.Context(), args[0], expanded(args[1:]), flags)
		},
	}
	command.Flags().BoolVar(&flags.json, "json", false, "print JSON, with every exception")
	command.Flags().IntVar(&flags.max, "max", suggest.DefaultMax, "print at most `N` properties")
	command.Flags().Var(&flags.exceptions, "exceptions", "let the share `P` of the cases or ids break any of them, as in 2% or 0.02")
	flags.addTo(command)
	return command
}

// share is a flag from 0 to below 1.
type share float64

func (s *share) Set(text string) error {
	digits, isPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	value, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if isPercent {
		value /= 100
	}
	if err != nil || !(0 <= value && value < 1) {
		return errors.New("it must be a share below the whole, such as 2% or 0.02")
	}
	*s = share(value)
	return nil
}

func (s *share) String() string { return strconv.FormatFloat(float64(*s)*100, 'g', 6, 64) + "%" }

func (s *share) Type() string { return "share" }

func (a *app) suggest(ctx context.Context, specPath string, logPaths []string, flags suggestFlags) error {
	snapshot, err := analyzeForLogs(specPath, logPaths)
	if err != nil {
		return err
	}
	if snapshot.Root().Syntax.Text == "" {
		return errors.New(specPath + " is empty. `fltl init LOG` writes a first one; add suggestions to it with >>, as > empties it")
	}
	// A rule that has an error might imply what would be suggested.
	if len(a.obstacles(snapshot)) > 0 {
		return nil
	}
	inputs, err := flags.inputs(snapshot, logPaths)
	if err != nil {
		return err
	}
	if len(logPaths) == 0 && flags.trace == "" {
		inputs = slices.DeleteFunc(inputs, func(in input) bool { return !suggest.IsExemplary(in.Claims) })
	}
	if len(inputs) == 0 {
		return errors.New("each log of " + specPath + " is meant to violate a rule; to learn from one anyway, name it with --trace")
	}
	sources, err := a.readAll(ctx, logs.Of(snapshot), inputs)
	if err != nil {
		return err
	}
	var stage atomic.Value
	stage.Store("looking for rules")
	stop := a.showProgress(func() string { return stage.Load().(string) })
	options := suggest.Options{Max: flags.max, Exceptions: float64(flags.exceptions), OnStage: func(what string) { stage.Store(what) }}
	result, err := suggest.Rules(ctx, logs.Of(snapshot), sources, options)
	stop()
	if errors.Is(err, suggest.ErrContradiction) {
		a.warn(err.Error())
		a.raise(exitFault)
		return nil
	}
	if err != nil {
		return err
	}
	a.reportSuggestions(sources, result, flags.json)
	return nil
}

func (a *app) readAll(ctx context.Context, spec *logs.Specification, inputs []input) (sources []suggest.Log, err error) {
	for _, in := range inputs {
		stop := a.followLog(&in.Request)
		result, err := spec.Read(ctx, in.Request)
		stop()
		if err != nil {
			return nil, in.fault(err)
		}
		a.remarkOn(in, result)
		sources = append(sources, suggest.Log{Log: result.Log, Name: in.Files[0].Name})
	}
	return sources, nil
}

type suggestionsJSON struct {
	Events     int              `json:"events"`
	Cases      int              `json:"cases,omitzero"`
	IDs        []string         `json:"ids"`
	Notes      []string         `json:"notes"`
	Properties []suggest.Listed `json:"properties"`
}

// reportSuggestions keeps standard output fit to be appended to a file, whether or not that ends in a line break.
func (a *app) reportSuggestions(sources []suggest.Log, result *suggest.Result, asJSON bool) {
	if asJSON {
		a.out.jsonLine(suggestionsForJSON(sources, result))
		return
	}
	for _, s := range result.Suggestions {
		a.out.printf("\n")
		a.out.source(s.Text())
	}
	_ = a.out.Flush()
	a.warn(result.Summary())
}

func suggestionsForJSON(sources []suggest.Log, result *suggest.Result) suggestionsJSON {
	report := suggestionsJSON{IDs: append([]string{}, result.IDs...), Notes: []string{result.Summary()}, Properties: result.List()}
	for _, source := range sources {
		report.Events += source.Len()
		report.Cases += len(source.Cases)
	}
	return report
}
