package monitor

import (
	"math/big"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// Failure says why a formula is false at a position.
type Failure struct {
	// Certain is the position from which no continuation could help, judged by the operators alone.
	// It is the log's length for an obligation that is still open at the end.
	Certain int
	// Started is the position that began the obligation, or -1 if it is the formula's own.
	Started int
	// Via is the last position on the way from there at which a trigger fired or an until was interrupted, or -1.
	Via int

	Part     *logic.Formula // the subformula to blame
	Positive bool           // whether it should have held
	At       int
	Awaits   bool         // it is about other positions, and not about At alone
	Open     bool         // later events could still mend it
	Scope    *logic.Scope // the freeze and the named events around it
	Checks   []Outcome    // of the checks in a Part without temporal operators
	Totals   []Total      // likewise of the aggregates
	Search   *Search      // if Part looks for an event in vain
	// Pending is a part around or beside Part that later events could still settle otherwise, or nil.
	Pending *logic.Formula

	attempted bool // the story has gone on from an event that a wait would have accepted
}

// Positions returns all that the failure refers to, for a caller that numbers them anew.
func (f *Failure) Positions() []*int {
	all := []*int{&f.Certain, &f.Started, &f.Via, &f.At}
	for scope := f.Scope; scope != nil; scope = scope.Outer {
		all = append(all, &scope.Position)
	}
	if f.Search != nil {
		all = append(all, &f.Search.From, &f.Search.Nearest)
	}
	return all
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

// blame descends to the smallest part that tells the story: a condition on one position, or an until that waits in vain.
func (e *Explainer) blame(c *claim, i int, failure *Failure) {
	storedAt := 0
	if failure.attempted {
		storedAt = e.bindings
	}
	var step *claim // the X or Y that has led here, if any
	for c.temporal || c.kind == freezeClaim || c.kind == bindClaim || c.kind == everyClaim || c.kind == allClaim && c.formula.Op != logic.OpIff {
		when, cause, at := e.decisive(c, i, storedAt)
		if cause == nil && c.kind == untilClaim && len(c.args) == 2 && c.plain == nil {
			cause, at = e.interruption(c, i, storedAt)
		}
		if cause == nil && c.kind == untilClaim && e.blameAnAttempt(c, i, storedAt, failure) {
			return
		}
		if cause == nil {
			break
		}
		if c.kind == anyClaim && failure.Pending == nil {
			failure.Pending = e.pendingOption(c, i, storedAt)
		}
		step = nil
		if c.kind == nextClaim {
			step = c
		}
		if c.kind == anyClaim && c.formula.Op == logic.OpImplies {
			// Nobody blames a condition for being true.
			cause, failure.Via = c.args[1], i
		}
		if c.kind == untilClaim && cause == c.args[0] && len(c.args) == 2 {
			failure.Via = at
		}
		if c.kind == everyClaim {
			failure.Scope = e.blameMember(c, i, when, failure.Scope)
			storedAt = e.bindings
		}
		if c.kind == freezeClaim || c.kind == bindClaim {
			failure.Scope = &logic.Scope{Name: c.formula.Name, Named: c.kind == bindClaim, Position: i, Outer: failure.Scope}
			storedAt = e.enter(c, i)
			if !failure.attempted {
				failure.Started, failure.Via = i, -1
			}
		} else if c.kind == releaseClaim && failure.Scope == nil && failure.Via < 0 && !failure.attempted && c.window.step > 0 {
			failure.Started = at
		}
		c, i = cause, at
	}
	failure.Part, failure.Positive, failure.At, failure.Awaits = c.formula, c.positive, i, c.temporal
	if c.temporal {
		failure.Open = e.fails(c, i, storedAt) == e.log.Len()
		failure.Search = e.searchOf(c, step, i, failure.Scope)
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
			failure.Totals = append(failure.Totals, Total{f, new(big.Rat).SetFrac(a.exact(i), decimal.Power(a.places))})
		}
		return (f.Open || f.Wide) && !f.Op.IsAggregate() && !f.Op.GivesName() && f.Op != logic.OpFreeze
	})
}

// blameMember enters the first member for which a claim about them all fails as soon as the claim does.
func (e *Explainer) blameMember(c *claim, i, when int, outer *logic.Scope) *logic.Scope {
	scope := &logic.Scope{Name: c.formula.Name, Named: true, Position: i, Outer: outer}
	scope.Member = &logic.Choice{}
	if set := c.formula.Args[0]; set.Op == logic.OpField {
		scope.Position = *e.positionOf(set.Names[0])
	}
	for _, member := range e.choicesIn(c.formula.Args[0], i) {
		*scope.Member = member
		e.rebind(scope)
		if e.fails(c.args[0], i, e.bindings) <= when {
			break
		}
	}
	return scope
}

// pendingOption returns an option of a failed choice that is open only because the log ends, or nil.
func (e *Explainer) pendingOption(c *claim, i, storedAt int) *logic.Formula {
	for _, option := range c.args {
		if e.fails(option, i, storedAt) == e.log.Len() {
			return option.formula
		}
	}
	return nil
}

// blameAnAttempt goes on from an event that a wait would have accepted, had the rest of its demand been met.
// Of several, it takes the first that came near. It reports whether there is one.
func (e *Explainer) blameAnAttempt(c *claim, i, storedAt int, failure *Failure) bool {
	if !c.positive || !c.formula.Wide || c.formula.Open {
		return false
	}
	attempts := e.attempts(c.formula, i)
	if len(attempts) == 0 {
		return false
	}
	if failure.attempted {
		// Trying several at every level would take exponential time.
		attempts = attempts[:1]
	}
	if failure.Pending == nil && e.fails(c, i, storedAt) == e.log.Len() {
		failure.Pending = c.formula
	}
	start := *failure
	for n, at := range attempts {
		tried := start
		tried.attempted, tried.Via = true, at
		e.rebind(start.Scope)
		e.blame(c.args[len(c.args)-1], at, &tried)
		cameNear := tried.Search != nil && tried.Search.Nearest >= 0
		if n == 0 || cameNear {
			*failure = tried
		}
		if cameNear {
			break
		}
	}
	return true
}

// rebind gives each name of a scope its position.
func (e *evaluation) rebind(scope *logic.Scope) {
	if scope == nil {
		return
	}
	e.rebind(scope.Outer)
	if scope.Named {
		*e.positionOf(scope.Name) = scope.Position
		e.bindings++
	}
	if scope.Member != nil {
		*e.positionOf(scope.Name) = int(scope.Member.Number)
	}
}

// interruption finds where the left side of an until fails before a position that would have ended it, if there is such.
func (e *Explainer) interruption(c *claim, i, storedAt int) (cause *claim, at int) {
	near, far, _ := c.window.around(i)
	step, at := c.window.step, nowhere
	for k := i; (far-k)*step >= 0 && e.left > 0; k += step {
		if at != nowhere && (k-near)*step >= 0 && e.fails(c.args[1], k, storedAt) == never {
			return c.args[0], at
		}
		if at == nowhere && e.fails(c.args[0], k, storedAt) != never {
			at = k
		}
	}
	return nil, i
}

// searchOf describes an until that waits in vain at position i. Step is the X or Y that has led there, if any.
func (e *Explainer) searchOf(c, step *claim, i int, scope *logic.Scope) *Search {
	f, from := c.formula, i
	if f.Op.IsStep() {
		// It has run off the log.
		f, step, i = f.Args[0], c, i+c.window.step
	}
	if !c.positive || !f.Wide && !f.Open || !f.Op.IsTemporal() || f.Op.IsStep() || f.Op.Row().Weak {
		return nil
	}
	direction := int(f.Op.Row().Looks)
	// A lower bound counts from the operator's own position, so it says nothing about the time since the step.
	if step != nil && step.window.step == direction && (f.Bound == nil || f.Bound.Low == nil || step == c) {
		from = i - direction
	} else if step == c {
		return nil
	}
	if f.Open {
		return e.searchUnderFreeze(f, scope.Find(""), i, from)
	}
	return e.search(f, i, from)
}
