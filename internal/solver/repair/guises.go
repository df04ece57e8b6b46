package repair

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// guises numbers the combinations of flags and values that positions have had.
type guises struct {
	all     []logic.Position
	values  [][]int32 // by guise and attribute
	texts   map[string]int32
	order   *logic.Order
	numbers map[string]int32
	varied  map[variation]int32
}

type variation struct {
	guise int32
	name  string
	value int
}

func newGuises(order *logic.Order) guises {
	return guises{order: order, texts: map[string]int32{}, numbers: map[string]int32{}, varied: map[variation]int32{}}
}

func (g *guises) of(position logic.Position) int32 {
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

func (g *guises) numberOf(text string) int32 {
	if _, known := g.texts[text]; !known {
		g.texts[text] = int32(len(g.texts))
	}
	return g.texts[text]
}

func (w *Workshop) timeless(position logic.Position) logic.Position {
	if clock := w.vocabulary.Order.Clock; clock != "" {
		position.Data = maps.Clone(position.Data)
		position.Data[clock] = "0"
	}
	return position
}

// vary gives an attribute a small number for its value, or turns a flag over.
func (w *Workshop) vary(v variation) int32 {
	if made, known := w.guises.varied[v]; known {
		return made
	}
	position := w.guises.all[v.guise]
	switch at := slices.Index(position.Flags, v.name); {
	case w.vocabulary.Order.Level(v.name) != nil:
		position.Data = maps.Clone(position.Data)
		position.Data[v.name] = strconv.Itoa(v.value)
	case at < 0:
		position.Flags = append(slices.Clone(position.Flags), v.name)
	default:
		position.Flags = slices.Delete(slices.Clone(position.Flags), at, at+1)
	}
	w.guises.varied[v] = w.guises.of(w.timeless(position))
	return w.guises.varied[v]
}

// guisesFor returns those that are worth trying on the events of a rule: the ones that it sees, and now and then a new one.
func (w *Workshop) guisesFor(r *rule, seen []item) (guises []int32) {
	const most, values = 3, 2
	for _, index := range w.random.Perm(len(seen)) {
		if guise := seen[index].guise; len(guises) < most && !slices.Contains(guises, guise) {
			guises = append(guises, guise)
		}
	}
	if len(guises) == 0 {
		guises = append(guises, 0)
	}
	if len(r.reads) > 0 && r.blame > 1 {
		other := w.vary(variation{guises[0], r.reads[w.random.IntN(len(r.reads))], 1 + w.random.IntN(values)})
		if w.random.IntN(4) == 0 {
			other = w.random.Int32N(int32(len(w.guises.all)))
		}
		if !slices.Contains(guises, other) {
			guises = append(guises, other)
		}
	}
	return guises
}
