package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/debugger"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/syntax"
)

type debugFlags struct {
	logFlags
	budgetFlags
	violation, at int
	into          map[string]int
}

func (a *app) debugCommand() *cobra.Command {
	var flags debugFlags
	command := &cobra.Command{
		Use:   "debug [flags] SPEC RULE [LOG...]",
		Short: "Show the truth of each part of a rule at the events that matter",
		Long: `Debug prints a grid of a rule's parts against the events that matter, with the truth of each under
the trigger's values, and the chain of reasons down to the part that fails.

It starts at the first violation, or else at the first trigger. Without LOG or --trace, it takes
the first trace of SPEC that makes a claim about the rule, or else the solver's example.`,
		Example: `  fltl debug shop.fltl paid day.csv
  fltl debug --trace monday --violation 3 shop.fltl paid
  fltl debug --at 120 --into s=131 shop.fltl shipped day.csv`,
		Args: takes(2, math.MaxInt, "a specification and a rule"),
		RunE: func(command *cobra.Command, args []string) error {
			return a.debug(command.Context(), args[0], args[1], expanded(args[2:]), flags)
		},
	}
	command.Flags().IntVar(&flags.violation, "violation", 0, "start at the `N`th violation")
	command.Flags().IntVar(&flags.at, "at", 0, "start at this `LINE` of a log, or position of an inline trace")
	command.Flags().StringToIntVar(&flags.into, "into", nil, "give a nested trigger's name, or frozen attribute, another event: `NAME=LINE`")
	command.MarkFlagsMutuallyExclusive("violation", "at")
	flags.logFlags.addTo(command)
	flags.budgetFlags.addTo(command)
	return command
}

func (a *app) debug(ctx context.Context, specPath, name string, logPaths []string, flags debugFlags) error {
	snapshot, err := analyzeForLogs(specPath, logPaths)
	if err != nil {
		return err
	}
	rule, err := debugger.RuleOf(ruleinfo.Of(snapshot).Parts, name)
	if err != nil {
		a.obstacles(snapshot)
		return err
	}
	trace, err := a.traceToDebug(ctx, snapshot, rule, logPaths, flags)
	if err != nil {
		return err
	}
	query, err := flags.query(ctx, trace, rule)
	if err != nil {
		return err
	}
	grid, err := trace.Grid(ctx, rule, query, debugger.InText)
	if err == nil {
		a.out.lines("", grid.Text())
	}
	return err
}

func (a *app) traceToDebug(ctx context.Context, s *analysis.Snapshot, rule debugger.Rule, logPaths []string,
	flags debugFlags,
) (*debugger.Trace, error) {
	if flags.trace == "" && len(logPaths) == 0 {
		flags.trace = firstClaimant(s, rule.Name)
	}
	switch inline := ruleinfo.Of(s).InlineTrace(flags.trace); {
	case inline != nil && len(logPaths) == 0:
		return debugger.Inline(s.Vocabulary().Order, inline), nil
	case flags.trace == "" && len(logPaths) == 0:
		return flags.example(ctx, s, rule.Name)
	}
	inputs, err := flags.inputs(s, logPaths)
	if err != nil {
		return nil, err
	}
	in := inputs[0]
	defer a.followLog(&in.Request)()
	trace, err := debugger.Read(ctx, logs.Of(s), in.name(), in.Request, rule)
	if err != nil {
		return nil, in.fault(err)
	}
	return trace, nil
}

// firstClaimant returns the first log that makes a claim about a rule, or else such an inline trace, one that belies its claim first.
func firstClaimant(s *analysis.Snapshot, rule string) string {
	inline := ruleinfo.Of(s).InlineOutcomes(rule)
	belied := slices.DeleteFunc(slices.Clone(inline), func(o ruleinfo.Outcome) bool { return !o.IsFalse() })
	for _, o := range slices.Concat(belied, ruleinfo.Of(s).LogOutcomes(analysis.NewAnswers()), inline) {
		if o.Rule == rule {
			return o.Trace
		}
	}
	return ""
}

func (f debugFlags) example(ctx context.Context, s *analysis.Snapshot, rule string) (*debugger.Trace, error) {
	answers, err := f.answers()
	if err != nil {
		return nil, err
	}
	index := slices.IndexFunc(s.Goals(), func(g analysis.Goal) bool { return g.Name == rule })
	if index < 0 {
		return nil, fmt.Errorf("no trace makes a claim about %s, so give a log or --trace", render.Code(rule))
	}
	examples, err := s.Examples(ctx, answers, s.Goals()[index], analysis.ExampleRequest{Illustrative: true, Count: 1})
	if errors.Is(err, analysis.ErrNoExample) {
		verdict := map[bool]string{true: "is proved, so it has no counterexample", false: "cannot be satisfied"}[s.Goals()[index].Kind == syntax.Assert]
		return nil, fmt.Errorf("%s %s; to debug it on a trace, give a log or --trace", render.Code(rule), verdict)
	}
	if err != nil {
		return nil, fmt.Errorf("the solver has no trace for %s, so give a log or --trace: %w", render.Code(rule), err)
	}
	return &debugger.Trace{Name: "the solver's trace", Log: eventlog.Inline(s.Vocabulary().Order, examples[0].Trace)}, nil
}

func (f debugFlags) query(ctx context.Context, trace *debugger.Trace, rule debugger.Rule) (query debugger.Query, err error) {
	if f.at != 0 {
		position, missing := positionAt(trace.Log, f.at)
		query.At, err = &position, missing
	}
	query.Pins = map[string]int{}
	for name, line := range f.into {
		position, missing := positionAt(trace.Log, line)
		query.Pins[name], err = position, errors.Join(err, missing)
		if !rule.Binds(name) {
			err = errors.Join(err, fmt.Errorf("%s names no event %s, and freezes no such attribute", render.Code(rule.Name), render.Code(name)))
		}
	}
	if err != nil || f.violation == 0 {
		return query, err
	}
	violations, err := trace.Violations(ctx, rule.Formula)
	if err == nil && (f.violation < 0 || f.violation > len(violations)) {
		err = fmt.Errorf("there is no violation %d: %s has %s", f.violation, render.Code(rule.Name), prose.Count(len(violations), "violation"))
	}
	if err == nil {
		query.At = &violations[f.violation-1]
	}
	return query, err
}

// positionAt returns the first event that begins on a line.
func positionAt(log *eventlog.Log, line int) (int, error) {
	for position := range log.Len() {
		if log.Line(position) == line {
			return position, nil
		}
	}
	return 0, fmt.Errorf("no event is at line or position %d", line)
}
