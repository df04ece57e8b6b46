package debugger

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// settle follows the rule from a position. It gives each row the event that tells most about it, and each name its event.
func (s *session) settle(r *row, at int, scope *logic.Scope) {
	r.outer, r.inner, r.at = scope, scope, s.pinOf(r, at)
	s.wanted = append(s.wanted, at, r.at)
	for _, binder := range r.binders {
		r.inner = &logic.Scope{Name: binder.Name, Named: binder.Op == logic.OpBind, Position: r.at, Outer: r.inner}
	}
	if r.isLeaf {
		return
	}
	places, inside := slices.Repeat([]int{r.at}, len(r.children)), r.inner
	switch f := r.body; {
	case !r.isMerged():
	case f.IsInvariant() && s.isTopLevel(r) && s.isAboutTheTrigger(f):
		places[0], r.cause = s.trigger, r.children[0]
	case f.Op.IsStep():
		if next := r.at + int(f.Op.Row().Looks); 0 <= next && next < s.table.Len() {
			places[0], r.cause = next, r.children[0]
		}
	case f.Op.IsTemporal():
		s.settleWait(r, places)
	case f.Op.IsComparison():
		for n, aggregate := range aggregatesOf(f) {
			places[n] = s.showCounted(r, aggregate)
		}
	case f.Op.IsQuantifier():
		inside = s.settleMember(r)
		if inside == nil {
			return
		}
	default: // its operands are about the same event
	}
	for n, child := range r.children {
		s.settle(child, places[n], inside)
	}
}

// pinOf returns the event that the query gives a row with a name or a freeze, or else the one that the story has come to.
func (s *session) pinOf(r *row, at int) int {
	keys := []string{r.id}
	for _, binder := range r.binders {
		keys = append(keys, binder.Name)
	}
	for _, key := range keys {
		pin, isPinned := s.query.Pins[key]
		if i, exists := s.inCase(pin); isPinned && exists && r.binders != nil {
			return i
		}
	}
	return at
}

// isTopLevel reports whether a row is the rule, or a member of the conjunction that the rule is.
func (s *session) isTopLevel(r *row) bool {
	root := s.rows[0]
	return !s.isInvariant() && (r == root || root.formula.Op == logic.OpAnd && slices.Contains(root.children, r))
}

// isAboutTheTrigger is false of a `G φ` that is better shown where it fails, as it holds at the trigger.
func (s *session) isAboutTheTrigger(invariant *logic.Formula) bool {
	return !s.probe.Holds(nil, invariant.Args[0], s.trigger) || s.probe.Holds(nil, invariant, 0)
}

func (s *session) settleWait(r *row, places []int) {
	f, last := r.body, len(places)-1
	wait := s.probe.Wait(r.inner, f, r.at)
	if wait.Settled >= 0 {
		places[last], r.cause = wait.Settled, r.children[last]
		return
	}
	if wait.Stopped >= 0 {
		places[0], r.cause = wait.Stopped, r.children[0]
	}
	if f.Op.Row().Weak && f.Op != logic.OpWeakUntil {
		places[last] = s.firstFiring(r, wait.Near, wait.Far)
		return
	}
	if misses := s.probe.Misses(r.inner, f, r.at); len(misses) > 0 {
		places[last], s.wanted = misses[0], append(s.wanted, misses...)
		if r.cause == nil {
			r.cause = r.children[last]
		}
	}
}

// firstFiring returns where the trigger under a G or an H first fires, or else the row's own event.
func (s *session) firstFiring(r *row, near, far int) int {
	operand := r.children[len(r.children)-1]
	if operand.body.Op != logic.OpImplies {
		return r.at
	}
	fires := operand.body.Args[0]
	for _, binder := range slices.Backward(operand.binders) {
		fires = binder.With(fires)
	}
	if found, exists := s.probe.Seek(r.inner, fires, near, far, int(r.body.Op.Row().Looks)); exists {
		return found
	}
	return r.at
}

// showCounted asks for the latest events that an aggregate counts, and returns the very latest, or else the row's own.
func (s *session) showCounted(r *row, aggregate *logic.Formula) int {
	const mostCounted = 8
	near, far := s.probe.Window(aggregate, r.at)
	counted := s.seekSome(r.inner, aggregate.Args[0], near, far, -1, mostCounted)
	s.wanted = append(s.wanted, counted...)
	return append(counted, r.at)[0]
}

func (s *session) seekSome(scope *logic.Scope, f *logic.Formula, from, to, step, most int) (found []int) {
	for len(found) < most {
		at, exists := s.probe.Seek(scope, f, from, to, step)
		if !exists {
			break
		}
		found, from = append(found, at), at+step
	}
	return found
}

// required returns the row that must hold at the trigger: the operand of a `G` that fails there, or else the first.
func (s *session) required() *row {
	var operands []*row
	for _, r := range s.rows {
		if s.isTopLevel(r) && r.formula.IsInvariant() && !r.isLeaf && !s.probe.Holds(nil, r.formula.Args[0], s.trigger) {
			operands = append(operands, r.children[0])
		}
	}
	return append(s.breachesFirst(operands), s.rows[0])[0]
}

// breachesFirst puts the rows that no later event could make true before the others.
func (s *session) breachesFirst(rows []*row) []*row {
	var breached, others []*row
	for _, r := range rows {
		if s.probe.Possible(r.outer, r.formula, r.at) {
			others = append(others, r)
		} else {
			breached = append(breached, r)
		}
	}
	return append(breached, others...)
}

// blame returns the rows from one that lacks the wanted truth down to the smallest part that is why; nil if it has that truth.
func (s *session) blame(r *row, wanted bool) []*row {
	if s.probe.Holds(r.outer, r.formula, r.at) == wanted {
		return nil
	}
	return append([]*row{r}, s.blameOperands(r, wanted)...)
}

func (s *session) blameOperands(r *row, wanted bool) []*row {
	switch op := r.body.Op; {
	case len(r.children) == 0 || r.isMerged() && (op == logic.OpIff || op.IsComparison()):
		return nil
	case r.isMerged() && op.IsQuantifier() && (op == logic.OpSome) == wanted:
		// No one member is to blame.
		return nil
	case !r.isMerged(), op.IsQuantifier():
		return s.blame(r.children[0], wanted)
	case op == logic.OpNot:
		return s.blame(r.children[0], !wanted)
	case op == logic.OpImplies:
		// Nobody blames a condition for being true.
		if path := s.blame(r.children[1], wanted); path != nil {
			return path
		}
		return s.blame(r.children[0], !wanted)
	case op.IsTemporal() && r.cause != nil:
		return s.blame(r.cause, wanted)
	case op.IsTemporal():
		return nil
	default: // a connective, whose operands are at the same event
	}
	// Where any one operand would have done, only one that looks at other events has more to tell.
	anyWouldDo := (r.body.Op == logic.OpOr) == wanted
	children := s.breachesFirst(r.children)
	if anyWouldDo {
		// As in the explanation of a violation, the option that is given up last tells the story.
		slices.Reverse(children)
	}
	for _, child := range children {
		path := s.blame(child, wanted)
		if path != nil && (!anyWouldDo || logic.Contains(child.formula, func(f *logic.Formula) bool { return f.Op.IsTemporal() })) {
			return path
		}
	}
	return nil
}
