package monitor

import (
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Explainer finds out why one formula fails. It reads only as far as a failure reaches.
type Explainer struct {
	*evaluation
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
	holds    test // of a formula without free checks
	window   window
	windows  []window                   // of a totalsClaim
	plain    *until                     // if its operands are settled at their own positions
	hopes    *finder                    // of an F or an O: where what its operand asks of the present holds
	faults   *finder                    // of a G or an H: where its operand is false
	matches  func(storedAt, i int) bool // of a check
	choice   *choice                    // of a quantifier
	known    map[[2]int]int
}

type claimKind uint8

const (
	atomClaim claimKind = iota
	checkClaim
	freezeClaim
	bindClaim
	totalsClaim // a comparison of aggregates that look ahead; two arguments for each
	everyClaim  // its argument holds for each member of a set
	someClaim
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
	// Nested operators can make reading forwards quadratic. This allows several full passes.
	const baseSteps, stepsPerEvent = 50_000_000, 40
	e := &Explainer{evaluation: m.newEvaluation(), built: map[claimKey]*claim{}, left: baseSteps + stepsPerEvent*m.log.Len()}
	named := m.roots.get(f.Digest, func() root { return newRoot(m.log.Order, f) })
	e.root = e.claim(named.formula, true, nil)
	return e
}

// Explain returns why the formula is false at a position; nothing if it holds, or the budget is used up.
func (e *Explainer) Explain(position int) (Failure, bool) {
	failure := Failure{Certain: e.fails(e.root, position, 0), Started: -1, Via: -1}
	if failure.Certain != never {
		e.blame(e.root, position, &failure)
	}
	return failure, failure.Certain != never && e.left > 0 && e.err() == nil
}

// Exhausted reports whether the budget is used up.
func (e *Explainer) Exhausted() bool { return e.left <= 0 }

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
		c.holds = e.test(f, asWritten)
	}
	if f.Op.IsComparison() {
		e.claimTotals(c)
		return c
	}
	if f.Op.IsTest() {
		return c
	}
	if f.Op.IsQuantifier() {
		e.claimMembers(c)
		return c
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
	case logic.OpTrue, logic.OpFalse, logic.OpEvent, logic.OpFlag:
		c.kind = atomClaim
	case logic.OpCheck:
		c.kind, c.matches = checkClaim, e.matcher(frozen, e.log.Order.Level(f.Name))
	case logic.OpFreeze:
		c.kind = freezeClaim
	case logic.OpBind:
		c.kind = bindClaim
	case logic.OpAnd:
		c.kind = choose(allClaim, anyClaim)
	case logic.OpOr, logic.OpImplies:
		c.kind = choose(anyClaim, allClaim)
	case logic.OpIff:
		c.kind, c.args = choose(allClaim, anyClaim), []*claim{
			e.claim(logic.Implies(f.Args[0], f.Args[1]), positive, frozen),
			e.claim(logic.Implies(f.Args[1], f.Args[0]), positive, frozen),
		}
	case logic.OpNext, logic.OpWeakNext, logic.OpPrevious, logic.OpWeakPrevious:
		c.kind = nextClaim
	case logic.OpEventually, logic.OpUntil, logic.OpWeakUntil, logic.OpOnce, logic.OpSince:
		c.kind = choose(untilClaim, releaseClaim)
	case logic.OpAlways, logic.OpRelease, logic.OpHistorically:
		c.kind = choose(releaseClaim, untilClaim)
	default:
		panic(logic.Unexpected(f.Op))
	}
	if f.Op.IsTemporal() {
		c.window = e.newWindow(f.Bound, f.Op.Row().Looks)
		if c.kind == untilClaim {
			c.window.inTime = e.deadlineTest(f)
		}
		if f.Wide && !f.Open && !f.Op.IsStep() && !slices.ContainsFunc(f.Args, func(arg *logic.Formula) bool { return arg.Ahead }) {
			c.plain = e.newUntil(f, asWritten)
			c.plain.window = c.window
		} else if f.Wide && !f.Open && c.kind == untilClaim && len(f.Args) == 1 && positive {
			present := slices.DeleteFunc(GoalOf(f), func(g *logic.Formula) bool { return g.Ahead })
			c.hopes = e.finder(logic.And(present...), asWritten)
		} else if f.Wide && !f.Open && c.kind == releaseClaim && len(f.Args) == 1 {
			c.faults = e.finder(logic.Signed(f.Args[0], !positive), asWritten)
		}
	}
	return c
}

// claimMembers is for a quantifier, which has no free check: a freeze around one is a named event by now.
func (e *Explainer) claimMembers(c *claim) {
	c.kind = someClaim
	if (c.formula.Op == logic.OpEvery) == c.positive {
		c.kind = everyClaim
	}
	c.args = []*claim{e.claim(c.formula.Args[1], c.positive, nil)}
	c.temporal, c.choice = c.args[0].temporal, e.newChoice(c.formula.Name, c.formula.Args[0])
}

func (e *Explainer) claimTotals(c *claim) {
	if !c.formula.Ahead {
		return
	}
	c.kind = totalsClaim
	for _, m := range logic.Difference(c.formula).Terms {
		if m.Term.Ahead {
			c.args = append(c.args, e.claim(m.Term.Args[0], true, nil), e.claim(m.Term.Args[0], false, nil))
			c.windows = append(c.windows, e.newWindow(m.Term.Bound, logic.Past))
		}
	}
}

func (m *Monitor) matcher(frozen, checked *logic.Level) func(storedAt, i int) bool {
	m.tables.Lock()
	defer m.tables.Unlock()
	if frozen.Chain && len(m.log.Order.Targets(frozen, checked)) > 0 {
		stored, current := m.pathsOf(frozen.Ancestor(checked.Depth)), m.pathsOf(checked)
		return func(storedAt, i int) bool { return stored[storedAt] == current[i] }
	}
	ways := m.comparisons(frozen, checked)
	return func(storedAt, i int) bool {
		return slices.ContainsFunc(ways, func(c comparison) bool { return c.matches(storedAt, i) })
	}
}
