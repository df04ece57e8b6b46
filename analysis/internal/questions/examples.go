package questions

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// Example is a trace that the solver found.
type Example struct {
	Trace logic.Trace
	// Declaration is the trace as text that can be added to the file.
	Declaration string
	// Formula is what it satisfies, or with a Story, violates.
	Formula *logic.Formula
	Story   *audit.Story
}

// ExampleRequest says which traces are wanted for a goal. The examples of an assert always violate it.
type ExampleRequest struct {
	Violating    bool
	Illustrative bool // it fires every trigger that it can, and uses two values where it can
	Count        int
}

// ErrNoExample says that it was proved that there is no further example.
var ErrNoExample = errors.New("there is no such trace")

// Examples returns different traces for a property or an assert, and why there are no more if they are too few.
func (s *Spec) Examples(ctx context.Context, a *Answers, g Goal, request ExampleRequest) (examples []Example, err error) {
	if g.Obstacle != "" || g.Kind == syntax.System {
		return nil, fmt.Errorf("%s cannot be solved: %s", g.Name, g.Obstacle)
	}
	asker, cancel := a.asker(ctx, s, 0)
	defer cancel()
	asker.About(g.formulas()...)
	violating, f := request.Violating && g.Kind == syntax.Property || g.Kind == syntax.Assert, g.formula
	wanted, options := g.question(), inquiry.ExampleOptions{Illustrative: request.Illustrative && !violating}
	if violating {
		wanted = logic.Not(f)
	}
	if g.entry == nil && options.Illustrative {
		if covering := asker.CoveringTrace(formulas(s.Properties(s.Root()))); covering != nil {
			examples, options.Unlike = append(examples, s.example(g, covering, nil, 0)), []logic.Trace{covering}
		}
	}
	for len(examples) < request.Count {
		result := asker.Example(wanted, options)
		if err := noWitness(result); err != nil {
			return examples, err
		}
		var story *audit.Story
		if violating {
			story = whyViolated(ctx, s.Vocabulary().Order, result.Witness, f)
		}
		examples = append(examples, s.example(g, result.Witness, story, len(examples)))
		options.Unlike = append(options.Unlike, result.Witness)
	}
	return examples, nil
}

func noWitness(result solver.Result) error {
	switch result.Verdict {
	case solver.Unsat:
		return ErrNoExample
	case solver.Unknown:
		if bug.Is(result.Cause) {
			return result.Cause
		}
		return errors.New(solver.Explain(result.Cause))
	default:
		return nil
	}
}

// Witness presents the witness of a goal's answer.
func (s *Spec) Witness(g Goal, answer Answer) Example {
	return s.example(g, answer.Witness, answer.story, 0)
}

// ShortExample returns a trace that is already known for a goal, as a declaration. A property's fires its trigger, if it has one.
func (s *Spec) ShortExample(a *Answers, index int) string {
	const longest = 12 // events, which fit a hover
	p, goal := s.currentProgress(a), s.goals[index]
	answer := p.answer(&goal, p.verdicts[index])
	if goal.Kind == syntax.Property && answer.Witness != nil && len(logic.Triggers(goal.formula)) > 0 {
		answer.Witness = p.followUps[index].found().vacuity.Firing
	}
	if len(answer.Witness) == 0 || len(answer.Witness) > longest {
		return ""
	}
	return s.Witness(goal, answer).Declaration
}

func (s *Spec) example(g Goal, trace logic.Trace, story *audit.Story, index int) Example {
	example := Example{Trace: trace, Formula: g.formula, Story: story}
	name, claim := g.Name+"_example", "satisfies "
	if story != nil {
		name, claim = g.Name+"_counterexample", "violates "
	}
	if index > 0 {
		name += fmt.Sprint("_", index+1)
	}
	claimed := g.Name
	if g.Kind == syntax.Trace {
		claimed = static.All
	}
	claim += syntax.Quote(claimed)
	if (g.entry == nil || g.Kind == syntax.Trace) && s.DeclarationOf(static.All) != nil {
		claim = ""
	}
	example.Declaration = render.Trace(s.FreshName(name), claim, s.Vocabulary().Order, trace)
	return example
}

// Implication says whether one formula implies another under the assumptions.
type Implication struct {
	From, To string
	// Verdict is holds, fails or unknown.
	Verdict string
	Reason  string
	Example *Example // with fails: it satisfies From and violates To
}

// Compare says whether each of two named formulas implies the other.
func (s *Spec) Compare(ctx context.Context, a *Answers, first, second string) (both [2]Implication, err error) {
	names := []string{first, second}
	var sides [2]*logic.Formula
	for i, name := range names {
		sym, found := s.Lookup(name)
		if !found && name == static.All {
			sym.Formula, found = s.whole().formula, true
		}
		if !found {
			return both, fmt.Errorf("%s is not declared", render.Code(name))
		}
		sides[i] = sym.Formula
		if sides[i] == nil || sides[i].Open {
			return both, fmt.Errorf("%s is not a well-formed property, assert, assumption or `let` without parameters", render.Code(name))
		}
	}
	if s.Obstacle != "" {
		return both, errors.New(s.Obstacle)
	}
	for i := range both {
		asker, cancel := a.asker(ctx, s, 0)
		asker.About(sides[:]...)
		result := asker.Solve(sides[i], logic.Not(sides[1-i]))
		both[i] = Implication{From: names[i], To: names[1-i], Verdict: verdictWords[syntax.Assert][result.Verdict]}
		switch {
		case bug.Is(result.Cause):
			err = result.Cause
		case result.Verdict == solver.Unknown:
			both[i].Reason = solver.Explain(result.Cause)
		case result.Verdict == solver.Sat:
			claim := "satisfies " + syntax.Quote(names[i]) + " violates " + syntax.Quote(names[1-i])
			both[i].Example = &Example{
				result.Witness,
				render.Trace(s.FreshName(names[i]+"_but_not_"+names[1-i]), claim, s.Vocabulary().Order, result.Witness),
				sides[1-i],
				whyViolated(ctx, s.Vocabulary().Order, result.Witness, sides[1-i]),
			}
		case asker.Impossible(sides[i]):
			both[i].Reason = "no trace satisfies " + render.Code(names[i])
		}
		cancel()
	}
	return both, err
}

// String says the result in one sentence.
func (i Implication) String() string {
	verb := map[string]string{"holds": "implies", "fails": "does not imply", "unknown": "may or may not imply"}[i.Verdict]
	sentence := render.Code(i.From) + " " + verb + " " + render.Code(i.To)
	if i.Reason != "" {
		sentence += ": " + i.Reason
	}
	return sentence + "."
}

// Rules returns the assumptions, imported ones too, and the root file's properties.
func (s *Spec) Rules() []static.Symbol {
	return slices.DeleteFunc(s.Symbols(), func(sym static.Symbol) bool {
		return sym.Decl.Keyword != syntax.Assume && (sym.Decl.Keyword != syntax.Property || sym.Source != s.Root())
	})
}

// Inline returns a well-formed inline trace with its first claim, or the first that it violates.
func (s *Spec) Inline(ctx context.Context, name string) (example Example, found bool) {
	sym := s.DeclarationOf(name)
	if sym == nil || sym.Definition.Trace == nil || len(sym.Definition.Trace.Positions) == 0 {
		return example, false
	}
	trace := sym.Definition.Trace
	example = Example{Trace: trace.Positions, Formula: logic.True}
	for _, c := range trace.Claims {
		if c.Formula == nil {
			continue
		}
		story, _ := audit.Explain(ctx, s.Vocabulary().Order, example.Trace, c.Formula)
		if example.Formula == logic.True || story != nil && (example.Story == nil || !c.Violates) {
			example.Formula, example.Story = c.Formula, story
		}
		if story != nil && !c.Violates {
			break
		}
	}
	return example, true
}
