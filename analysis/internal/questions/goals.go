package questions

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/ncs"
	"github.com/fltl-lang/fltl/internal/pattern"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// Goal is a property, an assert, a scenario or a system of the root file.
type Goal struct {
	Name        string
	Kind        syntax.Kind
	syntax.Span // of its keyword
	// Obstacle says why it cannot be solved, if so.
	Obstacle string
	key      TaskKey

	entry   *static.Entry // nil for all properties together
	formula *logic.Formula
}

// Answer is what the solver says about a goal.
type Answer struct {
	// Verdict is sat, unsat, holds, fails, coverable, uncoverable or unknown; empty while it is awaited.
	Verdict string
	// Reason explains an unknown verdict, or one that only contradictory assumptions bring about.
	Reason    string
	Tried     string // with an unknown verdict: what the solver did, and what may help
	Vacuous   bool
	Retriable bool  // more time might help
	Failure   error // a fault in fltl itself, which is why the verdict is unknown
	// RestsOn names a minimal set of the properties that prove an assert or forbid a scenario, once that is known.
	RestsOn []string
	Elapsed time.Duration
	Witness logic.Trace
	Run     []ncs.Step

	story *audit.Story
}

type solved struct {
	solver.Result
	run    []ncs.Step
	story  *audit.Story   // of a counterexample
	lemmas []logic.Digest // the asserts that were at hand, in the order in which they were proved
}

func (s *Spec) newGoal(e *static.Entry) Goal {
	goal := Goal{Name: e.Name.Text, Kind: e.Keyword, Span: e.Tokens[0].Shift(e.Offset), entry: e, key: TaskKey{kind: verdictTask}}
	switch {
	case e.Definition.Broken:
		goal.Obstacle = "it has an error, or uses something that has"
	case s.DeclarationOf(goal.Name) != e:
		goal.Obstacle = "its name is taken"
	case e.Keyword == syntax.System:
		goal.key.subject = e.Definition.SystemDigest
	default:
		goal.Obstacle, goal.formula = s.Obstacle, e.Definition.Formula
		goal.key.context, goal.key.subject = s.context, goal.formula.Digest
		if e.Keyword == syntax.Trace {
			goal.key.subject = goal.question().Digest
		}
		goal.key.code[0] = byte(e.Keyword)
	}
	return goal
}

func (s *Spec) newWhole() *Goal {
	goal := &Goal{Name: static.All, Kind: syntax.Property, Obstacle: s.Obstacle}
	properties := s.Properties(s.Root())
	if slices.ContainsFunc(properties, func(e *static.Entry) bool { return e.Definition.Broken }) {
		goal.Obstacle = "a property has an error"
		return goal
	}
	goal.formula = logic.And(formulas(properties)...)
	goal.key = TaskKey{kind: verdictTask, context: s.context, subject: goal.formula.Digest}
	goal.key.code[0] = byte(syntax.Property)
	return goal
}

// Whole returns the goal that all properties hold together.
func (s *Spec) Whole() Goal { return *s.whole() }

// goalAt counts the whole as the one after the last.
func (s *Spec) goalAt(index int) *Goal {
	if index == len(s.goals) {
		return s.whole()
	}
	return &s.goals[index]
}

// Goals returns the goals in source order.
func (s *Spec) Goals() []Goal { return s.goals }

// question is the formula whose models answer a goal that is no system.
func (g Goal) question() *logic.Formula {
	switch g.Kind {
	case syntax.Assert:
		return logic.Not(g.formula)
	case syntax.Trace:
		return logic.And(g.entry.Definition.Given, g.formula)
	}
	return g.formula
}

// formulas returns the question, unless it is a system.
func (g Goal) formulas() []*logic.Formula {
	if g.formula == nil {
		return nil
	}
	return []*logic.Formula{g.question()}
}

// System returns a well-formed system with plain rules only, or nil.
func (g Goal) System() *ncs.System {
	if g.entry == nil {
		return nil
	}
	return g.entry.Definition.System
}

// Class returns the effective class of a well-formed goal; for a system, its nesting depth.
func (s *Spec) Class(g Goal) (logic.Class, bool) {
	switch {
	case g.entry == nil && g.formula == nil, g.entry != nil && g.entry.Definition.Broken:
		return logic.Class{}, false
	case g.Kind == syntax.System:
		return logic.Class{Decidable: true, Depth: g.System().Depth()}, true
	}
	entries := slices.Clone(s.Assumptions)
	if g.entry != nil {
		entries = append(entries, g.entry)
	}
	if g.entry == nil || g.Kind == syntax.Trace {
		entries = append(entries, s.Properties(s.Root())...)
	}
	order, all := s.Vocabulary().Order, logic.And(formulas(entries)...)
	if order.IsPapers(all) {
		return logic.Classify(order, all), true
	}
	return static.ClassOf(entries), true
}

func (g Goal) solve(asker *inquiry.Asker) solved {
	switch {
	case g.mayHaveLemmas():
		return g.explained(asker, asker.SolveEasy(g.question()))
	case g.Kind != syntax.System:
		return g.explained(asker, asker.Solve(g.question()))
	}
	result := ncs.Solve(asker.Context, g.System(), asker.MemoryLimit)
	asker.Err = result.Cause
	switch {
	case result.Run != nil:
		return solved{Result: solver.Result{Verdict: solver.Sat}, run: result.Run}
	case result.Uncoverable():
		return solved{Result: solver.Result{Verdict: solver.Unsat}}
	}
	return solved{}
}

func (g Goal) explained(asker *inquiry.Asker, result solver.Result) solved {
	if g.Kind == syntax.Assert && result.Verdict == solver.Sat {
		return solved{Result: result, story: whyViolated(asker.Context, asker.Vocabulary.Order, result.Witness, g.formula)}
	}
	return solved{Result: result}
}

var verdictWords = map[syntax.Kind][3]string{
	syntax.Property: {"unknown", "sat", "unsat"},
	syntax.Trace:    {"unknown", "sat", "unsat"},
	syntax.Assert:   {"unknown", "fails", "holds"},
	syntax.System:   {"unknown", "coverable", "uncoverable"},
}

// Answers returns what is known about each goal.
func (s *Spec) Answers(a *Answers) []Answer {
	p := s.currentProgress(a)
	answers := make([]Answer, len(s.goals))
	for i := range answers {
		answers[i] = p.answer(&s.goals[i], p.verdicts[i])
		answers[i].RestsOn = namesOf(s.entriesOf(p.followUps[i].found().unsatCore))
	}
	return answers
}

// Solve answers one goal. Where there is no trace, it also asks which assumptions or properties are why.
func (s *Spec) Solve(ctx context.Context, a *Answers, index int) Answer {
	p, goal := &progress{Spec: s}, s.goalAt(index)
	verdict := p.awaitVerdict(ctx, a, index)
	if p.needsAssumptions(goal, verdict) {
		p.assumed = a.await(ctx, p.task(pendingTask{key: TaskKey{kind: assumptionsTask, context: s.context}}))
	}
	answer := p.answer(goal, verdict)
	if !answer.Vacuous {
		answer.RestsOn = namesOf(s.entriesOf(p.awaitCore(ctx, a, index, verdict)))
	}
	return answer
}

func (p *progress) awaitVerdict(ctx context.Context, a *Answers, index int) *outcome {
	goal := p.goalAt(index)
	if goal.Obstacle != "" {
		return nil
	}
	verdict := a.await(ctx, p.task(pendingTask{key: goal.key, index: index}))
	if isHard(verdict) {
		return a.await(ctx, p.task(pendingTask{key: p.lemmaKey(index), index: index, spent: verdict.elapsed}))
	}
	return verdict
}

func (p *progress) awaitCore(ctx context.Context, a *Answers, index int, verdict *outcome) unsatCore {
	goal := p.goalAt(index)
	if !hasUnsatCore(goal, verdict) {
		return unsatCore{}
	}
	p.verdicts = make([]*outcome, len(p.goals))
	p.verdicts[index] = verdict
	return a.await(ctx, p.task(pendingTask{key: goal.followUpKey(verdict), index: index})).found().unsatCore
}

func hasUnsatCore(g *Goal, verdict *outcome) bool {
	mayHavePremises := g.Kind == syntax.Trace || g.Kind == syntax.Assert && g.formula != nil && g.formula.Op == logic.OpImplies
	return mayHavePremises && verdict.found().solved.Verdict == solver.Unsat
}

func (g *Goal) followUpKey(verdict *outcome) TaskKey {
	key := TaskKey{kind: followUpTask, context: g.key.context, subject: g.key.subject, code: g.entry.Definition.Code}
	if g.mayHaveLemmas() && verdict.found().solved.lemmas != nil {
		key.code = logic.DigestOf("lemmas", append([]logic.Digest{key.code}, verdict.found().solved.lemmas...)...)
	}
	return key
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
	answer := Answer{
		Verdict: verdictWords[goal.Kind][result.Verdict],
		Elapsed: o.elapsed,
		Witness: result.Witness,
		Run:     result.run,
		story:   result.story,
	}
	if result.Verdict == solver.Unknown {
		answer.Reason, answer.Failure = explainUndecided(o), o.failure()
		answer.Retriable = errors.Is(o.err, context.DeadlineExceeded) || errors.Is(o.err, context.Canceled)
		if goal.Kind != syntax.System && answer.Failure == nil && !errors.Is(o.err, context.Canceled) {
			answer.Tried = p.tried(goal, result)
		}
		if result.RuledOut > 0 {
			noun := "trace"
			if goal.Kind == syntax.Assert {
				noun = "counterexample"
			}
			answer.Reason += fmt.Sprintf("; there is no %s of up to %s", noun, prose.Count(result.RuledOut, "event"))
		}
	} else if p.contradictory() && p.needsAssumptions(goal, o) {
		answer.Vacuous, answer.Reason = true, "the assumptions contradict each other"
	}
	return answer
}

// tried says what the solver did about a goal that it left undecided.
func (s *Spec) tried(goal *Goal, result solved) string {
	if errors.Is(result.Cause, pattern.ErrTooLarge) {
		return "Shorten its counted repeats, or state it as several simpler patterns."
	}
	if !s.isExtended(goal) {
		return "It tried a complete search, which ends given enough time and memory."
	}
	text := "It tried short traces, instances of the rules with induction, and following a few values through all time."
	if goal.Kind == syntax.Property {
		return text
	}
	var names []string
	for _, index := range s.assertsOf(result.lemmas) {
		names = append(names, s.goals[index].Name)
	}
	if names != nil {
		text += " It had " + render.List(names) + " as lemmas."
	}
	return text + " An assert that is proved serves as a lemma: state a step of your argument as an assert with the same premise."
}

func explainUndecided(o *outcome) string {
	reason := solver.Explain(o.err)
	if errors.Is(o.err, context.DeadlineExceeded) {
		// A task ends early if one of its questions outlasts its share of the time.
		reason += " after " + prose.Duration(min(o.elapsed, o.allowed))
	}
	return reason
}
