package investigation

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
)

// shape is what a rule looks at.
type shape struct {
	attributes  []string
	flags       []string
	events      map[string]bool
	ties        []tie
	past, ahead bool
}

// tie is a set of equalities that a rule asks for together, between some event and a named or frozen one.
type tie struct {
	name  string // empty for a freeze
	pairs []pair
}

// pair is an attribute of some event, and the attribute of the named one that it equals.
type pair struct{ here, there string }

func shapeOf(log *eventlog.Log, rule *logic.Formula) shape {
	s := shape{events: map[string]bool{}, ahead: rule.Ahead}
	names := logic.NamesRead(log.Order, rule)
	for _, attribute := range log.Order.Attributes {
		isKnownClock := attribute.Name == log.Order.Clock && log.Numbers[attribute.Name] != nil
		if names[attribute.Name] || isKnownClock {
			s.attributes = append(s.attributes, attribute.Name)
		}
	}
	together := map[logic.Digest]bool{}
	logic.Visit(rule, func(f *logic.Formula) bool {
		s.past = s.past || f.Op.IsAggregate() || f.Op.Row().Looks == logic.Past
		switch {
		case f.Op == logic.OpEvent:
			s.events[f.Name] = true
		case f.Op == logic.OpFlag:
			s.flags = append(s.flags, f.Name)
		case f.Op == logic.OpAnd:
			s.addEqualities(f.Args)
			for _, arg := range f.Args {
				together[arg.Digest] = true
			}
		case f.Op.IsComparison() && !together[f.Digest]:
			s.addEqualities([]*logic.Formula{f})
		default: // it does not help to choose the events that are shown
		}
		return true
	})
	logic.VisitChecks(rule, func(freeze, check *logic.Formula) { s.addCheck(log.Order, freeze.Name, check.Name) })
	return s
}

func (s *shape) addEqualities(conditions []*logic.Formula) {
	var names []string
	pairs := map[string][]pair{}
	for _, condition := range conditions {
		if condition.Op != logic.OpEqual {
			continue
		}
		here, there := condition.Args[0], condition.Args[1]
		if here.Op == logic.OpField {
			here, there = there, here
		}
		if here.Op == logic.OpValue && there.Op == logic.OpField {
			name := there.Names[0]
			names = append(names, name)
			pairs[name] = append(pairs[name], pair{here.Name, there.Name})
		}
	}
	for _, name := range names {
		s.add(tie{name, pairs[name]})
	}
}

func (s *shape) addCheck(order *logic.Order, frozen, checked string) {
	stored, here := order.Compared(frozen, checked)
	if order.Below(checked, frozen) {
		stored = here
	}
	if len(stored) != len(here) || len(here) == 0 {
		return
	}
	var t tie
	for i := range here {
		t.pairs = append(t.pairs, pair{here[i], stored[i]})
	}
	s.add(t)
}

func (s *shape) add(t tie) {
	isSame := func(known tie) bool { return known.name == t.name && slices.Equal(known.pairs, t.pairs) }
	if !slices.ContainsFunc(s.ties, isSame) {
		s.ties = append(s.ties, t)
	}
}
