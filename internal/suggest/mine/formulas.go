package mine

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
)

// namer has the names that a formula gives to its trigger, and to a member of a set.
type namer struct{ event, member string }

func anyOf(events []string) *logic.Formula {
	formulas := make([]*logic.Formula, len(events))
	for i, event := range events {
		formulas[i] = logic.Event(event)
	}
	return logic.Or(formulas...)
}

// matchingAnywhere holds at the events of some kinds. A set that has the unlisted events is written by what it lacks.
func (t *table) matchingAnywhere(set kinds) *logic.Formula {
	switch {
	case set == everyKind:
		return logic.True
	case set.has(unlisted):
		return logic.Not(anyOf(t.namesOf(^set)))
	}
	return anyOf(t.namesOf(set))
}

// matching holds at the events of some kinds that are in the trigger's group, and pass some comparisons.
func (s *scope) matching(n namer, set kinds, comparisons ...comparison) *logic.Formula {
	var parts []*logic.Formula
	if set != everyKind {
		parts = append(parts, s.matchingAnywhere(set))
	}
	for _, a := range s.keyOf(set) {
		if a.Type == logic.SetType {
			parts = append(parts, logic.In(logic.Member(n.member), logic.Value(a.Name)))
		} else {
			parts = append(parts, comparison{a, logic.OpEqual, a}.formula(n))
		}
	}
	for _, c := range comparisons {
		parts = append(parts, c.formula(n))
	}
	return logic.And(parts...)
}

// keyOf returns the attributes that tie events to the trigger. Those of a link have one of its two ids.
func (s *scope) keyOf(set kinds) []*attribute {
	switch {
	case s.cut != byLink:
		return s.key
	case s.first.kinds.has(set):
		return s.first.key
	}
	return s.second.key
}

// whenever makes a demand of each trigger that is in a group, and passes some guards.
func (s *scope) whenever(n namer, trigger kinds, demand *logic.Formula, guards ...*logic.Formula) *logic.Formula {
	condition := []*logic.Formula{s.matchingAnywhere(trigger)}
	for _, a := range s.key {
		if a.Type == logic.SetType {
			demand = logic.Quantify(logic.OpEvery, n.member, logic.Field(n.event, a.Name), demand)
		} else if trigger&s.seen&^a.always != 0 {
			condition = append(condition, logic.Has(logic.Value(a.Name)))
		}
		for _, blank := range slices.Sorted(maps.Keys(a.blanks)) {
			if a.blanks[blank].has(trigger) {
				condition = append(condition, logic.Compare(logic.OpNotEqual, logic.Value(a.Name), logic.Text(s.log.TextOf(blank))))
			}
		}
	}
	rule := logic.Implies(logic.And(slices.Concat(condition, guards)...), demand)
	if rule.Reads(n.event) {
		rule = logic.Bind(n.event, rule)
	}
	return logic.Always(rule)
}

// words names some events for the name of a rule.
func (t *table) words(set kinds) string {
	const mostNamed, longest = 3, 40 // characters
	for named := mostNamed; ; named-- {
		shown := set.commonest(named) &^ unlisted
		names := t.namesOf(shown)
		for i, name := range names {
			names[i] = lastWords(name)
		}
		words := strings.Join(names, " or ")
		if shown != set {
			words += " etc"
		}
		if len(words) <= longest || named == 1 {
			return words
		}
	}
}

// lastWords shortens a long name at its front, where it mostly has a package or a path.
func lastWords(name string) string {
	const longest = 28 // characters, so that two names and a verb fit into the name of a rule
	if utf8.RuneCountInString(name) <= longest {
		return name
	}
	words := strings.Split(render.Identifier(name), "_")
	for len(words) > 1 && utf8.RuneCountInString(strings.Join(words, " ")) > longest {
		words = words[1:]
	}
	return strings.Join(words, " ")
}

// unitWords names what a group is.
func (s *scope) unitWords() string {
	if len(s.key) == 0 {
		return "case"
	}
	return s.key[len(s.key)-1].Name
}
