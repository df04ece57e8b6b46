package encode

import "github.com/fltl-lang/fltl/internal/logic"

// Alphabet is the events and flags that a formula mentions.
type Alphabet struct {
	Events, Flags Symbols
	otherEvent    *string // one that the formula does not mention
}

// Symbols numbers names in the order in which they appear.
type Symbols struct {
	names []string
	index map[string]int
}

// Number returns the number of a name, which it adds if it is new.
func (s *Symbols) Number(name string) int {
	index, known := s.index[name]
	if !known {
		if s.index == nil {
			s.index = map[string]int{}
		}
		index = len(s.names)
		s.index[name] = index
		s.names = append(s.names, name)
	}
	return index
}

// FindOtherEvent completes the alphabet, once it has all that the formula mentions.
func (a *Alphabet) FindOtherEvent(vocabulary *logic.Vocabulary) {
	for _, event := range vocabulary.Events {
		if _, mentioned := a.Events.index[event]; !mentioned {
			a.otherEvent = &event
			return
		}
	}
}

// Spell spells out a letter's event and flags, with the plainest values.
func (a *Alphabet) Spell(vocabulary *logic.Vocabulary, l Letter) logic.Position {
	var flags []string
	for _, flag := range l.Flags {
		flags = append(flags, a.Flags.names[flag])
	}
	if l.Event < 0 {
		return vocabulary.Position(*a.otherEvent, flags)
	}
	return vocabulary.Position(a.Events.names[l.Event], flags)
}
