// Package inquiry answers an author's questions about a specification by putting smaller ones to the solver.
package inquiry

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// Asker puts the questions of one task. Its context is the task's budget.
type Asker struct {
	Context    context.Context
	Cache      *Cache
	Vocabulary *logic.Vocabulary
	// MoreEvents says that the list of events is unfinished. Nothing is refuted that one more would allow.
	MoreEvents  bool
	Assumptions []*logic.Formula // conjoined to every question
	MemoryLimit int
	// Timeout bounds each yes-or-no question, so that one hard one leaves time for the others.
	Timeout time.Duration

	// Err is why some question went unanswered, if any did.
	Err error

	turns   int              // of the present question, if not 0
	lemmas  []*logic.Formula // that follow from the present question's premise
	models  []*model
	book    *book
	found   func() logic.Trace      // the model of the last question that had one
	core    []*logic.Formula        // the part of a large background that refuted the last focus
	implied map[*logic.Formula]bool // rules of a large background that follow from the others
	refuted *logic.Formula
}

// model is a witness that may answer later questions too.
type model struct {
	evaluator *logic.Evaluator
	truths    map[logic.Digest]bool
	trace     logic.Trace
}

func (m *model) witness() logic.Trace { return m.trace }

// About lets the values be missing that a goal or the assumptions test with `has`. It is for before the first question,
// so that one about a part of the goal is about the same traces.
func (a *Asker) About(goal ...*logic.Formula) {
	a.Vocabulary = a.Vocabulary.ForGoal(slices.Concat(a.Assumptions, goal)...)
}

// Solve returns the verdict on a conjunction under the assumptions, with a short witness. The result
// depends on the question alone.
func (a *Asker) Solve(parts ...*logic.Formula) solver.Result {
	return a.solve(a.Context, a.withAssumptions(parts...), false)
}

func (a *Asker) withAssumptions(parts ...*logic.Formula) *logic.Formula {
	return logic.And(slices.Concat(a.Assumptions, parts)...)
}

var errUnfinishedEvents = errors.New("it depends on the `events` line that has an error")

func (a *Asker) solve(ctx context.Context, f *logic.Formula, anyWitness bool) solver.Result {
	result := a.solveOver(ctx, a.Vocabulary, f, anyWitness)
	if result.Verdict != solver.Unsat || !a.MoreEvents {
		return result
	}
	wider := logic.NewVocabulary(append(slices.Clip(a.Vocabulary.Events), "\nother"), a.Vocabulary.Flags, a.Vocabulary.Order)
	wider = wider.WithOptional(a.Vocabulary.Optional...)
	result = a.solveOver(ctx, wider, f, true)
	if result.Verdict == solver.Sat {
		a.fail(errUnfinishedEvents)
		return solver.Result{Cause: errUnfinishedEvents}
	}
	return result
}

func (a *Asker) solveOver(ctx context.Context, vocabulary *logic.Vocabulary, f *logic.Formula, anyWitness bool) solver.Result {
	key := logic.DigestOf("short", vocabulary.Digest, f.Digest)
	if anyWitness {
		key = logic.DigestOf("any", key)
	}
	if len(a.lemmas) > 0 {
		key = logic.DigestOf("lemmas", key, logic.And(a.lemmas...).Digest)
	}
	result, known := a.Cache.get(key)
	if known {
		return result
	}
	options := solver.Options{Memory: a.MemoryLimit, AnyWitness: anyWitness, Deep: anyWitness && a.book != nil, Turns: a.turns, Lemmas: a.lemmas}
	result = solver.Solve(ctx, vocabulary, f, options)
	// A witness whose shortening was cut off is valid, but not the one that more time would give.
	if cutOff := ctx.Err(); result.Verdict == solver.Unknown || result.Verdict == solver.Sat && cutOff != nil {
		a.fail(errors.Join(result.Cause, cutOff))
	} else {
		a.Cache.store(key, result)
	}
	return result
}

func (a *Asker) withTimeout() (context.Context, context.CancelFunc) {
	return context.WithTimeout(a.Context, a.Timeout)
}

func (a *Asker) fail(cause error) {
	if a.Err == nil || bug.Is(cause) {
		a.Err = cause
	}
}

// Impossible reports whether it was proved that focus cannot hold together with the background and the assumptions.
func (a *Asker) Impossible(focus *logic.Formula, background ...*logic.Formula) bool {
	return a.decide(focus, slices.Concat(a.Assumptions, background)) == solver.Unsat
}

// Possible reports whether a trace was found that satisfies focus and the assumptions.
func (a *Asker) Possible(focus *logic.Formula) bool {
	return a.decide(focus, a.Assumptions) == solver.Sat
}

// Attempt says whether focus can hold together with the background and the assumptions. It gives up after a fixed
// amount of work, and so answers alike on every machine.
func (a *Asker) Attempt(focus *logic.Formula, background []*logic.Formula) solver.Verdict {
	background = slices.Concat(a.Assumptions, background)
	if a.hasModel(focus, background) {
		return solver.Sat
	}
	return a.decideInRounds(focus, background, roundsByPass[0])
}

// hasModel tries the witnesses of earlier questions.
func (a *Asker) hasModel(focus *logic.Formula, background []*logic.Formula) bool {
	for _, m := range slices.Backward(a.models) {
		if m.satisfies(focus) && !slices.ContainsFunc(background, m.violates) {
			a.found = m.witness
			return true
		}
	}
	return false
}

// decide gives the solver only those parts of the background that a witness has violated. Questions
// so stay small, and stay the same when an unrelated rule is edited.
func (a *Asker) decide(focus *logic.Formula, background []*logic.Formula) solver.Verdict {
	if a.Context.Err() != nil {
		a.fail(a.Context.Err())
		return solver.Unknown
	}
	if a.hasModel(focus, background) {
		return solver.Sat
	}
	if len(background) >= manyRules {
		return a.decideInRounds(focus, background, rounds{})
	}
	if len(background) >= severalRules {
		if verdict := a.decideInRounds(focus, background, rounds{0, 1}); verdict != solver.Unknown {
			return verdict
		}
	}
	ctx, cancel := a.withTimeout()
	defer cancel()
	parts := []*logic.Formula{focus}
	for {
		result := a.solve(ctx, logic.And(parts...), true)
		if result.Verdict != solver.Sat {
			return result.Verdict
		}
		m := &model{logic.NewEvaluator(a.Context, a.Vocabulary.Order, result.Witness), map[logic.Digest]bool{}, result.Witness}
		asked := len(parts)
		for _, f := range background {
			if m.violates(f) {
				parts = append(parts, f)
			}
		}
		if len(parts) == asked {
			a.keep(m)
			return solver.Sat
		}
		if ctx.Err() != nil {
			a.fail(ctx.Err())
			return solver.Unknown
		}
		slices.SortFunc(parts, byDigest)
	}
}

func (a *Asker) keep(m *model) {
	const reusedModels = 64 // each is tried on every question, and the latest fit best
	a.models, a.found = append(a.models[max(0, len(a.models)+1-reusedModels):], m), m.witness
}

func byDigest(a, b *logic.Formula) int { return bytes.Compare(a.Digest[:], b.Digest[:]) }

// satisfies is false too if the evaluation is cancelled.
func (m *model) satisfies(f *logic.Formula) bool {
	holds, known := m.truths[f.Digest]
	if !known {
		holds, _ = m.evaluator.HoldsAt(f, 0)
		m.truths[f.Digest] = holds
	}
	return holds
}

func (m *model) violates(f *logic.Formula) bool { return !m.satisfies(f) }
