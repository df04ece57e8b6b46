package monitor

import (
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/tabular"
)

// Failure says why a formula is false at a position.
type Failure struct {
	// Certain is the position from which no continuation could help, judged by the operators alone.
	// It is the log's length for an obligation that is still open at the end.
	Certain int
	// Started is the position that began the obligation, or -1 if it is the formula's own.
	Started int

	Part     *logic.Formula // the subformula to blame
	Positive bool           // whether it should have held
	At       int
	Awaits   bool         // it is about other positions, and not about At alone
	Scope    *logic.Scope // the freeze and the named events around it
	Checks   []Outcome    // of the checks in a Part without temporal operators
	Totals   []Total      // likewise of the aggregates
	Search   *Search      // if Part looks for an event in vain
}

// Outcome is how a check came out.
type Outcome struct {
	Attribute string
	Matched   bool
}

// Total is what an aggregate came to.
type Total struct {
	Aggregate *logic.Formula
	Value     *big.Rat
}

// Search is an event that was looked for, and the nearest miss.
type Search struct {
	Operator   *logic.Formula
	Conditions []*logic.Formula
	Nearest    int            // or -1
	Unmet      *logic.Formula // the one condition that fails there; nil if only its time is wrong
}

// blame descends to the smallest part that tells the story: a condition on one position, or a wait in vain.
func (e *Explainer) blame(c *claim, i int, failure *Failure) {
	storedAt := 0
	for c.temporal || c.kind == freezeClaim || c.kind == bindClaim || c.kind == allClaim && c.formula.Op != logic.OpIff {
		_, cause, at := e.decisive(c, i, storedAt)
		if cause == nil {
			break
		}
		if c.kind == anyClaim && c.formula.Op == logic.OpImplies {
			// Nobody blames a condition for being true.
			cause = c.args[1]
		}
		if c.kind == freezeClaim || c.kind == bindClaim {
			failure.Scope = &logic.Scope{Name: c.formula.Name, Named: c.kind == bindClaim, Position: i, Outer: failure.Scope}
			failure.Started, storedAt = i, e.enter(c, i)
		} else if c.kind == releaseClaim && failure.Scope == nil && c.window.step > 0 {
			failure.Started = at
		}
		c, i = cause, at
	}
	failure.Part, failure.Positive, failure.At, failure.Awaits = c.formula, c.positive, i, c.temporal
	if c.temporal {
		failure.Search = e.searchOf(c, i)
		return
	}
	logic.Visit(c.formula, func(f *logic.Formula) bool {
		switch {
		case f.Op == logic.OpCheck:
			frozen := failure.Scope.Find("")
			matches := e.matcher(e.log.Order.Level(frozen.Name), e.log.Order.Level(f.Name))
			failure.Checks = append(failure.Checks, Outcome{f.Name, matches(frozen.Position, i)})
		case f.Op.IsAggregate():
			a := e.amountOf(f)
			failure.Totals = append(failure.Totals, Total{f, new(big.Rat).SetFrac(a.exact(i), tabular.Power(a.places))})
		}
		return (f.Open || f.Wide) && !f.Op.IsAggregate() && f.Op != logic.OpBind && f.Op != logic.OpFreeze
	})
}

// searchOf prefers a miss that has all the values but comes at the wrong time.
func (e *Explainer) searchOf(c *claim, i int) *Search {
	f := c.formula
	if f.Op.IsStep() {
		f = f.Args[0]
	}
	if !c.positive || !f.Wide || f.Open || !f.Op.IsTemporal() || f.Op.IsStep() || f.Op.Row().Weak {
		return nil
	}
	goal := f.Args[len(f.Args)-1]
	s := &Search{Operator: f, Conditions: logic.Conjuncts(goal), Nearest: -1}
	step, last := int(f.Op.Row().Looks), e.log.Len()-1
	nearest := func(wanted *logic.Formula, step int) int {
		from := i
		if c.formula.Op.IsStep() || step != int(f.Op.Row().Looks) {
			from += step
		}
		return e.finder(wanted, asWritten).seek(from, max(0, step*last), step)
	}
	isNamed := func(found int) bool {
		return slices.ContainsFunc(f.Names, func(name string) bool { return *e.positionOf(name) == found })
	}
	for _, direction := range []int{step, -step} {
		if found := nearest(goal, direction); found != nowhere && !isNamed(found) {
			s.Nearest = found
			return s
		}
	}
	for n, condition := range s.Conditions {
		if !condition.Op.IsComparison() {
			continue
		}
		found := nearest(logic.And(slices.Delete(slices.Clone(s.Conditions), n, n+1)...), step)
		if found != nowhere && !isNamed(found) && (s.Nearest < 0 || (s.Nearest-found)*step > 0) {
			s.Nearest, s.Unmet = found, condition
		}
	}
	return s
}
