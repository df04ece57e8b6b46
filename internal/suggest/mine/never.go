package mine

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// never says that a trigger's group has no event of some kinds before it, or after it.
type never struct {
	*scope
	trigger, forbidden kinds
	looks              logic.Direction
	comparison         *comparison // if given, only the events that pass it are forbidden; the rule then looks back
}

func (r *never) traits() traits {
	t := traits{trigger: r.trigger, reads: r.trigger | r.forbidden}
	if r.comparison != nil {
		t.values = []*attribute{r.comparison.here, r.comparison.there}
	}
	return t
}

func (r *never) appendBroken(rows []int32, group []step) []int32 {
	var seen kinds
	for i := range group {
		s := against(group, i, r.looks)
		if r.trigger.has(s.kind) && seen.has(r.forbidden) && (r.comparison == nil || r.finds(*s, group[max(0, i-farthestCompared):i])) {
			rows = append(rows, s.row)
		}
		seen |= s.kind
	}
	return rows
}

func (r *never) finds(trigger step, earlier []step) bool {
	return trigger.row != madeUp && slices.ContainsFunc(earlier, func(s step) bool {
		return r.forbidden.has(s.kind) && s.row != madeUp && r.comparison.holds(trigger, s)
	})
}

func (r *never) formula(n namer) *logic.Formula {
	var comparisons []comparison
	if r.comparison != nil {
		comparisons = append(comparisons, *r.comparison)
	}
	found := r.matching(n, r.forbidden, comparisons...)
	if found != logic.True {
		found = logic.New(either(r.looks, logic.OpEventually, logic.OpOnce), "", found)
	}
	if r.forbidden.has(r.trigger) && r.trigger.size() == 1 {
		found = logic.New(either(r.looks, logic.OpNext, logic.OpPrevious), "", found)
	}
	return r.whenever(n, r.trigger, logic.Not(found))
}

func (r *never) name() []string {
	trigger := r.words(r.trigger)
	switch {
	case r.trigger.size() > 1:
		return []string{"one", r.comparison.here.Name, "per", r.unitWords()}
	case r.comparison != nil:
		kept := r.comparison.negated()
		if r.forbidden == r.trigger {
			return []string{trigger, comparisonWords([]comparison{kept}), "earlier ones"}
		}
		return []string{trigger, comparisonWords([]comparison{kept}), r.words(r.forbidden)}
	case r.forbidden == r.trigger:
		return []string{trigger, "once per", r.unitWords()}
	case r.forbidden == everyKind:
		return []string{"nothing", either(r.looks, "after", "before"), trigger}
	case r.forbidden.has(unlisted):
		return []string{"only", r.words(^r.forbidden), "after", trigger}
	}
	return []string{"no", r.words(r.forbidden), "after", trigger}
}

// proposeNevers finds what happens only once, and what never follows an event.
func (p *proposer) proposeNevers(trigger kinds) {
	after := func(forbidden kinds) *never {
		return &never{scope: p.scope, trigger: trigger, forbidden: forbidden, looks: logic.Future}
	}
	p.add(&never{scope: p.scope, trigger: trigger, forbidden: trigger, looks: logic.Past}, plain)
	for _, looks := range []logic.Direction{logic.Past, logic.Future} {
		if !p.hasRegular(trigger, looks) {
			p.add(&never{scope: p.scope, trigger: trigger, forbidden: everyKind, looks: looks}, plain)
		}
	}
	var unseen, followers, usual kinds
	for kind := range p.kinds.each() {
		count := p.precedences[trigger.index()][kind.index()]
		if count > 0 {
			followers |= kind
		}
		if count > min(leastSeen, p.tolerance(p.support(trigger))) {
			usual |= kind
		}
		if !p.supported.has(kind) || !p.couldFollow(trigger, kind) {
			continue
		}
		if count == 0 {
			unseen |= kind
		}
		if kind != trigger && count <= p.tolerance(min(p.support(trigger), p.support(kind))) {
			p.add(after(kind), plain)
		}
	}
	for _, allowed := range slices.Compact([]kinds{followers, usual}) {
		if isListable(allowed) && allowed.size() < unseen.size() {
			p.add(after(^allowed), intricate)
		}
	}
	if unseen.size() > 1 {
		p.add(after(unseen), intricate)
	}
}

// hasRegular reports whether some event mostly lies in a direction from a trigger. However rare it is, it is then no fault.
func (p *proposer) hasRegular(trigger kinds, looks logic.Direction) bool {
	for kind := range p.supported.each() {
		groups := either(looks, p.precedences[trigger.index()][kind.index()], p.precedences[kind.index()][trigger.index()])
		if 2*groups > p.support(kind) {
			return true
		}
	}
	return false
}

// couldFollow reports whether one event had the chance to follow another. Two rare ones may just never have met.
func (p *proposer) couldFollow(first, second kinds) bool {
	const leastChances = 5
	expected := p.support(first) * p.support(second) / len(p.sample)
	return first == second || max(expected, p.precedences[second.index()][first.index()]/2) >= leastChances
}
