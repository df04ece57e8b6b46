// Package testkit generates the random orders, formulas and traces that tests compare implementations on.
package testkit

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Order reads a short notation: "a b:a c:a,b" has b depend on a, and c on both.
func Order(notation string) *logic.Order {
	var attributes []logic.Attribute
	for declaration := range strings.FieldsSeq(notation) {
		name, dependencies, _ := strings.Cut(declaration, ":")
		attributes = append(attributes, logic.Attribute{Name: name, DependsOn: strings.Fields(strings.ReplaceAll(dependencies, ",", " "))})
	}
	return logic.NewOrder(attributes...)
}

// Random draws things over one vocabulary.
type Random struct {
	*rand.Rand
	*logic.Vocabulary
	isExtended bool
	hasSets    bool
	names      []string // in scope
	members    []string // likewise
	huge       bool     // some numbers do not fit into 64 bits
}

var (
	treeOrders = []string{
		"", "x", "x", "x", "x y", "x y", "x y:x", "x y:x", "x y:x z:y", "x y:x z:x", "x y:x u v:u", "x:y y:x", "x y:x,z z:y",
		"x:y y:x u:v v:u", "x:y y:x z:x u",
	}
	otherOrders = []string{"x y z:x,y", "x y z:x,y u:z", "u x:u y:u z:x,y", "x y:x u z:y,u", "x y u z:x,y v:y,u"}
)

// New draws a vocabulary whose order is a tree, or not.
func New(seed uint64, tree bool) *Random {
	r := &Random{Rand: rand.New(rand.NewPCG(seed, 2016))}
	order := Order(Pick(r.Rand, otherOrders))
	if tree {
		order = Order(Pick(r.Rand, treeOrders))
	}
	if r.IntN(4) == 0 {
		for order = r.anyOrder(); order.Class().Decidable != tree; {
			order = r.anyOrder()
		}
	}
	events := [][]string{{logic.Unnamed}, {"a", "b"}, {"a", "b"}, {"a", "b", "c"}, {"a", logic.Unnamed}}
	r.Vocabulary = logic.NewVocabulary(Pick(r.Rand, events), []string{"p", "q"}[:r.IntN(5)/2], order)
	return r
}

func (r *Random) anyOrder() *logic.Order {
	attributes := make([]logic.Attribute, 1+r.IntN(5))
	for i := range attributes {
		attributes[i].Name = "k" + strconv.Itoa(i)
		for j := range attributes {
			if r.IntN(5) == 0 {
				attributes[i].DependsOn = append(attributes[i].DependsOn, "k"+strconv.Itoa(j))
			}
		}
	}
	return logic.NewOrder(attributes...)
}

// Pick draws a member.
func Pick[T any](r *rand.Rand, options []T) T { return options[r.IntN(len(options))] }

// Formula draws a closed formula of any form.
func (r *Random) Formula(depth int) *logic.Formula { return r.formula(depth, "") }

func (r *Random) formula(depth int, frozen string) *logic.Formula {
	if r.isExtended {
		return r.extendedFormula(depth, frozen)
	}
	if depth == 0 {
		if frozen != "" && r.IntN(5) < 3 {
			return r.check(frozen)
		}
		return r.atom()
	}
	if r.IntN(7) == 0 || frozen == "" && r.IntN(3) == 0 {
		return r.freeze(func(frozen string) *logic.Formula { return r.formula(depth, frozen) })
	}
	op := logic.OpNot + logic.Op(r.IntN(int(logic.OpIff-logic.OpNot)+1))
	if op <= logic.OpAlways {
		return logic.New(op, "", r.formula(depth-1, frozen))
	}
	return logic.New(op, "", r.formula(r.IntN(depth), frozen), r.formula(depth-1, frozen))
}

func (r *Random) atom() *logic.Formula {
	switch choice := r.IntN(len(r.Events) + len(r.Flags)); {
	case r.IntN(30) == 0:
		return Pick(r.Rand, []*logic.Formula{logic.True, logic.False})
	case choice < len(r.Flags):
		return logic.Flag(r.Flags[choice])
	}
	return logic.Event(Pick(r.Rand, r.Events))
}

func (r *Random) freeze(body func(frozen string) *logic.Formula) *logic.Formula {
	if len(r.Order.Attributes) == 0 {
		return body("")
	}
	frozen := r.freezable()
	return logic.Freeze(frozen, body(frozen))
}

func (r *Random) freezable() string {
	isSet := func(a logic.Attribute) bool { return a.Type == logic.SetType }
	return Pick(r.Rand, slices.DeleteFunc(slices.Clone(r.Order.Attributes), isSet)).Name
}

func (r *Random) check(frozen string) *logic.Formula {
	switch {
	case frozen == "":
		return r.atom()
	case r.IntN(3) == 0:
		return logic.Check(r.freezable())
	}
	return logic.Check(Pick(r.Rand, r.Order.Closure(frozen)))
}

// Specification draws a conjunction of rules as people write them, whose verdict tends to depend on data.
func (r *Random) Specification() *logic.Formula {
	rules := make([]*logic.Formula, 1+r.IntN(5))
	for i := range rules {
		rules[i] = r.rule()
		if r.isExtended {
			rules[i] = r.demand()
		}
	}
	return logic.And(rules...)
}

func (r *Random) rule() *logic.Formula {
	whenever := func(body func(hit func() *logic.Formula) *logic.Formula) *logic.Formula {
		return logic.Always(logic.Implies(r.atom(), r.freeze(func(frozen string) *logic.Formula {
			return body(func() *logic.Formula { return logic.And(r.atom(), r.check(frozen)) })
		})))
	}
	switch r.IntN(9) {
	case 0:
		return whenever(func(hit func() *logic.Formula) *logic.Formula { return logic.Next(logic.Eventually(hit())) })
	case 1:
		return whenever(func(hit func() *logic.Formula) *logic.Formula { return logic.WeakNext(logic.Always(logic.Not(hit()))) })
	case 2:
		return whenever(func(hit func() *logic.Formula) *logic.Formula {
			return logic.WeakNext(logic.WeakUntil(logic.Not(hit()), hit()))
		})
	case 3:
		return logic.Eventually(logic.And(r.atom(), r.freeze(func(frozen string) *logic.Formula {
			return logic.Next(logic.Eventually(logic.And(r.formula(1, frozen), logic.Next(r.formula(1, frozen)))))
		})))
	case 4:
		return r.Count(r.atom(), 2+r.IntN(2))
	case 5:
		return logic.Not(r.Count(r.atom(), 2+r.IntN(3)))
	case 6:
		return logic.Always(r.Formula(1 + r.IntN(3)))
	}
	return r.Formula(1 + r.IntN(4))
}

// Count says that f holds at least so many times.
func (r *Random) Count(f *logic.Formula, times int) *logic.Formula {
	if times == 1 {
		return logic.Eventually(f)
	}
	return logic.Eventually(logic.And(f, logic.Next(r.Count(f, times-1))))
}

// Trace draws a trace with so many values, and now and then a missing one.
func (r *Random) Trace(length, values int) logic.Trace { return r.Continued(nil, length, values) }

// Continued draws more positions for a trace.
func (r *Random) Continued(start logic.Trace, more, values int) logic.Trace {
	trace, now := append(slices.Clone(start), make(logic.Trace, more)...), new(big.Rat)
	if r.Order.Clock != "" && len(start) > 0 {
		now = start.Numbers(r.Order, r.Order.Clock)[len(start)-1]
	}
	for i := len(start); i < len(trace); i++ {
		trace[i] = logic.Position{Event: Pick(r.Rand, r.Events), Data: map[string]string{}}
		for _, flag := range r.Flags {
			if r.IntN(2) == 0 {
				trace[i].Flags = append(trace[i].Flags, flag)
			}
		}
		for _, attribute := range r.Order.Attributes {
			if r.IntN(12) > 0 {
				trace[i].Data[attribute.Name] = r.value(attribute.Type, values, now)
			}
		}
	}
	return trace
}
