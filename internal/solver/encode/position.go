package encode

import "github.com/fltl-lang/fltl/internal/solver/sat"

// Position is the variables of one position of a trace, apart from its data.
type Position struct {
	Events, Flags []sat.Lit
	More          sat.Lit // another position follows
}

// Letter is the event and the flags at one position of a model, by their numbers in the alphabet.
type Letter struct {
	Event int // -1 for one that the formula does not mention
	Flags []int
}

// NewPosition makes the variables of a position, which has one event.
func (c *Circuit) NewPosition(p *Alphabet) Position {
	at := Position{More: c.Fresh()}
	var exclusive AtMostOne
	for range p.Events.names {
		at.Events = append(at.Events, c.Fresh())
		exclusive.Add(c, at.Events[len(at.Events)-1])
	}
	if p.otherEvent == nil {
		c.Add(at.Events...)
	}
	for range p.Flags.names {
		at.Flags = append(at.Flags, c.Fresh())
	}
	return at
}

// ReadLetter takes the event and the flags of a position from the model.
func (c *Circuit) ReadLetter(at *Position) Letter {
	l := Letter{Event: -1}
	for event, lit := range at.Events {
		if c.Value(lit) {
			l.Event = event
		}
	}
	for flag, lit := range at.Flags {
		if c.Value(lit) {
			l.Flags = append(l.Flags, flag)
		}
	}
	return l
}
