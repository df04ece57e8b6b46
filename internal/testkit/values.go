package testkit

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// NewWithSets is NewExtended with two sets too. Its formulas also have tests of texts, `has` and products.
func NewWithSets(seed uint64) *Random {
	r := NewExtended(seed)
	r.Rand, r.hasSets = rand.New(rand.NewPCG(seed, 2027)), true
	attributes := slices.Concat(r.Order.Attributes, []logic.Attribute{{Name: "s", Type: logic.SetType}, {Name: "t", Type: logic.SetType}})
	r.Vocabulary = logic.NewVocabulary(r.Events, r.Flags, logic.NewOrder(attributes...))
	return r
}

// NewBeyond is NewExtended, and for about a third of the seeds NewWithSets.
func NewBeyond(seed uint64) *Random {
	if seed%11%3 == 1 {
		return NewWithSets(seed)
	}
	return NewExtended(seed)
}

// someTexts pass some of the tests below, and fail others.
var someTexts = []string{"1", "10.0.0.1", "0", `/a "\1`, "10.1.0.0"}

var somePatterns = []struct {
	op     logic.Op
	source string
}{
	{logic.OpLike, "1*"}, {logic.OpLike, "?"}, {logic.OpLike, "*1"}, {logic.OpLike, "*"},
	{logic.OpMatches, "^[01]$"}, {logic.OpMatches, `\.0`}, {logic.OpWithin, "10.0.0.0/8"}, {logic.OpWithin, "10.0.0.0/31"},
}

func (r *Random) textOrSet(kind logic.Type, values int) string {
	texts := someTexts[:min(values, len(someTexts))]
	if kind == logic.TextType {
		return Pick(r.Rand, texts)
	}
	members := make([]string, r.IntN(4))
	for i := range members {
		members[i] = Pick(r.Rand, texts)
	}
	return logic.SetOf(members...)
}

// read is an attribute, here or at a named event.
func (r *Random) read(attributes ...string) *logic.Formula {
	if r.IntN(2) == 0 {
		return logic.Value(Pick(r.Rand, attributes))
	}
	return r.field(Pick(r.Rand, attributes))
}

func (r *Random) text() *logic.Formula {
	if len(r.members) > 0 && r.IntN(4) > 0 {
		return logic.Member(Pick(r.Rand, r.members))
	}
	return r.read("x", "x", "y")
}

// valueTest draws an atom with one of the forms for texts, sets and missing values.
func (r *Random) valueTest() *logic.Formula {
	set, constant := r.read("s", "s", "t"), logic.Text(Pick(r.Rand, someTexts))
	times := func(term *logic.Formula) *logic.Formula {
		return logic.New(logic.OpTimes, "", logic.Constant(big.NewRat(Pick(r.Rand, []int64{1, 4, -2, 0, 3}), 2)), term)
	}
	switch r.IntN(12) {
	case 0, 1:
		p := Pick(r.Rand, somePatterns)
		return logic.Fits(p.op, r.text(), p.source)
	case 2:
		return logic.OneOf(r.text(), constant, logic.Text("0"))
	case 3:
		return logic.Has(r.read("x", "y", "n"))
	case 4:
		return logic.In(constant, set)
	case 5:
		return logic.Compare(r.relation(), logic.New(logic.OpSize, "", set), Pick(r.Rand, []*logic.Formula{
			r.number(), r.number(), logic.New(logic.OpSize, "", r.read("s", "t")), r.read("n"),
		}))
	case 6:
		return logic.Compare(r.relation(), times(logic.Value("n")), logic.New(logic.OpPlus, "", times(r.field("n")), r.number()))
	case 7:
		return logic.Compare(Pick(r.Rand, []logic.Op{logic.OpEqual, logic.OpEqual, logic.OpNotEqual}), r.text(), logic.Value("x"))
	case 8:
		return r.quantified(func() *logic.Formula { return logic.In(r.text(), set) })
	}
	return logic.In(r.text(), set)
}

func (r *Random) quantified(body func() *logic.Formula) *logic.Formula {
	name, set := string(rune('v'-len(r.members))), r.read("s", "s", "t")
	r.members = append(r.members, name)
	defer func() { r.members = r.members[:len(r.members)-1] }()
	return logic.Quantify(Pick(r.Rand, []logic.Op{logic.OpEvery, logic.OpEvery, logic.OpSome}), name, set, body())
}

// wantsQuantifier is seldom true inside another.
func (r *Random) wantsQuantifier() bool {
	return r.hasSets && len(r.members) < 2 && r.IntN(3+9*len(r.members)) == 0
}

// BusyRule draws a rule of a kind that needs an index of its own when many events share a key.
func (r *Random) BusyRule() *logic.Formula {
	ordering := func(here, there *logic.Formula) *logic.Formula {
		op := Pick(r.Rand, []logic.Op{logic.OpLess, logic.OpAtMost, logic.OpGreater, logic.OpAtLeast})
		shifted := logic.New(Pick(r.Rand, []logic.Op{logic.OpPlus, logic.OpMinus}), "", there, r.number())
		return logic.Signed(logic.Compare(op, here, shifted), r.IntN(4) > 0)
	}
	conditions := func() *logic.Formula {
		n, at := logic.Value("n"), logic.Value("at")
		parts := []*logic.Formula{r.atom(), logic.Equal(logic.Value("x"), r.field("x"))}[:1+r.IntN(2)]
		for range 1 + r.IntN(3) {
			parts = append(parts, Pick(r.Rand, []*logic.Formula{
				ordering(n, r.field("n")), ordering(n, r.field("n")), ordering(at, r.field("at")),
				ordering(logic.New(logic.OpPlus, "", at, n), r.field("at")), logic.Compare(logic.OpNotEqual, logic.Value("y"), r.field("y")),
			}))
		}
		return logic.And(parts...)
	}
	wait := func(goal *logic.Formula) *logic.Formula {
		op := Pick(r.Rand, []logic.Op{logic.OpEventually, logic.OpOnce, logic.OpUntil, logic.OpSince})
		args := []*logic.Formula{goal}
		if op.IsInfix() {
			args = []*logic.Formula{logic.Not(r.atom()), goal}
		}
		return logic.Signed(r.bounded(op, "", args...), r.IntN(2) == 0)
	}
	return logic.Always(r.named(func() *logic.Formula {
		switch outer := r.field("at"); r.IntN(4) {
		case 0:
			return logic.Implies(r.atom(), wait(conditions()))
		case 1:
			return logic.Implies(r.atom(), wait(r.named(func() *logic.Formula {
				own := func(attribute string) *logic.Formula { return logic.Field(r.names[1], attribute) }
				due := Pick(r.Rand, []*logic.Formula{outer, logic.New(logic.OpPlus, "", outer, own("n")), logic.Field(r.names[0], "n")})
				inner := wait(logic.And(r.atom(), logic.Equal(logic.Value("y"), own("y")), ordering(logic.Value("at"), due)))
				if r.IntN(3) == 0 {
					inner = logic.New(Pick(r.Rand, []logic.Op{logic.OpNext, logic.OpWeakNext, logic.OpPrevious}), "", inner)
				}
				return logic.And(r.atom(), inner)
			})))
		}
		total := r.aggregate(conditions()).Args[0]
		return logic.Compare(r.relation(), total, logic.Whole(r.IntN(1+r.IntN(60))))
	}))
}
