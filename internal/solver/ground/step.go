package ground

import (
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Rule says why a step is right.
type Rule uint8

// The rules. Those from SameEvent on are laws: they hold of any positions of any trace.
const (
	Premise  Rule = iota
	Instance      // what holds for all holds at one position
	Witness       // what exists gets a new position
	Nearest       // that position may be the nearest of those that would do

	SameEvent // one event has one value of each attribute
	SomeEvent // each position has one of the declared events
	Extreme   // a finite trace has a first and a last event of each kind that it has
	SameTotal // an aggregate is a function of its position and its keys
	Growth    // an aggregate grows by what it counts, and falls only by a negative amount
	Last      // an aggregate is 0, or its last amount and the aggregate before that
	Compare   // if a sum of aggregates is negative, so is what one position adds to it
	Group     // if a sum of aggregates is negative, it is so for one value of a key
	Split     // a window is covered by so many shorter ones
	Crowd     // if a key has few values, one of them has its share of a count
	Average   // a sum is between its least and its greatest amount, times their number
	Pattern   // a text that meets some tests is one of a few, or there is none; and a constant passes a test, or fails it
	Rows      // the rows for the members of sets come before the events, and are not all that there is
	Missing   // a missing text equals no other
)

// IsLaw reports whether a step of that rule needs no other.
func (r Rule) IsLaw() bool { return r >= SameEvent }

// Step says that a fact holds, if the quantifier that it comes from does.
type Step struct {
	Rule    Rule
	Premise int                // the index of one
	From    firstorder.Formula // the quantifier of an Instance, a Witness or a Nearest
	At      Position           // and the position that it is about
	Fact    firstorder.Formula
}

// HasQuantifier reports whether From and At are set.
func (s *Step) HasQuantifier() bool { return s.From.Predicate != nil }

// Conditions returns the positions that must be present for a step to say anything.
func (s *Step) Conditions() []Position {
	switch {
	case s.Rule == Instance:
		return []Position{s.At}
	case s.Rule.IsLaw():
		return s.Fact.Variables()
	}
	return nil
}

// Take adds a step, which counts while a literal is true.
func (s *Solver) Take(step *Step, selector sat.Lit) {
	clause := []sat.Lit{selector.Not()}
	if step.HasQuantifier() {
		clause = append(clause, s.Node(step.From).Lit.Not())
	}
	for _, p := range step.Conditions() {
		clause = append(clause, s.Present(p).Not())
	}
	s.Add(append(clause, s.Node(step.Fact).Lit)...)
	if step.Rule == Witness {
		s.Add(append(clause, s.Present(step.At))...)
	}
}

// EventOf returns the event that a witness of a quantifier must have, or nil.
func EventOf(quantifier firstorder.Formula) *firstorder.Attribute {
	if len(quantifier.Events) == 1 {
		return quantifier.Events[0]
	}
	return nil
}

// SameEventLaw says that one position is before another, or they agree in everything.
func SameEventLaw(b *firstorder.Builder, p, q Position) firstorder.Formula {
	var same []firstorder.Formula
	for _, attribute := range b.Attributes {
		if !attribute.IsConstant() {
			same = append(same, b.Agree(attribute, p, q))
		}
	}
	return b.Or(b.Before(p, q, true), b.Before(q, p, true), b.And(same...))
}
