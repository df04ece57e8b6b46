package questions

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/internal/solver/ncs"
	"github.com/fltl-lang/fltl/syntax"
)

// Goal is a property, an assert or a system of the root file.
type Goal struct {
	Name        string
	Kind        syntax.Kind
	syntax.Span // of its keyword
	// Obstacle says why it cannot be solved, if so.
	Obstacle string
	key      TaskKey

	entry *static.Entry
}

// Answer is what the solver says about a goal.
type Answer struct {
	// Verdict is sat, unsat, holds, fails, coverable, uncoverable or unknown; empty while it is awaited.
	Verdict string
	// Reason explains an unknown verdict, or one that only contradictory assumptions bring about.
	Reason    string
	Vacuous   bool
	Retriable bool  // more time might help
	Failure   error // a fault in fltl itself, which is why the verdict is unknown
	Elapsed   time.Duration
	Witness   logic.Trace
	Run       []ncs.Step

	story *audit.Story
}

type solved struct {
	solver.Result
	run   []ncs.Step
	story *audit.Story // of a counterexample
}

func (s *Book) newGoal(e *static.Entry) Goal {
	goal := Goal{Name: e.Name.Text, Kind: e.Keyword, Span: e.Tokens[0].Shift(e.Offset), entry: e, key: TaskKey{kind: verdictTask}}
	switch {
	case e.Definition.Broken:
		goal.Obstacle = "it has an error, or uses something that has"
	case s.DeclarationOf(goal.Name) != e:
		goal.Obstacle = "its name is taken"
	case e.Keyword == syntax.System:
		goal.key.subject = e.Definition.SystemDigest
	default:
		goal.Obstacle, goal.key.context, goal.key.subject = s.Obstacle, s.context, e.Definition.Formula.Digest
		goal.key.code[0] = byte(e.Keyword)
	}
	return goal
}

// Goals returns the goals in source order.
func (s *Book) Goals() []Goal { return s.goals }

// question is the formula whose models answer a property or an assert.
func (g Goal) question() *logic.Formula {
	if g.Kind == syntax.Assert {
		return logic.Not(g.entry.Definition.Formula)
	}
	return g.entry.Definition.Formula
}

// System returns a well-formed system with plain rules only, or nil.
func (g Goal) System() *ncs.System { return g.entry.Definition.System }

// Class returns the effective class of a well-formed goal; for a system, its nesting depth.
func (s *Book) Class(g Goal) (logic.Class, bool) {
	switch {
	case g.entry.Definition.Broken:
		return logic.Class{}, false
	case g.Kind == syntax.System:
		return logic.Class{Decidable: true, Depth: g.System().Depth()}, true
	}
	return logic.Classify(s.Vocabulary().Order, logic.And(append(formulas(s.Assumptions), g.question())...)), true
}

func (g Goal) solve(asker *inquiry.Asker) solved {
	if g.Kind != syntax.System {
		result := solved{Result: asker.Solve(g.question())}
		if g.Kind == syntax.Assert && result.Verdict == solver.Sat {
			result.story = whyViolated(asker.Context, asker.Vocabulary.Order, result.Witness, g.entry.Definition.Formula)
		}
		return result
	}
	result := ncs.Solve(asker.Context, g.System(), asker.MemoryLimit)
	asker.Doubt = result.Cause
	switch {
	case result.Run != nil:
		return solved{Result: solver.Result{Verdict: solver.Sat}, run: result.Run}
	case result.Uncoverable():
		return solved{Result: solver.Result{Verdict: solver.Unsat}}
	}
	return solved{}
}

var verdictWords = map[syntax.Kind][3]string{
	syntax.Property: {"unknown", "sat", "unsat"},
	syntax.Assert:   {"unknown", "fails", "holds"},
	syntax.System:   {"unknown", "coverable", "uncoverable"},
}

// Answers returns what is known about each goal.
func (s *Book) Answers(a *Answers) []Answer {
	p := s.consult(a)
	answers := make([]Answer, len(s.goals))
	for i := range answers {
		answers[i] = p.answer(&s.goals[i], p.verdicts[i])
	}
	return answers
}

// Solve answers one goal. It asks nothing else, except whether contradictory assumptions are why there is no trace.
func (s *Book) Solve(ctx context.Context, a *Answers, index int) Answer {
	p, goal := &progress{Book: s}, &s.goals[index]
	var verdict *outcome
	if goal.Obstacle == "" {
		verdict = a.await(ctx, p.task(pendingTask{key: goal.key, index: index}))
	}
	if p.needsAssumptions(goal, verdict) {
		p.assumed = a.await(ctx, p.task(pendingTask{key: TaskKey{kind: assumptionsTask, context: s.context}}))
	}
	return p.answer(goal, verdict)
}

func (p *progress) needsAssumptions(goal *Goal, o *outcome) bool {
	return len(p.Assumptions) > 0 && goal.Kind != syntax.System && o.found().solved.Verdict == solver.Unsat
}

func (p *progress) answer(goal *Goal, o *outcome) Answer {
	switch {
	case goal.Obstacle != "":
		return Answer{Verdict: "unknown", Reason: goal.Obstacle}
	case o == nil, p.assumed == nil && p.needsAssumptions(goal, o):
		return Answer{}
	}
	result := o.found().solved
	answer := Answer{Verdict: verdictWords[goal.Kind][result.Verdict], Elapsed: o.elapsed, Witness: result.Witness, Run: result.run, story: result.story}
	if result.Verdict == solver.Unknown {
		answer.Reason, answer.Failure = explainDoubt(o), o.failure()
		answer.Retriable = errors.Is(o.doubt, context.DeadlineExceeded) || errors.Is(o.doubt, context.Canceled)
		if noun := "trace"; result.RuledOut > 0 {
			if goal.Kind == syntax.Assert {
				noun = "counterexample"
			}
			answer.Reason += fmt.Sprintf("; there is no %s of up to %s", noun, render.Count(result.RuledOut, "event"))
		}
	} else if p.contradictory() && p.needsAssumptions(goal, o) {
		answer.Vacuous, answer.Reason = true, "the assumptions contradict each other"
	}
	return answer
}

func explainDoubt(o *outcome) string {
	reason := solver.Explain(o.doubt)
	if errors.Is(o.doubt, context.DeadlineExceeded) {
		// A task ends early if one of its questions outlasts its share of the time.
		reason += " after " + render.Duration(min(o.elapsed, o.allowed))
	}
	return reason
}
