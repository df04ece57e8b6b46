package logic

import "strings"

// Position is one step of a trace. An attribute missing from Data has a value equal to no other.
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
}

// NewVocabulary builds a vocabulary.
func NewVocabulary(events, flags []string, order *Order) *Vocabulary {
	digest := DigestOf(strings.Join(events, "\n"), DigestOf(strings.Join(flags, "\n")), order.Digest)
	return &Vocabulary{events, flags, order, digest}
}

// Position returns one whose attributes all have the plainest value: 1, and for the clock 0.
func (v *Vocabulary) Position(event string, flags []string) Position {
	data := make(map[string]string, len(v.Order.Attributes))
	for _, attribute := range v.Order.Attributes {
		data[attribute.Name] = "1"
	}
	if v.Order.Clock != "" {
		data[v.Order.Clock] = "0"
	}
	return Position{event, flags, data}
}
