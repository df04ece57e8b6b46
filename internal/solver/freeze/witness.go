package freeze

import (
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/encode"
)

// letter is a position of a model.
type letter struct {
	encode.Letter
	// A value for each used place, or else for each attribute. Only equality matters.
	byPlace     []int32
	byAttribute map[string]int32
}

// trace spells out a model, with each sort's values numbered from 1 as they appear.
func (p *Problem) trace(letters []letter) logic.Trace {
	type value struct{ sort, id int32 }
	names, counts := map[value]string{}, map[int32]int{}
	name := func(v value) string {
		if names[v] == "" {
			counts[v.sort]++
			names[v] = strconv.Itoa(counts[v.sort])
		}
		return names[v]
	}
	trace := make(logic.Trace, len(letters))
	for i, l := range letters {
		position := p.Spell(p.vocabulary, l.Letter)
		for _, attribute := range p.order.Attributes {
			if id, given := l.byAttribute[attribute.Name]; given && attribute.Type == logic.TextType {
				position.Data[attribute.Name] = name(value{0, id})
			}
		}
		for number, id := range l.byPlace {
			for _, attribute := range p.used[number].Members {
				position.Data[attribute] = name(value{p.used[number].sort.id, id})
			}
		}
		trace[i] = position
	}
	return trace
}
