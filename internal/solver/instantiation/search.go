// Package instantiation refutes a formula by instances of its quantifiers, or finds a model on the way.
//
// Each round takes a model of the steps so far. The positions that it needs, in their order, are a candidate trace.
// If that satisfies the formula, it is a witness. Otherwise each "for all" that it breaks is instantiated just where it
// does. Only when there is none, a "there is" that it lacks gets a new position, or a law is added, those nearest to
// the goal first. Every step is a consequence, so a refutation is sound, and its steps are a proof.
package instantiation

import (
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/pattern"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/rational"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

type (
	formula  = firstorder.Formula
	term     = firstorder.Term
	variable = firstorder.Variable
)

// Result is what a search came to.
type Result struct {
	Verdict sat.Verdict
	Model   logic.Trace // with Sat
	Limit   error       // with Unknown: the one that has ended the search, if any
	// The steps that were taken, which with Unsat contradict each other.
	Steps   []ground.Step
	Events  []*firstorder.Attribute // by position: the one that it must have, or nil
	Builder *firstorder.Builder
	Sorts   ground.Sorts
}

// Options adjust one search. The zero value is the default.
type Options struct {
	Builder *firstorder.Builder // of earlier searches, which has translated many of the premises already
	Without []ground.Rule       // rules to leave out, to measure what they are worth
	NoReuse bool                // the same, for offering old positions
	Pump    bool                // guess at long models
}

// ForModels leaves out the rules that only help to refute. They name positions that a model does not need.
var ForModels = Options{Without: []ground.Rule{ground.Extreme, ground.Compare, ground.Group, ground.Split, ground.Average, ground.Crowd}, Pump: true}

// Solve looks for a trace that satisfies all of some closed formulas.
func Solve(vocabulary *logic.Vocabulary, premises []*logic.Formula, options Options, meter *budget.Meter) (result Result) {
	defer func() { result.Limit = limitIn(recover()) }()
	s := newSearch(vocabulary, premises, options, meter)
	result.Verdict, result.Model = s.run()
	for _, taken := range s.steps {
		if taken.offer == nil {
			result.Steps = append(result.Steps, taken.Step)
		}
	}
	for _, o := range s.origins {
		result.Events = append(result.Events, ground.EventOf(o.quantifier))
	}
	result.Builder, result.Sorts = s.Builder, s.sorts
	return result
}

// GiveUpOnLimits is deferred by a function that has no answer if a number or a formula is too large for this method.
func GiveUpOnLimits() { _ = limitIn(recover()) }

// limitIn goes on with a panic that is not for a limit.
func limitIn(cause any) error {
	err, _ := cause.(error)
	limits := []error{rational.ErrOverflow, firstorder.ErrTooWide, ground.ErrTooLong, logic.ErrIrregular, pattern.ErrTooLarge}
	if cause != nil && !slices.ContainsFunc(limits, func(limit error) bool { return errors.Is(err, limit) }) {
		panic(cause)
	}
	return err
}

// step is one that was taken, or is proposed.
type step struct {
	ground.Step
	about   []term // a law matters only while the model needs these
	extreme *extreme
	offer   *offer // if it has one, it is no step of a proof

	from, fact *ground.Node
}

// origin is how a position came about.
type origin struct {
	generation int // one more than that of the positions that it was made for
	quantifier formula
	supposed   bool // it is part of the violation that is supposed
	fenced     bool // it is an extreme with a fence, or goes back to one
}

type search struct {
	*ground.Solver
	meter   *budget.Meter
	options Options
	sorts   ground.Sorts
	goal    []formula
	events  []*firstorder.Attribute // those that the goal does not mention come first
	survey  survey
	patterns

	steps      []*step
	laws       map[formula]bool
	origins    []origin    // by position
	states     []nodeState // by node
	round      int32
	unfoldings int // rounds in which a total was unfolded
}

func newSearch(vocabulary *logic.Vocabulary, premises []*logic.Formula, options Options, meter *budget.Meter) *search {
	b := options.Builder
	if b == nil || !b.Suits(vocabulary, premises) {
		b = firstorder.NewBuilder(vocabulary, meter, premises...)
	}
	b.SetMeter(meter)
	s := &search{meter: meter, options: options, laws: map[formula]bool{}}
	s.patterns = patterns{map[string]*pattern.Language{}, map[trial]bool{}}
	var first []*step
	for index, premise := range premises {
		for _, f := range b.Translate(premise).Members(firstorder.And) {
			s.goal = append(s.goal, f)
			first = append(first, &step{Step: ground.Step{Rule: ground.Premise, Premise: index, Fact: f}})
		}
	}
	s.sorts, s.survey = ground.SortsOf(s.goal), surveyOf(s.goal, b.Clock())
	ofRows, ofMissing := b.Axioms(s.goal)
	first = slices.Concat(first, s.require(ground.Rows, ofRows), s.require(ground.Missing, ofMissing))
	s.events = eventsByMention(b, s.survey.isMentioned)
	s.Solver = ground.New(b, s.sorts, meter)
	for _, premise := range first {
		s.take(premise)
	}
	return s
}

// require makes some laws a part of the goal, as a candidate need not keep them by itself.
func (s *search) require(rule ground.Rule, laws []formula) (steps []*step) {
	for _, law := range laws {
		s.goal, steps = append(s.goal, law), append(steps, &step{Step: ground.Step{Rule: rule, Fact: law}})
	}
	return steps
}

// eventsByMention puts the event of rows last, so that a position which may be either is one of the trace.
func eventsByMention(b *firstorder.Builder, isMentioned map[*firstorder.Attribute]bool) (events []*firstorder.Attribute) {
	var mentioned []*firstorder.Attribute
	for _, name := range b.Events() {
		if event := b.Attribute(firstorder.EventConstant, name); isMentioned[event] || name == firstorder.RowEvent {
			mentioned = append(mentioned, event)
		} else {
			events = append(events, event)
		}
	}
	return append(events, mentioned...)
}

func (s *search) run() (sat.Verdict, logic.Trace) {
	for s.Solve() {
		c := s.newCandidate()
		if c.trace != nil && c.trace.Length > 0 && c.satisfiesGoal(c.trace) {
			return sat.Sat, Spell(s.Builder, c.trace, s.goal, s.meter)
		}
		if c.trace != nil {
			c.refine()
		}
		if len(c.proposals) == 0 {
			return sat.Unknown, nil
		}
		if long := c.pumped(); long != nil {
			return sat.Sat, long
		}
		for _, proposal := range c.proposals {
			s.take(proposal)
		}
	}
	return sat.Unsat, nil
}

func (s *search) take(t *step) {
	if t.offer != nil {
		s.makeOffer(t)
		return
	}
	if t.Rule == ground.Witness {
		t.At = s.NewPosition(ground.EventOf(t.From))
		t.Fact = t.From.At(t.At)
		inherited := s.states[s.Node(t.From).Index].standing
		fenced := inherited.fenced || slices.ContainsFunc(t.From.Variables(), s.isFenced)
		s.origins = append(s.origins, origin{1 + s.generation(t.From.Variables()), t.From, inherited.supposed, fenced})
		s.withdrawOffer(s.Node(t.From))
	}
	const bytesPerStep = 150
	s.meter.Hold(bytesPerStep)
	s.Take(&t.Step, sat.True)
	s.steps = append(s.steps, t)
	t.fact = s.Node(t.Fact)
	if t.HasQuantifier() {
		t.from = s.Node(t.From)
	}
	s.states = append(s.states, make([]nodeState, s.Nodes()-len(s.states))...)
	switch {
	case t.Rule.IsLaw():
		s.laws[t.Fact] = true
	case t.Rule == ground.Instance, t.Rule == ground.Witness:
		state := &s.states[t.from.Index]
		state.positions = append(state.positions, t.At)
		if t.Rule == ground.Witness && state.supposed {
			s.takeNearest(t)
		}
	}
}

func (s *search) isFenced(p ground.Position) bool { return s.origins[p].fenced }

func (s *search) generation(positions []ground.Position) (latest int) {
	for _, p := range positions {
		latest = max(latest, s.origins[p].generation)
	}
	return latest
}

func (s *search) uses(rule ground.Rule) bool { return !slices.Contains(s.options.Without, rule) }
