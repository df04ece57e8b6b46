package solver

import "github.com/fltl-lang/fltl/internal/logic"

// alphabet is the events and flags that a formula mentions.
type alphabet struct {
	events, flags symbols
	otherEvent    *string // one that the formula does not mention
}

type symbols struct {
	names []string
	index map[string]int
}

func (s *symbols) number(name string) int {
	index, known := s.index[name]
	if !known {
		if s.index == nil {
			s.index = map[string]int{}
		}
		index, s.index[name], s.names = len(s.names), len(s.names), append(s.names, name)
	}
	return index
}

func (a *alphabet) findOtherEvent(vocabulary *logic.Vocabulary) {
	for _, event := range vocabulary.Events {
		if _, mentioned := a.events.index[event]; !mentioned {
			a.otherEvent = &event
			return
		}
	}
}

// position spells out a letter's event and flags, with the plainest values.
func (a *alphabet) position(vocabulary *logic.Vocabulary, l letter) logic.Position {
	var flags []string
	for _, flag := range l.flags {
		flags = append(flags, a.flags.names[flag])
	}
	if l.event < 0 {
		return vocabulary.Position(*a.otherEvent, flags)
	}
	return vocabulary.Position(a.events.names[l.event], flags)
}
