package analysis

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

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

	entry *entry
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

func (s *Snapshot) collectGoals() {
	var digests []logic.Digest
	for i := range s.entries {
		e := &s.entries[i]
		switch {
		case e.Fault != nil && mayHideAssumptions(e.Decl):
			s.obstacle = "an error may hide assumptions"
		case e.Fault != nil && meantKeyword(e.Decl) == syntax.Events:
			s.moreEvents = true
		case meantKeyword(e.Decl) != syntax.Assume:
		case e.definition.broken:
			s.obstacle = "an assumption has an error"
		default:
			s.assumptions, digests = append(s.assumptions, e), append(digests, e.definition.formula.Digest)
		}
	}
	s.context = logic.DigestOf(strconv.FormatBool(s.moreEvents), append(digests, s.vocabulary.Digest)...)
	s.goals = make([]Goal, 0, len(s.root.Syntax.Decls))
	for i := range s.entries {
		switch e := &s.entries[i]; {
		case e.source != s.root:
		case e.Keyword == syntax.Property || e.Keyword == syntax.Assert || e.Keyword == syntax.System:
			s.goals = append(s.goals, s.newGoal(e))
		case e.Keyword == syntax.Trace && e.Path.End > 0 && e.definition.trace != nil:
			s.addLog(e)
		}
	}
}

func (s *Snapshot) newGoal(e *entry) Goal {
	goal := Goal{Name: e.Name.Text, Kind: e.Keyword, Span: e.Tokens[0].Shift(e.Offset), entry: e, key: TaskKey{kind: verdictTask}}
	switch {
	case e.definition.broken:
		goal.Obstacle = "it has an error, or uses something that has"
	case s.symbols[goal.Name].entry != e:
		goal.Obstacle = "its name is taken"
	case e.Keyword == syntax.System:
		goal.key.subject = e.definition.systemDigest
	default:
		goal.Obstacle, goal.key.context, goal.key.subject = s.obstacle, s.context, e.definition.formula.Digest
		goal.key.code[0] = byte(e.Keyword)
	}
	return goal
}

// Goals returns the goals in source order.
func (s *Snapshot) Goals() []Goal { return s.goals }

// question is the formula whose models answer a property or an assert.
func (g Goal) question() *logic.Formula {
	if g.Kind == syntax.Assert {
		return logic.Not(g.entry.definition.formula)
	}
	return g.entry.definition.formula
}

// System returns a well-formed system with plain rules only, or nil.
func (g Goal) System() *ncs.System { return g.entry.definition.system }

// Class returns the effective class of a well-formed goal; for a system, its nesting depth.
func (s *Snapshot) Class(g Goal) (logic.Class, bool) {
	switch {
	case g.entry.definition.broken:
		return logic.Class{}, false
	case g.Kind == syntax.System:
		return logic.Class{Decidable: true, Depth: g.System().Depth()}, true
	}
	return logic.Classify(s.vocabulary.Order, logic.And(append(formulas(s.assumptions), g.question())...)), true
}

func (g Goal) solve(asker *inquiry.Asker) solved {
	if g.Kind != syntax.System {
		result := solved{Result: asker.Solve(g.question())}
		if g.Kind == syntax.Assert && result.Verdict == solver.Sat {
			result.story = whyViolated(asker.Context, asker.Vocabulary.Order, result.Witness, g.entry.definition.formula)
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
func (s *Snapshot) Answers(a *Answers) []Answer {
	p := s.consult(a)
	answers := make([]Answer, len(s.goals))
	for i := range answers {
		answers[i] = p.answer(&s.goals[i], p.verdicts[i])
	}
	return answers
}

// Solve answers one goal. It asks nothing else, except whether contradictory assumptions are why there is no trace.
func (s *Snapshot) Solve(ctx context.Context, a *Answers, index int) Answer {
	p, goal := &progress{Snapshot: s}, &s.goals[index]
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
	return len(p.assumptions) > 0 && goal.Kind != syntax.System && valueOf[solved](o).Verdict == solver.Unsat
}

func (p *progress) answer(goal *Goal, o *outcome) Answer {
	switch {
	case goal.Obstacle != "":
		return Answer{Verdict: "unknown", Reason: goal.Obstacle}
	case o == nil, p.assumed == nil && p.needsAssumptions(goal, o):
		return Answer{}
	}
	result := valueOf[solved](o)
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
