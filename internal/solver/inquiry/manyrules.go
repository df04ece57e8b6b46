package inquiry

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/inquiry/occurrences"
	"github.com/fltl-lang/fltl/internal/solver/instantiation"
	"github.com/fltl-lang/fltl/internal/solver/refutation"
)

// manyRules is the number of rules from which models grow long, and the questions are many enough to share a solver.
const manyRules = 40

// severalRules is the number from which a question first gets one round of those attempts. Rules about a loop need long models.
const severalRules = 20

// book is what the questions about a large specification share.
type book struct {
	builder *firstorder.Builder
	finders map[int]*occurrences.Finder // by how often an event may occur
	checker *checker
}

// largeQuestion is one about a large background. The suspects, which may be enough to refute it, are the asker's core.
type largeQuestion struct {
	*Asker
	ctx    context.Context
	focus  *logic.Formula
	rules  []*logic.Formula // the conjuncts of the focus, and the background
	round  int
	effort int

	exhausted map[int]bool // the finders that have said all that they can
}

// attempt is one way to answer.
type attempt struct {
	firstRound int
	try        func(*largeQuestion) solver.Verdict
}

// The first attempt settles nine questions in ten.
var attempts = []attempt{
	{0, func(q *largeQuestion) solver.Verdict { return q.amongOccurrences(2) }},
	{0, func(q *largeQuestion) solver.Verdict { return q.amongOccurrences(3) }},
	{0, (*largeQuestion).refine},
	{0, (*largeQuestion).instantiate},
	{1, func(q *largeQuestion) solver.Verdict { return q.amongOccurrences(4) }},
}

// The work of an attempt for each unit of effort. Each comes to some 30 ms.
const (
	turnsPerEffort     = 200
	conflictsPerEffort = 1500
)

// effortIn grows by half with each round. It is no waste to start again, as another order of the rules is often luckier.
func effortIn(round int) int {
	const lastGrowth = 40 // rounds, which no time limit allows
	effort := 1
	for range min(round, lastGrowth) {
		effort += (effort + 1) / 2
	}
	return effort
}

// rounds is from which round to before which a question is tried. An end of 0 is none, and to reach any other is no failure.
type rounds struct{ first, end int }

func (a *Asker) decideInRounds(focus *logic.Formula, background []*logic.Formula, allowed rounds) solver.Verdict {
	isGone := func(f *logic.Formula) bool { return !hasFormula(background, f) }
	if a.refuted == focus && !slices.ContainsFunc(a.core, isGone) {
		return solver.Unsat
	}
	if a.book == nil {
		builder := firstorder.NewBuilder(a.Vocabulary, budget.Unlimited())
		a.book = &book{builder, map[int]*occurrences.Finder{}, newChecker(a.Context, a.Vocabulary.Order)}
	}
	q := &largeQuestion{Asker: a, ctx: a.Context, focus: focus, rules: slices.Concat(logic.Conjuncts(focus), background), exhausted: map[int]bool{}}
	if allowed.end == 0 {
		var cancel func()
		q.ctx, cancel = a.withTimeout()
		defer cancel()
	}
	a.refuted, a.core = nil, nil
	for q.round = allowed.first; q.ctx.Err() == nil; q.round++ {
		if q.round > 0 && q.round == allowed.end {
			return solver.Unknown
		}
		q.effort = effortIn(q.round)
		for _, attempt := range attempts {
			budget.Gate(q.ctx)()
			if q.round < attempt.firstRound || q.ctx.Err() != nil {
				continue
			}
			if verdict := attempt.try(q); verdict != solver.Unknown {
				return verdict
			}
		}
	}
	a.fail(q.ctx.Err())
	return solver.Unknown
}

// shuffled returns some rules in this round's order.
func (q *largeQuestion) shuffled(rules []*logic.Formula) []*logic.Formula {
	rules = slices.Clone(rules)
	if q.round > 0 {
		rand.New(rand.NewPCG(uint64(q.round), 0)).Shuffle(len(rules), func(i, j int) { rules[i], rules[j] = rules[j], rules[i] })
	}
	return rules
}

// broken has the reference evaluator judge a trace, which is kept if it is a model.
func (q *largeQuestion) broken(trace logic.Trace) []*logic.Formula {
	broken := q.book.checker.broken(trace, q.rules)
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
func (q *largeQuestion) amongOccurrences(most int) solver.Verdict {
	if q.exhausted[most] {
		return solver.Unknown
	}
	if q.book.finders[most] == nil {
		const finders = 3
		q.book.finders[most] = occurrences.New(q.Vocabulary, most, q.rules, cmp.Or(q.MemoryLimit, budget.DefaultMemory)/finders)
	}
	trace, blamed := q.book.finders[most].Find(q.ctx, q.rules, q.effort*conflictsPerEffort)
	q.exhausted[most] = trace != nil || blamed != nil
	switch {
	case trace != nil && q.broken(trace) == nil:
		return solver.Sat
	case blamed == nil:
		return solver.Unknown
	}
	q.suspect(blamed)
	verdict, _ := q.solveSuspects(q.ctx)
	return verdict
}

// suspect makes some rules the ones that are given to the solver.
func (q *largeQuestion) suspect(rules []*logic.Formula) {
	own := logic.Conjuncts(q.focus)
	q.core = slices.DeleteFunc(slices.Clone(rules), func(f *logic.Formula) bool { return hasFormula(own, f) })
	slices.SortFunc(q.core, byDigest)
}

// solveSuspects returns a model of the suspects if they have one, and a verdict only if that settles the question.
func (q *largeQuestion) solveSuspects(ctx context.Context) (solver.Verdict, logic.Trace) {
	result := q.solveFor(ctx, q.effort*turnsPerEffort, logic.And(append([]*logic.Formula{q.focus}, q.shuffled(q.core)...)...), true)
	if result.Verdict != solver.Unsat {
		return solver.Unknown, result.Witness
	}
	q.refuted = q.focus
	return solver.Unsat, nil
}

// instantiate touches only the rules that a candidate breaks. It leaves out those that follow from others, as each
// would ask for positions of its own.
func (q *largeQuestion) instantiate() solver.Verdict {
	const rulesPerEffort = 500 // as each of its rounds reads every rule
	rules := slices.DeleteFunc(q.shuffled(q.rules), func(f *logic.Formula) bool { return q.implied[f] })
	limits := refutation.Limits{Turns: q.effort * turnsPerEffort * (1 + len(rules)/rulesPerEffort), Memory: q.MemoryLimit}
	options := instantiation.ForModels
	options.Builder = q.book.builder
	var result instantiation.Result
	_ = limits.Run(q.ctx, func(meter *budget.Meter) { result = instantiation.Solve(q.Vocabulary, rules, options, meter) })
	switch {
	case result.Model != nil && q.broken(result.Model) == nil:
		return solver.Sat
	case result.Verdict != solver.Unsat || q.MoreEvents:
		return solver.Unknown
	}
	var used []*logic.Formula
	for _, index := range refutation.CoreOf(q.ctx, result, limits).Premises() {
		used = append(used, rules[index])
	}
	q.suspect(used)
	q.refuted = q.focus
	return solver.Unsat
}

// suspectNeighbours suspects all the rules that name no other events than the focus and the suspects do.
func (q *largeQuestion) suspectNeighbours() {
	isNear := map[string]bool{}
	for _, f := range append(logic.Conjuncts(q.focus), q.core...) {
		for _, event := range q.book.checker.ruleFor(f).Events {
			isNear[event] = true
		}
	}
	q.suspect(slices.DeleteFunc(slices.Clone(q.rules), func(f *logic.Formula) bool {
		return slices.ContainsFunc(q.book.checker.ruleFor(f).Events, func(event string) bool { return !isNear[event] })
	}))
}

// refine gives the solver the suspects with their neighbours, and then the rules that its models break. So it answers in the end.
func (q *largeQuestion) refine() solver.Verdict {
	limited, cancel := budget.ForTurns(q.ctx, q.effort*turnsPerEffort)
	defer cancel()
	for limited.Err() == nil && !bug.Is(q.Err) {
		q.suspectNeighbours()
		verdict, model := q.solveSuspects(limited)
		if model == nil {
			return verdict
		}
		broken := q.broken(model)
		if broken == nil {
			return solver.Sat
		}
		q.suspect(append(q.core, broken...))
		budget.Gate(limited)()
	}
	return solver.Unknown
}
