package repair

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// valuations numbers the combinations of flags and values that positions have had.
type valuations struct {
	all     []logic.Position
	values  [][]int32 // by valuation and attribute
	texts   map[string]int32
	order   *logic.Order
	numbers map[string]int32
	varied  map[variation]int32
}

type variation struct {
	valuation int32
	name      string
	value     int
}

func newValuations(order *logic.Order) valuations {
	return valuations{order: order, texts: map[string]int32{}, numbers: map[string]int32{}, varied: map[variation]int32{}}
}

func (g *valuations) of(position logic.Position) int32 {
	key := fmt.Sprintf("%q %q", slices.Sorted(slices.Values(position.Flags)), position.Data)
	if number, known := g.numbers[key]; known {
		return number
	}
	var values []int32
	for _, attribute := range g.order.Attributes {
		values = append(values, g.numberOf(position.Data[attribute.Name]))
	}
	g.numbers[key] = int32(len(g.all))
	g.all, g.values = append(g.all, position), append(g.values, values)
	return g.numbers[key]
}

func (g *valuations) numberOf(text string) int32 {
	if _, known := g.texts[text]; !known {
		g.texts[text] = int32(len(g.texts))
	}
	return g.texts[text]
}

func (s *LocalSearch) timeless(position logic.Position) logic.Position {
	if clock := s.vocabulary.Order.Clock; clock != "" {
		position.Data = maps.Clone(position.Data)
		position.Data[clock] = "0"
	}
	return position
}

// vary gives an attribute a small number for its value, or turns a flag over.
func (s *LocalSearch) vary(v variation) int32 {
	if made, known := s.valuations.varied[v]; known {
		return made
	}
	position := s.valuations.all[v.valuation]
	switch at := slices.Index(position.Flags, v.name); {
	case s.vocabulary.Order.Level(v.name) != nil:
		position.Data = maps.Clone(position.Data)
		position.Data[v.name] = strconv.Itoa(v.value)
	case at < 0:
		position.Flags = append(slices.Clone(position.Flags), v.name)
	default:
		position.Flags = slices.Delete(slices.Clone(position.Flags), at, at+1)
	}
	s.valuations.varied[v] = s.valuations.of(s.timeless(position))
	return s.valuations.varied[v]
}

// valuationsFor returns those that are worth trying on the events of a rule: the ones that it sees, and now and then a new one.
func (s *LocalSearch) valuationsFor(r *rule, seen []item) (valuations []int32) {
	const mostTried = 3      // each multiplies the edits to judge
	const values = 2         // are enough to be equal or to differ
	const oddsOfAnyOther = 4 // one in so many, which gets the search out of a rut
	for _, index := range s.random.Perm(len(seen)) {
		if valuation := seen[index].valuation; len(valuations) < mostTried && !slices.Contains(valuations, valuation) {
			valuations = append(valuations, valuation)
		}
	}
	if len(valuations) == 0 {
		valuations = append(valuations, 0)
	}
	if len(r.reads) > 0 && r.repairs > 1 {
		other := s.vary(variation{valuations[0], r.reads[s.random.IntN(len(r.reads))], 1 + s.random.IntN(values)})
		if s.random.IntN(oddsOfAnyOther) == 0 {
			other = s.random.Int32N(int32(len(s.valuations.all)))
		}
		if !slices.Contains(valuations, other) {
			valuations = append(valuations, other)
		}
	}
	return valuations
}
