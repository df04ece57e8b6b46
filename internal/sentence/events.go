package sentence

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
)

// description is a conjunction, sorted into what fits a noun and what does not.
type description struct {
	events []string         // it is one of these
	traits []*logic.Formula // flags and comparisons of its own values, or their negations
	rest   []*logic.Formula
}

func (d description) isOfAnEvent() bool { return len(d.events) > 0 }

func (d description) isUndeclared() bool { return slices.Equal(d.events, []string{logic.Unnamed}) }

// spared returns the events of a description that says nothing but traits, and that it is none of those.
func (d description) spared() []string {
	if d.isOfAnEvent() || len(d.rest) != 1 || d.rest[0].Op != logic.OpNot {
		return nil
	}
	return eventsIn(d.rest[0].Args[0])
}

func (v view) describe(f *logic.Formula) (d description) {
	const mostTraits = 8 // that fit a noun
	for _, member := range logic.Conjuncts(f) {
		switch events := eventsIn(member); {
		case events != nil && d.events == nil:
			d.events = events
		case v.isTrait(member) && len(d.traits) < mostTraits:
			d.traits = append(d.traits, member)
		case member.Op != logic.OpTrue:
			d.rest = append(d.rest, member)
		}
	}
	return d
}

// eventsIn returns the events of a formula that only lists some, or nil.
func eventsIn(f *logic.Formula) (events []string) {
	isList := true
	logic.Visit(f, func(part *logic.Formula) bool {
		if part.Op == logic.OpEvent {
			events = append(events, part.Name)
		}
		isList = isList && (part.Op == logic.OpEvent || part.Op == logic.OpOr)
		return isList
	})
	if !isList {
		return nil
	}
	return events
}

func (v view) isTrait(f *logic.Formula) bool {
	if f.Op == logic.OpNot {
		f = f.Args[0]
	}
	if f.Op == logic.OpAnd {
		return v.sourceOfAll(logic.Conjuncts(f)) != ""
	}
	if !f.Op.TakesTerms() {
		_, isRule := ruleIn(f)
		return f.Op == logic.OpFlag && !isRule
	}
	return !f.HasAggregate() && slices.ContainsFunc(f.Args, func(side *logic.Formula) bool { return side.Op == logic.OpValue })
}

var vowelSound = regexp.MustCompile(`^(?i:[aeio]|u[^s]|us[^aeiu]|u$)`)

func article(d description) string {
	if !d.isOfAnEvent() || d.isUndeclared() || vowelSound.MatchString(d.events[0]) {
		return "an "
	}
	return "a "
}

// one words the event that the view has just introduced.
func (v view) one(d description) string { return article(d) + v.noun(d) }

// unmarked is one for an event that nothing refers to by this description.
func (v view) unmarked(d description) string {
	return article(d) + kinds(d, "event") + v.traits(d)
}

func (v view) noun(d description) string { return kinds(d, "event") + v.here.mark + v.traits(d) }

func kinds(d description, ifAny string) string {
	if !d.isOfAnEvent() {
		return ifAny
	}
	if d.isUndeclared() {
		return "undeclared event"
	}
	names := make([]string, len(d.events))
	for n, event := range d.events {
		names[n] = code(event)
	}
	listed := prose.Alternatives(names)
	// The noun shows that the traits are of each of them.
	if len(names) > 1 && len(d.traits) > 0 && ifAny != "" {
		return listed + " " + ifAny
	}
	return listed
}

// traits repeats "with", so that "the same" cannot be taken to cover the other values.
func (v view) traits(d description) string {
	var words, sources []string
	same := map[string][]string{}
	for _, trait := range d.traits {
		positive := trait.Op != logic.OpNot
		if !positive {
			trait = trait.Args[0]
		}
		if trait.Op == logic.OpFlag {
			words = append(words, code(trait.Name)+either(positive, " set", " not set"))
			continue
		}
		if trait.Op == logic.OpAnd {
			words = append(words, "a different "+d.unsettled(logic.Conjuncts(trait))+v.comparedWith(" from ", v.sourceOfAll(logic.Conjuncts(trait))))
			continue
		}
		if trait.Op.IsTest() {
			words = append(words, v.testedTrait(trait, positive))
			continue
		}
		op, own, other := trait.Op, trait.Args[0], trait.Args[1]
		if own.Op != logic.OpValue {
			op, own, other = logic.MirrorOf(op), other, own
		}
		switch source := v.sourceOfSame(op, own, other); {
		case source == "":
			words = append(words, code(own.Name)+" "+relation(op, positive)+" "+v.term(other, nil))
		case logic.WantsEqual(op) != positive:
			words = append(words, "a different "+code(own.Name)+v.comparedWith(" from ", source))
		default:
			if same[source] == nil {
				sources = append(sources, source)
			}
			same[source] = append(same[source], code(own.Name))
		}
	}
	for n, source := range sources {
		words = slices.Insert(words, n, "the same "+prose.Join(same[source])+v.comparedWith(" as ", source))
	}
	if len(words) == 0 {
		return ""
	}
	return " with " + strings.Join(words, " and with ")
}

// sourceOfSame returns the other event, if a comparison only asks whether that has the same value.
func (v view) sourceOfSame(op logic.Op, own, other *logic.Formula) string {
	if !logic.TakesTexts(op) || other.Op != logic.OpField || other.Name != own.Name || v.named[other.Names[0]] == v.here {
		return ""
	}
	return other.Names[0]
}

// sourceOfAll is sourceOfSame for several equalities, as a check of an attribute that depends on others has.
func (v view) sourceOfAll(equalities []*logic.Formula) (source string) {
	for n, f := range equalities {
		if f.Op != logic.OpEqual || f.Args[0].Op != logic.OpValue {
			return ""
		}
		own := v.sourceOfSame(f.Op, f.Args[0], f.Args[1])
		if n > 0 && own != source {
			return ""
		}
		source = own
	}
	return source
}

// unsettled lists the attributes of some equalities, but for those that the description asks for anyway.
func (d description) unsettled(equalities []*logic.Formula) string {
	var all, others []string
	for _, f := range equalities {
		all = append(all, code(f.Args[0].Name))
		if !slices.ContainsFunc(d.traits, func(trait *logic.Formula) bool { return trait.Digest == f.Digest }) {
			others = append(others, code(f.Args[0].Name))
		}
	}
	if others == nil {
		others = all
	}
	return strings.Join(others, " or ")
}

func (v view) comparedWith(word, name string) string {
	if v.isObvious(name) {
		return ""
	}
	return word + v.reference(name)
}
