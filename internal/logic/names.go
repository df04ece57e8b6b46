package logic

import (
	"errors"
	"slices"
	"strconv"
)

// Bind names the present position for its body. It is the body itself if that does not read the name.
func Bind(name string, body *Formula) *Formula {
	if !body.Reads(name) {
		return body
	}
	return New(OpBind, name, body)
}

// Reads reports whether a formula reads a named event that it does not itself name.
func (f *Formula) Reads(name string) bool { return slices.Contains(f.Names, name) }

// IsClosed reports whether a formula's truth depends on the position alone.
func (f *Formula) IsClosed() bool { return !f.Open && len(f.Names) == 0 }

// FreshName returns a name that begins with a stem, and that no formula binds or reads.
func FreshName(stem string, formulas ...*Formula) string {
	taken := map[string]bool{}
	for _, f := range formulas {
		Visit(f, func(g *Formula) bool {
			switch g.Op {
			case OpBind, OpEvery, OpSome:
				taken[g.Name] = true
			case OpField, OpMember:
				taken[g.Names[0]] = true
			default: // it has no name of an event or a member
			}
			return g.Wide
		})
	}
	name := stem
	for n := 2; taken[name]; n++ {
		name = stem + strconv.Itoa(n)
	}
	return name
}

// Replace rebuilds a formula from the top. Where swap returns a formula, that stands for the part;
// where it returns nil, the part's arguments are visited.
func Replace(f *Formula, swap func(*Formula) *Formula) *Formula {
	done := map[Digest]*Formula{}
	var walk func(*Formula) *Formula
	walk = func(f *Formula) *Formula {
		if known := done[f.Digest]; known != nil {
			return known
		}
		result := swap(f)
		if result == nil {
			result = f.Map(walk)
		}
		done[f.Digest] = result
		return result
	}
	return walk(f)
}

// ReplaceFields swaps what a formula reads of a named event.
func ReplaceFields(f *Formula, name string, swap func(attribute string) *Formula) *Formula {
	return Replace(f, func(g *Formula) *Formula {
		switch {
		case !g.Reads(name):
			return g
		case g.Op == OpField:
			return swap(g.Name)
		}
		return nil
	})
}

// FieldsRead returns the attributes that a formula reads of a named event.
func FieldsRead(f *Formula, name string) (attributes []string) {
	Visit(f, func(g *Formula) bool {
		if g.Op == OpField && g.Reads(name) {
			attributes = append(attributes, g.Name)
		}
		return g.Reads(name)
	})
	return attributes
}

// PushIn returns the same as Bind, with the name moved inwards to the operators that leave the
// present position. Before those, a field of the name is just a value.
func PushIn(name string, body *Formula) *Formula {
	return Replace(body, func(g *Formula) *Formula {
		switch {
		case !g.Reads(name):
			return g
		case g.Op == OpField:
			return Value(g.Name)
		case g.Op == OpBind:
			// Both name one position, so one name will do.
			both := FreshName(name, g)
			rename := func(attribute string) *Formula { return Field(both, attribute) }
			return PushIn(both, ReplaceFields(ReplaceFields(g.Args[0], g.Name, rename), name, rename))
		case g.Op.IsTemporal(), g.Op.IsComparison() && g.HasAggregate():
			return Bind(name, g)
		default: // it looks at no other position, so the name moves into its parts
			return nil
		}
	})
}

// HasAggregate reports whether a comparison or a term has a count, a sum or a distinct.
func (f *Formula) HasAggregate() bool {
	return f.Op.IsAggregate() || slices.ContainsFunc(f.Args, (*Formula).HasAggregate)
}

// ErrIrregular says that a check can match in too many ways.
var ErrIrregular = errors.New("the attribute order has too many symmetries")

// Unfreeze says the same as a freeze with a named event. Freezes inside it stay.
func Unfreeze(order *Order, freeze *Formula) (named *Formula, err error) {
	name := FreshName("frozen", freeze)
	body, err := SpellChecks(order, freeze.Args[0], freeze.Name, name)
	return Bind(name, body), err
}

// SpellChecks compares with a named event where the free checks of a formula compare with a frozen attribute.
func SpellChecks(order *Order, f *Formula, frozen, name string) (spelt *Formula, err error) {
	spelt = Replace(f, func(g *Formula) *Formula {
		switch {
		case !g.Open:
			return g
		case g.Op != OpCheck:
			return nil
		}
		equalities, regular := order.equalities(frozen, g.Name, name)
		if !regular {
			err = ErrIrregular
		}
		return equalities
	})
	return spelt, err
}

// UnfreezeAll is Unfreeze for each freeze that chosen picks.
func UnfreezeAll(order *Order, f *Formula, chosen func(freeze *Formula) bool) (named *Formula, err error) {
	named = Rewrite(f, func(g *Formula, args []*Formula) *Formula {
		g = g.With(args...)
		if g.Op != OpFreeze || !chosen(g) {
			return g
		}
		unfrozen, irregular := Unfreeze(order, g)
		err = errors.Join(err, irregular)
		return unfrozen
	})
	return named, err
}

// equalities spells a check out: one conjunction for each way in which it can match.
func (o *Order) equalities(frozen, checked, name string) (f *Formula, regular bool) {
	const mostWays, largestBlock = 720, 6 // six attributes can be matched in 720 ways, and the formula has a part for each
	var ways []*Formula
	for _, target := range o.Targets(o.Level(frozen), o.Level(checked)) {
		isomorphisms, complete := o.Isomorphisms(target, o.Level(checked), mostWays)
		if !complete {
			return False, false
		}
		for _, pairings := range isomorphisms {
			var blocks []*Formula
			for _, pairing := range pairings {
				if len(pairing.From) > largestBlock {
					return False, false
				}
				blocks = append(blocks, o.inAnyOrder(pairing.To, pairing.From, name))
			}
			ways = append(ways, And(blocks...))
		}
	}
	return Or(ways...), true
}

func (o *Order) inAnyOrder(here, stored []string, name string) *Formula {
	if len(here) == 0 {
		return True
	}
	var choices []*Formula
	for i, attribute := range stored {
		if (o.Type(here[0]) == TextType) == (o.Type(attribute) == TextType) {
			rest := o.inAnyOrder(here[1:], slices.Delete(slices.Clone(stored), i, i+1), name)
			choices = append(choices, And(Equal(Value(here[0]), Field(name, attribute)), rest))
		}
	}
	return Or(choices...)
}
