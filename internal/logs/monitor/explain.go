package monitor

import (
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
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
	Awaits   bool // it is about later positions, and not about At alone

	Frozen   string // the attribute of the freeze around it, if any
	FrozenAt int
	Checks   []Outcome // of the checks in a Part without temporal operators
}

// Outcome is how a check came out.
type Outcome struct {
	Attribute string
	Matched   bool
}

// Explainer finds out why one formula fails. It reads forwards, only as far as a failure reaches.
type Explainer struct {
	*Monitor
	root  *claim
	built map[claimKey]*claim
	left  int
}

// claim is that a subformula holds, or that it does not. Claims form a negation normal form.
type claim struct {
	kind     claimKind
	formula  *logic.Formula
	positive bool
	strong   bool // it fails if the log ends first
	temporal bool
	scanned  bool // an operator around it asks about one position after another
	args     []*claim
	truth    logs.Bits                  // of a closed formula
	matches  func(storedAt, i int) bool // of a check
	known    map[[2]int]int
}

type claimKind uint8

const (
	atomClaim claimKind = iota
	checkClaim
	freezeClaim
	allClaim
	anyClaim
	nextClaim
	untilClaim   // one argument for F
	releaseClaim // one argument for G
)

type claimKey struct {
	digest   logic.Digest
	positive bool
	frozen   *logic.Level
}

const never = math.MaxInt

// Explainer prepares to explain a closed formula.
func (m *Monitor) Explainer(f *logic.Formula) *Explainer {
	// Nested operators can make reading forwards quadratic. This allows hundreds of full passes.
	e := &Explainer{Monitor: m, built: map[claimKey]*claim{}, left: 50_000_000 + 4000*m.log.Len()}
	e.root = e.claim(f, true, nil)
	return e
}

// Explain returns why the formula is false at a position; nothing if it holds, or the budget is used up.
func (e *Explainer) Explain(position int) (Failure, bool) {
	failure := Failure{Certain: e.fails(e.root, position, 0), Started: -1}
	if failure.Certain != never {
		e.blame(e.root, position, &failure)
	}
	return failure, failure.Certain != never && e.left > 0 && e.failure == nil
}

func (e *Explainer) claim(f *logic.Formula, positive bool, frozen *logic.Level) *claim {
	if f.Op == logic.OpNot {
		return e.claim(f.Args[0], !positive, frozen)
	}
	if !f.Open {
		frozen = nil
	}
	key := claimKey{f.Digest, positive, frozen}
	if c := e.built[key]; c != nil {
		return c
	}
	c := &claim{formula: f, positive: positive, temporal: f.Op.IsTemporal()}
	e.built[key] = c
	if !f.Open {
		c.truth = e.evaluate(f, asWritten)
	}
	if f.Op == logic.OpFreeze {
		frozen = e.log.Order.Level(f.Name)
	}
	for n, arg := range f.Args {
		c.args = append(c.args, e.claim(arg, positive != (f.Op == logic.OpImplies && n == 0), frozen))
		c.temporal = c.temporal || c.args[n].temporal
	}
	for _, arg := range c.args {
		arg.scanned = arg.scanned || f.Op.IsTemporal()
	}
	c.strong = positive != asWritten.atEnd(f.Op)
	choose := func(ifPositive, ifNegative claimKind) claimKind {
		if positive {
			return ifPositive
		}
		return ifNegative
	}
	switch f.Op {
	case logic.OpCheck:
		c.kind, c.matches = checkClaim, e.matcher(frozen, e.log.Order.Level(f.Name))
	case logic.OpFreeze:
		c.kind = freezeClaim
	case logic.OpAnd:
		c.kind = choose(allClaim, anyClaim)
	case logic.OpOr, logic.OpImplies:
		c.kind = choose(anyClaim, allClaim)
	case logic.OpIff:
		c.kind, c.args = choose(allClaim, anyClaim), []*claim{
			e.claim(logic.Implies(f.Args[0], f.Args[1]), positive, frozen),
			e.claim(logic.Implies(f.Args[1], f.Args[0]), positive, frozen),
		}
	case logic.OpNext, logic.OpWeakNext:
		c.kind = nextClaim
	case logic.OpEventually, logic.OpUntil, logic.OpWeakUntil:
		c.kind = choose(untilClaim, releaseClaim)
	case logic.OpAlways, logic.OpRelease:
		c.kind = choose(releaseClaim, untilClaim)
	}
	return c
}

func (m *Monitor) matcher(frozen, checked *logic.Level) func(storedAt, i int) bool {
	if frozen.Chain && len(m.log.Order.Targets(frozen, checked)) > 0 {
		stored, current := m.pathsOf(frozen.Ancestor(checked.Depth)), m.pathsOf(checked)
		return func(storedAt, i int) bool { return stored[storedAt] == current[i] }
	}
	ways := m.comparisons(frozen, checked)
	return func(storedAt, i int) bool {
		return slices.ContainsFunc(ways, func(c comparison) bool { return c.matches(storedAt, i) })
	}
}

// fails returns the position at which a claim about position i is known to be false, or never.
func (e *Explainer) fails(c *claim, i, storedAt int) int {
	if e.left--; e.left&0xFFFFF == 0 && e.stopped() {
		e.left = 0
	}
	switch {
	case e.left <= 0, c.truth != nil && c.truth.At(i) == c.positive, c.kind == checkClaim && c.matches(storedAt, i) == c.positive:
		return never
	case c.kind == checkClaim, c.truth != nil && !c.temporal:
		return i
	case c.temporal && !c.scanned && c.formula.Height < 6, !c.temporal && c.formula.Height < 12:
		when, _, _ := e.decisive(c, i, storedAt)
		return when
	}
	// Shared subformulas would be exponential without a memory; it need not outlast the neighbourhood.
	if c.known == nil || len(c.known) > 1<<12 {
		c.known = map[[2]int]int{}
	}
	when, known := c.known[[2]int{i, storedAt}]
	if !known {
		e.left -= 10
		when, _, _ = e.decisive(c, i, storedAt)
		c.known[[2]int{i, storedAt}] = when
	}
	return when
}

// decisive returns when a compound claim fails, and the argument and position that decide it.
// There is no such argument if it is the end of the log that does.
func (e *Explainer) decisive(c *claim, i, storedAt int) (when int, cause *claim, at int) {
	switch c.kind {
	case freezeClaim:
		return e.fails(c.args[0], i, i), c.args[0], i
	case nextClaim:
		if i+1 < e.log.Len() {
			return e.fails(c.args[0], i+1, storedAt), c.args[0], i + 1
		}
		return e.atEnd(c), nil, i
	case allClaim:
		when = never
		for n := 0; n < len(c.args) && when > i; n++ {
			if t := e.fails(c.args[n], i, storedAt); t < when {
				when, cause = t, c.args[n]
			}
		}
		return when, cause, i
	case anyClaim:
		for n := 0; n < len(c.args) && when != never; n++ {
			if t := e.fails(c.args[n], i, storedAt); t >= when {
				when, cause = t, c.args[n]
			}
		}
		return when, cause, i
	case untilClaim:
		return e.until(c, i, storedAt)
	}
	return e.release(c, i, storedAt)
}

func (e *Explainer) atEnd(c *claim) int {
	if c.strong {
		return e.log.Len()
	}
	return never
}

// until fails once every position that could end the wait has failed.
func (e *Explainer) until(c *claim, i, storedAt int) (when int, cause *claim, at int) {
	waitFails, lastHope := never, 0
	for k := i; k < e.log.Len() && k <= waitFails; k++ {
		lastHope = max(lastHope, min(waitFails, e.fails(c.args[len(c.args)-1], k, storedAt)))
		if lastHope == never {
			return never, nil, i
		}
		if len(c.args) == 2 {
			if t := e.fails(c.args[0], k, storedAt); t < waitFails {
				waitFails, cause, at = t, c.args[0], k
			}
		}
	}
	if when = max(lastHope, min(waitFails, e.atEnd(c))); when != waitFails {
		return when, nil, i
	}
	return when, cause, at
}

// release fails once its right side has failed somewhere, and every release before that.
func (e *Explainer) release(c *claim, i, storedAt int) (when int, cause *claim, at int) {
	when, releasesFail, right := never, 0, c.args[len(c.args)-1]
	for k := i; k < e.log.Len() && max(k, releasesFail) < when; k++ {
		if t := max(releasesFail, e.fails(right, k, storedAt)); t < when {
			when, cause, at = t, right, k
		}
		if len(c.args) == 2 {
			releasesFail = max(releasesFail, e.fails(c.args[0], k, storedAt))
		}
	}
	if end := max(releasesFail, e.atEnd(c)); end < when {
		return end, nil, i
	}
	return when, cause, at
}

// blame descends to the smallest part that tells the story: a condition on one position, or a wait in vain.
func (e *Explainer) blame(c *claim, i int, failure *Failure) {
	for c.temporal || c.kind == freezeClaim || c.kind == allClaim && c.formula.Op != logic.OpIff {
		_, cause, at := e.decisive(c, i, failure.FrozenAt)
		if cause == nil {
			break
		}
		if c.kind == anyClaim && c.formula.Op == logic.OpImplies {
			// Nobody blames a condition for being true.
			cause = c.args[1]
		}
		if c.kind == freezeClaim {
			failure.Frozen, failure.FrozenAt, failure.Started = c.formula.Name, i, i
		} else if c.kind == releaseClaim && failure.Frozen == "" {
			failure.Started = at
		}
		c, i = cause, at
	}
	failure.Part, failure.Positive, failure.At, failure.Awaits = c.formula, c.positive, i, c.temporal
	if c.temporal {
		return
	}
	logic.Visit(c.formula, func(f *logic.Formula) bool {
		if f.Op == logic.OpCheck {
			matches := e.matcher(e.log.Order.Level(failure.Frozen), e.log.Order.Level(f.Name))
			failure.Checks = append(failure.Checks, Outcome{f.Name, matches(failure.FrozenAt, i)})
		}
		return f.Open
	})
}
