package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/proof"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/syntax"
)

type solveFlags struct {
	budgetFlags
	json     bool
	shortest bool
	proof    bool
	smt      bool
	goals    []string
	request  analysis.ExampleRequest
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
		Example:           "  fltl solve locks.fltl\n  fltl solve --goal exclusive --examples 2 locks.fltl\n  fltl solve --proof locks.fltl",
		Args:              takes(1, 1, "one file"),
		ValidArgsFunction: completeSpecifications,
		RunE:              func(command *cobra.Command, args []string) error { return a.solve(command.Context(), args[0], flags) },
	}
	flags.addTo(command)
	command.Flags().BoolVar(&flags.json, "json", false, "print JSON")
	command.Flags().StringArrayVar(&flags.goals, "goal", nil, "solve only the goal `NAME`, or \"all\" properties together; may be repeated")
	command.Flags().BoolVar(&flags.request.Illustrative, "illustrate", false,
		"show a witness that fires the triggers and uses two values; the default, but for --json")
	command.Flags().BoolVar(&flags.shortest, "shortest", false, "show a witness with no event to spare; the default with --json")
	command.Flags().BoolVar(&flags.request.Violating, "violate", false, "show a trace that violates each property")
	command.Flags().IntVar(&flags.request.Count, "examples", 1, "show up to `N` different traces")
	command.Flags().BoolVar(&flags.proof, "proof", false, "show why an assert holds, or why no trace satisfies a goal")
	command.Flags().BoolVar(&flags.smt, "smt", false, "print the instances of each proof in SMT-LIB, for another solver to check")
	command.MarkFlagsMutuallyExclusive("illustrate", "violate", "shortest")
	return command
}

// solution is all that is shown for a goal.
type solution struct {
	analysis.Goal
	analysis.Answer
	order      *logic.Order
	class      *classJSON
	isExtended bool
	examples   []analysis.Example
	noMore     error
	proof      *proof.Proof
	noProof    error
}

func (a *app) solve(ctx context.Context, path string, flags solveFlags) error {
	answers, err := flags.answers()
	if err != nil {
		return err
	}
	if flags.request.Count < 1 {
		return errors.New("--examples must be at least 1")
	}
	if !flags.json && !flags.smt && !flags.shortest && !flags.request.Violating {
		flags.request.Illustrative = true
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
		if flags.proof || flags.smt {
			s.findProof(ctx, snapshot, answers, index)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		a.raise(map[string]int{"unsat": exitFault, "fails": exitFault, "unknown": exitUndecided}[s.Verdict])
		if s.Failure != nil {
			a.complain(s.Failure)
		}
		for _, err := range [...]error{s.noMore, s.noProof} {
			if bug.Is(err) {
				a.complain(err)
			}
		}
		if s.Vacuous {
			a.raise(exitFault)
		}
		switch {
		case flags.json:
			results = append(results, s.toJSON(flags))
		case flags.smt:
			a.out.script(s, flags.proof)
		default:
			a.out.solution(s)
		}
	}
	if flags.json {
		a.out.jsonLine(struct {
			Goals       []goalJSON       `json:"goals"`
			Diagnostics []diagnosticJSON `json:"diagnostics,omitempty"`
		}{results, toJSON(snapshot, obstacles)})
	} else if len(chosen) == 0 && len(obstacles) == 0 && !flags.smt {
		a.out.printf("%s has no property, assert, scenario or system.\n", path)
	}
	return nil
}

// whole stands for the index of the goal `all`.
const whole = -1

func chooseGoals(snapshot *analysis.Snapshot, wanted []string) (chosen []int, err error) {
	var names []string
	for i, goal := range snapshot.Goals() {
		names = append(names, goal.Name)
		if wanted == nil || slices.Contains(wanted, goal.Name) || slices.Contains(wanted, "`"+goal.Name+"`") {
			chosen = append(chosen, i)
		}
	}
	for _, name := range wanted {
		if name == snapshot.Whole().Name && !slices.Contains(names, name) {
			chosen, names = append(chosen, whole), append(names, name)
		} else if len(names) == 0 {
			return nil, fmt.Errorf("there is no goal %s, nor any other", render.Code(name))
		} else if !slices.Contains(names, strings.Trim(name, "`")) {
			return nil, fmt.Errorf("there is no goal %s; the file has %s", render.Code(name), render.List(names))
		}
	}
	return chosen, nil
}

func solveGoal(
	ctx context.Context,
	snapshot *analysis.Snapshot,
	answers *analysis.Answers,
	index int,
	request analysis.ExampleRequest,
) solution {
	var s solution
	if index == whole {
		s = solution{Goal: snapshot.Whole(), Answer: snapshot.SolveWhole(ctx, answers)}
	} else {
		s = solution{Goal: snapshot.Goals()[index], Answer: snapshot.Solve(ctx, answers, index)}
	}
	s.order = snapshot.Vocabulary().Order
	if class, known := snapshot.Class(s.Goal); known {
		s.class = &classJSON{Decidable: class.Decidable, Depth: class.Depth}
		if !class.Decidable {
			s.class.Because = cmp.Or(class.Because, "the attributes that it compares form no tree")
		}
		s.isExtended = class.Because != ""
	}
	violating := request.Violating && s.Kind == syntax.Property && s.Obstacle == ""
	if violating || s.Witness != nil && (request.Illustrative && s.Kind != syntax.Assert || request.Count > 1) {
		s.examples, s.noMore = snapshot.Examples(ctx, answers, s.Goal, request)
	}
	if !violating && s.Witness != nil && len(s.examples) == 0 {
		s.examples = []analysis.Example{snapshot.Witness(s.Goal, s.Answer)}
	}
	return s
}

func (s *solution) findProof(ctx context.Context, snapshot *analysis.Snapshot, answers *analysis.Answers, index int) {
	if index == whole {
		index = len(snapshot.Goals())
	}
	if s.Verdict == "holds" || s.Verdict == "unsat" {
		s.proof, s.noProof = ruleinfo.Of(snapshot).Proof(ctx, answers, index)
	}
}
