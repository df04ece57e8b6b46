package logic

import (
	"slices"
	"strings"
)

// Position is one step of a trace. An attribute missing from Data has a value equal to no other.
// For that of a set, see [SetOf].
type Position struct {
	Event string
	Flags []string
	Data  map[string]string
}

// Trace is a finite sequence of positions, and is not empty.
type Trace []Position

// Vocabulary is what traces are made of.
type Vocabulary struct {
	Events []string // not empty; may include Unnamed
	Flags  []string
	Order  *Order
	Digest Digest
	// Optional is the attributes that the solver lets be missing, sorted. It takes all others as given.
	Optional []string
}

// NewVocabulary builds a vocabulary.
func NewVocabulary(events, flags []string, order *Order) *Vocabulary {
	digest := DigestOf(strings.Join(events, "\n"), DigestOf(strings.Join(flags, "\n")), order.Digest)
	return &Vocabulary{Events: events, Flags: flags, Order: order, Digest: digest}
}

// WithOptional returns a vocabulary in which some more attributes may be missing.
func (v *Vocabulary) WithOptional(attributes ...string) *Vocabulary {
	optional := slices.Compact(slices.Sorted(slices.Values(slices.Concat(v.Optional, attributes))))
	if len(optional) == len(v.Optional) {
		return v
	}
	wider := NewVocabulary(v.Events, v.Flags, v.Order)
	wider.Optional, wider.Digest = optional, DigestOf(strings.Join(optional, "\n"), wider.Digest)
	return wider
}

// ForGoal returns the vocabulary of a goal that is made of some formulas: what they test with `has` may be missing.
func (v *Vocabulary) ForGoal(formulas ...*Formula) *Vocabulary {
	return v.WithOptional(TestedByHas(v.Order, formulas...)...)
}

// IsOptional reports whether the solver lets an attribute be missing.
func (v *Vocabulary) IsOptional(attribute string) bool { return slices.Contains(v.Optional, attribute) }

// Position returns one whose attributes all have the plainest value: 1, for the clock 0, and for a set none.
func (v *Vocabulary) Position(event string, flags []string) Position {
	data := make(map[string]string, len(v.Order.Attributes))
	for _, attribute := range v.Order.Attributes {
		data[attribute.Name] = "1"
		if attribute.Type == SetType {
			data[attribute.Name] = SetOf()
		}
	}
	if v.Order.Clock != "" {
		data[v.Order.Clock] = "0"
	}
	return Position{event, flags, data}
}
