package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/mishap"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

type solveFlags struct {
	budgetFlags
	json    bool
	goals   []string
	request analysis.ExampleRequest
}

func (a *app) solveCommand() *cobra.Command {
	var flags solveFlags
	command := &cobra.Command{
		Use:   "solve [flags] FILE",
		Short: "Give each goal's verdict and witness",
		Long: `Solve says of each property whether some trace satisfies it (sat, unsat), of each assert whether
every trace does (holds, fails), and of each system whether it can cover its target (coverable,
uncoverable). When its time or memory runs out, the verdict is unknown. Each goal is solved
alone; "fltl check" also asks whether the properties can hold together.`,
		Example:           "  fltl solve locks.fltl\n  fltl solve --goal exclusive --illustrate --examples 2 locks.fltl",
		Args:              takes(1, 1, "one file"),
		ValidArgsFunction: completeSpecifications,
		RunE:              func(command *cobra.Command, args []string) error { return a.solve(command.Context(), args[0], flags) },
	}
	flags.addTo(command)
	command.Flags().BoolVar(&flags.json, "json", false, "print JSON")
	command.Flags().StringArrayVar(&flags.goals, "goal", nil, "solve only the goal `NAME`; may be repeated")
	command.Flags().BoolVar(&flags.request.Illustrative, "illustrate", false, "show a witness that fires the triggers and uses two values, not a shortest one")
	command.Flags().BoolVar(&flags.request.Violating, "violate", false, "show a trace that violates each property")
	command.Flags().IntVar(&flags.request.Count, "examples", 1, "show up to `N` different traces")
	command.MarkFlagsMutuallyExclusive("illustrate", "violate")
	return command
}

type goalJSON struct {
	Name        string           `json:"name"`
	Kind        string           `json:"kind"`
	Verdict     string           `json:"verdict"`
	Class       *classJSON       `json:"class,omitempty"`
	Seconds     float64          `json:"seconds"`
	Reason      string           `json:"reason,omitempty"`
	Vacuous     bool             `json:"vacuous,omitempty"`
	Witness     []positionJSON   `json:"witness,omitempty"`
	Explanation string           `json:"explanation,omitempty"`
	Examples    [][]positionJSON `json:"examples,omitempty"`
	Violating   [][]positionJSON `json:"violating,omitempty"`
	NoMore      string           `json:"no_more_examples,omitempty"`
	Run         []string         `json:"run,omitempty"`
}

type classJSON struct {
	Decidable bool `json:"decidable"`
	Depth     int  `json:"depth"`
}

type positionJSON struct {
	Event string            `json:"event"`
	Flags []string          `json:"flags"`
	Data  map[string]string `json:"data"`
}

func traceJSON(trace logic.Trace) (positions []positionJSON) {
	for _, position := range trace {
		positions = append(positions, positionJSON{eventName(position.Event), append([]string{}, position.Flags...), position.Data})
	}
	return positions
}

func eventName(event string) string {
	if event == logic.Unnamed {
		return syntax.Quote(event)
	}
	return event
}

// solution is all that is shown for a goal.
type solution struct {
	analysis.Goal
	analysis.Answer
	class    *classJSON
	examples []analysis.Example
	noMore   error
}

func (a *app) solve(ctx context.Context, path string, flags solveFlags) error {
	answers, err := flags.answers()
	if err != nil {
		return err
	}
	if flags.request.Count < 1 {
		return errors.New("--examples must be at least 1")
	}
	snapshot, err := analyze(path)
	if err != nil {
		return err
	}
	obstacles := a.obstacles(snapshot)
	chosen, err := chooseGoals(snapshot, flags.goals)
	if err != nil {
		return err
	}
	results := []goalJSON{}
	for _, index := range chosen {
		s := solveGoal(ctx, snapshot, answers, index, flags.request)
		if err := ctx.Err(); err != nil {
			return err
		}
		a.raise(map[string]int{"unsat": exitFault, "fails": exitFault, "unknown": exitUndecided}[s.Verdict])
		if s.Failure != nil {
			a.complain(s.Failure)
		}
		if mishap.Is(s.noMore) {
			a.complain(s.noMore)
		}
		if s.Vacuous {
			a.raise(exitFault)
		}
		if flags.json {
			results = append(results, s.toJSON(flags.request))
		} else {
			a.out.solution(s)
		}
	}
	if flags.json {
		a.out.jsonLine(struct {
			Goals       []goalJSON       `json:"goals"`
			Diagnostics []diagnosticJSON `json:"diagnostics,omitempty"`
		}{results, toJSON(snapshot, obstacles)})
	} else if len(chosen) == 0 && len(obstacles) == 0 {
		a.out.printf("%s has no property, assert or system.\n", path)
	}
	return nil
}

func chooseGoals(snapshot *analysis.Snapshot, wanted []string) (chosen []int, err error) {
	var names []string
	for i, goal := range snapshot.Goals() {
		if names = append(names, goal.Name); wanted == nil || slices.Contains(wanted, goal.Name) || slices.Contains(wanted, "`"+goal.Name+"`") {
			chosen = append(chosen, i)
		}
	}
	for _, name := range wanted {
		if len(names) == 0 {
			return nil, fmt.Errorf("there is no goal %s, nor any other", render.Code(name))
		} else if !slices.Contains(names, strings.Trim(name, "`")) {
			return nil, fmt.Errorf("there is no goal %s; the file has %s", render.Code(name), render.List(names))
		}
	}
	return chosen, nil
}

func solveGoal(ctx context.Context, snapshot *analysis.Snapshot, answers *analysis.Answers, index int, request analysis.ExampleRequest) solution {
	s := solution{Goal: snapshot.Goals()[index], Answer: snapshot.Solve(ctx, answers, index)}
	if class, known := snapshot.Class(s.Goal); known {
		s.class = &classJSON{class.Decidable, class.Depth}
	}
	violating := request.Violating && s.Kind == syntax.Property && s.Obstacle == ""
	if violating || s.Witness != nil && (request.Illustrative || request.Count > 1) {
		s.examples, s.noMore = snapshot.Examples(ctx, answers, s.Goal, request)
	}
	if !violating && s.Witness != nil && len(s.examples) == 0 {
		s.examples = []analysis.Example{snapshot.Witness(s.Goal, s.Answer)}
	}
	return s
}

func (s solution) toJSON(request analysis.ExampleRequest) goalJSON {
	result := goalJSON{Name: s.Name, Kind: s.Kind.String(), Verdict: s.Verdict, Class: s.class, Seconds: s.Elapsed.Seconds(),
		Reason: s.Reason, Vacuous: s.Vacuous, Witness: traceJSON(s.Witness)}
	var traces [][]positionJSON
	for i, example := range s.examples {
		if traces = append(traces, traceJSON(example.Trace)); i == 0 && example.Story != nil {
			result.Explanation = example.Story.Text
		}
	}
	if request.Violating && s.Kind == syntax.Property {
		result.Violating = traces
	} else if len(traces) > 0 {
		if result.Witness = traces[0]; request.Count > 1 {
			result.Examples = traces
		}
	}
	if s.noMore != nil {
		result.NoMore = s.noMore.Error()
	}
	for _, step := range s.Run {
		result.Run = append(result.Run, step.Configuration.Format(syntax.Quote))
	}
	return result
}

var verdictStyles = map[string]style{
	"sat": green, "holds": green, "coverable": green, "uncoverable": blue, "unsat": red, "fails": red, "violated": red, "unknown": yellow,
}

func (t *terminal) solution(s solution) {
	details, verdict := render.Duration(s.Elapsed), t.paint(verdictStyles[s.Verdict], s.Verdict)
	if s.class != nil && s.class.Decidable {
		details = fmt.Sprintf("depth %d, %s", s.class.Depth, details)
	} else if s.class != nil {
		details = "undecidable fragment, " + details
	}
	if s.Vacuous {
		verdict = t.paint(red, s.Verdict+", but only because "+s.Reason)
	}
	t.printf("%s %s: %s %s\n", s.Kind.String(), t.paint(bold, syntax.Quote(s.Name)), verdict, t.paint(faint, "("+details+")"))
	if s.Verdict == "unknown" {
		t.printf("  %s\n", s.Reason)
	}
	for _, example := range s.examples {
		t.example(example)
	}
	if s.noMore != nil && len(s.examples) == 0 {
		t.printf("  no violating trace: %s\n", s.noMore.Error())
	} else if s.noMore != nil {
		t.printf("  no further example: %s\n", s.noMore.Error())
	}
	if s.Run != nil {
		t.lines("  ", render.Run(s.System(), s.Run))
	}
	_ = t.Flush()
}

func (t *terminal) example(example analysis.Example) {
	if t.lines("  ", example.Declaration); example.Story != nil && example.Story.Text != "" {
		t.printf("  %s\n", t.paint(faint, "// "+example.Story.Text))
	}
}
