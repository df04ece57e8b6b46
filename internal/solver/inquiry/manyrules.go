package inquiry

import (
	"context"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/inquiry/occurrences"
	"github.com/fltl-lang/fltl/internal/solver/instantiation"
	"github.com/fltl-lang/fltl/internal/solver/proof"
)

// manyRules is the number of rules from which models grow long, and the questions are many enough to share a solver.
const manyRules = 40

// book is what the questions about a large specification share.
type book struct {
	builder *firstorder.Builder
	finders map[int]*occurrences.Finder // by how often an event may occur
	judge   *judge
}

// largeQuestion is one about a large background.
type largeQuestion struct {
	*Asker
	ctx   context.Context
	focus *logic.Formula
	rules []*logic.Formula // the conjuncts of the focus, and the background

	exhausted map[int]bool // the finders that have said all that they can
}

// attempt is one way to answer, given an effort that doubles with each round.
type attempt struct {
	firstRound int
	try        func(q *largeQuestion, effort int) solver.Verdict
}

// Nearly all questions are settled by the first attempt.
var attempts = []attempt{
	{0, func(q *largeQuestion, effort int) solver.Verdict { return q.amongOccurrences(2, effort) }},
	{0, func(q *largeQuestion, effort int) solver.Verdict { return q.amongOccurrences(3, effort) }},
	{0, (*largeQuestion).refine},
	{0, func(q *largeQuestion, effort int) solver.Verdict {
		return q.instantiate(instantiation.ForModels, effort)
	}},
	{1, func(q *largeQuestion, effort int) solver.Verdict {
		return q.instantiate(instantiation.Options{}, effort)
	}},
	{2, func(q *largeQuestion, effort int) solver.Verdict { return q.amongOccurrences(4, effort) }},
}

// The work of an attempt for each unit of effort. Each comes to some 20 ms.
const (
	turnsPerEffort     = 200
	conflictsPerEffort = 1500
)

// rounds is from which round to before which a question is tried. An end of 0 is none, and to reach any other is no failure.
type rounds struct{ first, end int }

func (a *Asker) decideInRounds(focus *logic.Formula, background []*logic.Formula, allowed rounds) solver.Verdict {
	isGone := func(f *logic.Formula) bool { return !hasFormula(background, f) }
	if a.refuted == focus && !slices.ContainsFunc(a.core, isGone) {
		return solver.Unsat
	}
	if a.book == nil {
		a.book = &book{firstorder.NewBuilder(a.Vocabulary, budget.Unlimited()), map[int]*occurrences.Finder{}, newJudge(a.Context, a.Vocabulary.Order)}
	}
	ctx := a.Context
	if allowed.end == 0 {
		var cancel func()
		ctx, cancel = a.withTimeout()
		defer cancel()
	}
	q := &largeQuestion{a, ctx, focus, slices.Concat(logic.Conjuncts(focus), background), map[int]bool{}}
	a.refuted, a.core = nil, nil
	const lastDoubling = 20
	for round := allowed.first; ctx.Err() == nil; round++ {
		if round > 0 && round == allowed.end {
			return solver.Unknown
		}
		for n, attempt := range attempts {
			budget.Gate(ctx)()
			if round < attempt.firstRound || ctx.Err() != nil {
				continue
			}
			t0 := zzNow()
			verdict := attempt.try(q, 1<<min(round, lastDoubling))
			zzNote(n, round, verdict, t0)
			if verdict != solver.Unknown {
				return verdict
			}
		}
	}
	a.fail(ctx.Err())
	return solver.Unknown
}

// accepts has the reference evaluator judge a trace, and keeps it if it is a model.
func (q *largeQuestion) accepts(trace logic.Trace) (broken []*logic.Formula) {
	broken = q.book.judge.broken(trace, q.rules)
	if len(broken) == 0 {
		m := &model{logic.NewEvaluator(q.Context, q.Vocabulary.Order, trace), make(map[logic.Digest]bool, len(q.rules)), trace}
		for _, f := range q.rules {
			m.truths[f.Digest] = true
		}
		q.keep(m)
	}
	return broken
}

// amongOccurrences looks for a model in which no event occurs more than so many times. If there is none, the rules
// that are to blame for that mostly have none at all.
func (q *largeQuestion) amongOccurrences(most, effort int) solver.Verdict {
	if q.exhausted[most] {
		return solver.Unknown
	}
	if q.book.finders[most] == nil {
		q.book.finders[most] = occurrences.New(q.Vocabulary, most, q.rules)
	}
	trace, blamed := q.book.finders[most].Find(q.ctx, q.rules, effort*conflictsPerEffort)
	q.exhausted[most] = trace != nil || blamed != nil
	switch {
	case trace != nil && q.accepts(trace) == nil:
		return solver.Sat
	case blamed == nil:
		return solver.Unknown
	}
	q.suspect(blamed)
	verdict, _ := q.solveSuspects(effort * turnsPerEffort)
	return verdict
}

// suspect makes some rules the ones that are given to the solver.
func (q *largeQuestion) suspect(rules []*logic.Formula) {
	own := logic.Conjuncts(q.focus)
	q.core = slices.DeleteFunc(slices.Clone(rules), func(f *logic.Formula) bool { return hasFormula(own, f) })
	slices.SortFunc(q.core, byDigest)
}

// solveSuspects returns a model of the suspects if they have one, and a verdict only if that settles the question.
func (q *largeQuestion) solveSuspects(turns int) (solver.Verdict, logic.Trace) {
	result := q.solveFor(q.ctx, turns, logic.And(append([]*logic.Formula{q.focus}, q.core...)...), true)
	if result.Verdict != solver.Unsat {
		return solver.Unknown, result.Witness
	}
	q.refuted = q.focus
	return solver.Unsat, nil
}

// instantiate touches only the rules that a candidate breaks.
func (q *largeQuestion) instantiate(options instantiation.Options, effort int) solver.Verdict {
	const rulesPerEffort = 500 // each round of it reads every rule
	turns := effort * turnsPerEffort * (1 + len(q.rules)/rulesPerEffort)
	var result instantiation.Result
	options.Builder = q.book.builder
	limited, cancel := budget.ForTurns(q.ctx, turns)
	defer cancel()
	_ = budget.Race(limited, q.MemoryLimit, budget.Search{Run: func(meter *budget.Meter) bool {
		result = instantiation.Solve(q.Vocabulary, q.rules, options, meter)
		return true
	}})
	switch {
	case result.Model != nil && q.accepts(result.Model) == nil:
		return solver.Sat
	case result.Verdict != solver.Unsat || q.MoreEvents:
		return solver.Unknown
	}
	var used []*logic.Formula
	for _, index := range proof.PremisesUsed(q.ctx, result, turns, q.MemoryLimit) {
		used = append(used, q.rules[index])
	}
	q.suspect(used)
	q.refuted = q.focus
	return solver.Unsat
}

// widen suspects all the rules that name no other events than the suspects do.
func (q *largeQuestion) widen() {
	isNear := map[string]bool{}
	for _, event := range logic.EventsOf(append([]*logic.Formula{q.focus}, q.core...)...) {
		isNear[event] = true
	}
	q.suspect(slices.DeleteFunc(slices.Clone(q.rules), func(f *logic.Formula) bool {
		return slices.ContainsFunc(q.book.judge.ruleFor(f).Events, func(event string) bool { return !isNear[event] })
	}))
}

// refine gives the solver the suspects with their neighbours, and then the rules that its models break. So it answers in the end.
func (q *largeQuestion) refine(effort int) solver.Verdict {
	limited, cancel := budget.ForTurns(q.ctx, effort*turnsPerEffort)
	defer cancel()
	inner := *q
	inner.ctx = limited
	for limited.Err() == nil && !bug.Is(q.Err) {
		q.widen()
		verdict, model := inner.solveSuspects(effort * turnsPerEffort)
		if model == nil {
			return verdict
		}
		broken := q.accepts(model)
		if broken == nil {
			return solver.Sat
		}
		q.suspect(append(q.core, broken...))
		budget.Gate(limited)()
	}
	return solver.Unknown
}
