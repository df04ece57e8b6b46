package testkit

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// NewExtended draws a vocabulary with texts, numbers and a clock. Its formulas use the whole language.
func NewExtended(seed uint64) *Random {
	r := &Random{Rand: rand.New(rand.NewPCG(seed, 2026)), isExtended: true}
	attributes := append(Order(Pick(r.Rand, []string{"x y", "x y", "x y:x", "x:y y:x"})).Attributes,
		logic.Attribute{Name: "n", Type: logic.NumberType}, logic.Attribute{Name: "at", Type: logic.ClockType})
	r.Vocabulary = logic.NewVocabulary([]string{"a", "b", "c"}[:2+r.IntN(2)], []string{"p"}, logic.NewOrder(attributes...))
	r.huge = r.IntN(8) == 0
	return r
}

// value moves the clock on, if it draws a time.
func (r *Random) value(kind logic.Type, values int, now *big.Rat) string {
	step := Pick(r.Rand, []string{"0", "0", "1", "1", "2", "0.5", "3"})
	if r.huge && r.IntN(5) == 0 {
		step = Pick(r.Rand, []string{"1e-20", "4e18"})
	}
	number, _ := decimal.Parse(step)
	if r.hasSets && !kind.IsNumeric() {
		return r.textOrSet(kind, values)
	}
	switch kind {
	case logic.TextType:
		return strconv.Itoa(r.IntN(values))
	case logic.ClockType:
		return logic.Constant(now.Add(now, number)).Name
	default:
		return logic.Constant(number.Sub(number, big.NewRat(int64(r.IntN(2)), 1))).Name
	}
}

func (r *Random) extendedFormula(depth int, frozen string) *logic.Formula {
	switch {
	case depth == 0 && frozen != "" && r.IntN(2) == 0:
		return r.check(frozen)
	case depth == 0 && r.IntN(3) == 0:
		return r.atom()
	case depth == 0:
		return r.comparison()
	case r.wantsQuantifier():
		return r.quantified(func() *logic.Formula { return r.extendedFormula(depth-r.IntN(2), frozen) })
	case r.IntN(12) == 0:
		return r.freeze(func(frozen string) *logic.Formula { return r.extendedFormula(depth, frozen) })
	case r.IntN(1+4*len(r.names)*len(r.names)) == 0 && r.IntN(3) > 0:
		return r.named(func() *logic.Formula { return r.extendedFormula(depth, frozen) })
	case r.IntN(8) == 0:
		return r.aggregate(r.extendedFormula(depth-1, frozen))
	}
	op := logic.OpAnd
	for r.IntN(5) > 0 {
		// Every operator of the table that joins formulas is drawn.
		row := logic.Operators[r.IntN(len(logic.Operators))]
		if row.Precedence <= logic.PrefixLevel && row.Op != logic.OpFreeze && !row.Op.IsQuantifier() {
			op = row.Op
			break
		}
	}
	args := []*logic.Formula{r.extendedFormula(depth-1, frozen)}
	if op.IsInfix() {
		args = slices.Insert(args, 0, r.extendedFormula(r.IntN(depth), frozen))
	}
	return r.bounded(op, "", args...)
}

func (r *Random) named(body func() *logic.Formula) *logic.Formula {
	name := string(rune('e' + len(r.names)))
	r.names = append(r.names, name)
	defer func() { r.names = r.names[:len(r.names)-1] }()
	return logic.Bind(name, body())
}

func (r *Random) bounded(op logic.Op, name string, args ...*logic.Formula) *logic.Formula {
	if !op.Row().Bounded || r.IntN(3) > 0 {
		return logic.New(op, name, args...)
	}
	bounds := []*logic.Bound{
		{High: r.number(), HighOpen: r.IntN(2) == 0}, {Low: r.number(), LowOpen: r.IntN(2) == 0}, {Low: r.number(), High: r.number()},
	}
	return logic.Within(Pick(r.Rand, bounds), op, name, args...)
}

func (r *Random) number() *logic.Formula {
	return logic.Constant(big.NewRat(Pick(r.Rand, []int64{0, 2, 2, 4, 4, 6, 10, 3}), 2))
}

func (r *Random) relation() logic.Op { return Pick(r.Rand, logic.Comparisons()) }

// field reads a named event, or the position itself if none is in scope.
func (r *Random) field(attribute string) *logic.Formula {
	if len(r.names) == 0 {
		return logic.Value(attribute)
	}
	return logic.Field(Pick(r.Rand, r.names), attribute)
}

func (r *Random) comparison() *logic.Formula {
	if r.hasSets && r.IntN(3) > 0 {
		return r.valueTest()
	}
	texts, equality := []string{"x", "x", "y"}, Pick(r.Rand, []logic.Op{logic.OpEqual, logic.OpEqual, logic.OpNotEqual})
	text, number := Pick(r.Rand, texts), Pick(r.Rand, []string{"n", "n", "at"})
	switch choice := r.IntN(16); {
	case choice == 0:
		return logic.Compare(equality, r.field(text), r.field(Pick(r.Rand, texts)))
	case choice == 1:
		return logic.Compare(equality, r.field(text), logic.Text("1"))
	case choice == 2:
		return logic.Compare(equality, r.field(text), logic.Value(Pick(r.Rand, texts)))
	case choice == 3:
		return logic.Compare(r.relation(), r.field(number),
			logic.New(logic.OpMinus, "", logic.Value(Pick(r.Rand, []string{"n", number})), r.number()))
	case choice == 4:
		return logic.Compare(r.relation(), logic.New(logic.OpPlus, "", logic.Value("n"), r.field("n")), r.number())
	case choice < 7 || len(r.names) == 0 && choice < 13:
		return logic.Compare(r.relation(), logic.Value(number), r.number())
	case len(r.names) == 0:
		return logic.Compare(equality, logic.Value(text), logic.Text(strconv.Itoa(r.IntN(2))))
	case choice < 9:
		return logic.Compare(r.relation(), logic.Value(number), r.field(number))
	}
	return logic.Compare(equality, logic.Value(text), r.field(text))
}

func (r *Random) aggregate(counted *logic.Formula) *logic.Formula {
	terms := []*logic.Formula{
		r.bounded(logic.OpCount, "", counted), r.bounded(logic.OpCount, "", counted),
		r.bounded(logic.OpSum, "n", counted), r.bounded(logic.OpDistinct, Pick(r.Rand, []string{"x", "y", "n"}), counted),
	}
	return logic.Compare(r.relation(), Pick(r.Rand, terms), Pick(r.Rand, []*logic.Formula{r.number(), r.number(), r.number(), r.field("n")}))
}

// hit is an event with values that match a named one's, or differ from them.
func (r *Random) hit() *logic.Formula {
	parts := []*logic.Formula{r.atom()}
	if r.IntN(4) > 0 {
		parts = append(parts, logic.Equal(logic.Value("x"), r.field("x")))
	}
	if len(r.members) > 0 || r.hasSets && r.IntN(2) == 0 {
		parts = append(parts, r.valueTest())
	}
	for r.IntN(5) < 2 {
		parts = append(parts, r.comparison())
	}
	return logic.And(parts...)
}

// NamedRule draws `G (a as e -> …)`, as people write it.
func (r *Random) NamedRule() *logic.Formula {
	return logic.Always(r.named(func() *logic.Formula { return logic.Implies(r.atom(), r.obligation()) }))
}

func (r *Random) obligation() *logic.Formula {
	if r.wantsQuantifier() {
		return r.quantified(r.obligation)
	}
	side := func(op logic.Op) logic.Op { return Pick(r.Rand, []logic.Op{op, op.Row().Mirror}) }
	strictly := func(f *logic.Formula) *logic.Formula {
		step := logic.OpNext
		if f.Op.Row().Looks == logic.Past {
			step = logic.OpPrevious
		}
		if f.Op.Row().Weak {
			step = step.Row().Dual
		}
		return Pick(r.Rand, []*logic.Formula{f, logic.New(step, "", f)})
	}
	switch r.IntN(9) {
	case 0, 1:
		return strictly(r.bounded(side(logic.OpEventually), "", r.hit()))
	case 2, 3:
		return strictly(r.bounded(side(logic.OpAlways), "", logic.Not(r.hit())))
	case 4:
		return strictly(r.bounded(Pick(r.Rand, []logic.Op{logic.OpUntil, logic.OpSince, logic.OpWeakUntil}), "", logic.Not(r.hit()), r.hit()))
	case 5:
		return r.aggregate(r.hit())
	case 6:
		return r.bounded(side(logic.OpAlways), "", logic.Implies(r.hit(), r.comparison()))
	case 7:
		return logic.New(side(logic.OpAlways), "", logic.Implies(r.hit(), strictly(r.bounded(side(logic.OpEventually), "", r.hit()))))
	}
	return strictly(r.bounded(side(logic.OpEventually), "", logic.And(r.hit(), strictly(r.bounded(side(logic.OpEventually), "", r.hit())))))
}

// demand draws a rule, or something that must happen.
func (r *Random) demand() *logic.Formula {
	switch r.IntN(8) {
	case 0:
		return r.Formula(1 + r.IntN(3))
	case 1:
		return logic.Eventually(r.hit())
	case 2, 3:
		return logic.Not(r.NamedRule())
	}
	return r.NamedRule()
}

// Complete fills in the missing values of a trace, as the solver takes all as given.
func (r *Random) Complete(trace logic.Trace) logic.Trace {
	times := trace.Numbers(r.Order, r.Order.Clock)
	for i, position := range trace {
		for _, attribute := range r.Order.Attributes {
			if attribute.Type != logic.SetType {
				position.Data[attribute.Name] = cmp.Or(position.Data[attribute.Name], "1")
			}
		}
		position.Data[r.Order.Clock] = logic.Constant(times[i]).Name
	}
	return trace
}

// DeadlineRule draws a rule whose deadline is a comparison with the clock, as in `F (pay & at <= e.n + 2)`.
func (r *Random) DeadlineRule() *logic.Formula {
	return logic.Always(r.named(func() *logic.Formula {
		due := logic.New(logic.OpPlus, "", r.field(Pick(r.Rand, []string{"at", "at", "n"})), r.number())
		inTime := logic.Compare(r.relation(), logic.Value("at"), due)
		isExempt := logic.Compare(r.relation(), r.field("n"), r.number())
		namedInTime := r.named(func() *logic.Formula { return logic.Compare(r.relation(), r.field("at"), due) })
		goal := logic.And(r.hit(), Pick(r.Rand, []*logic.Formula{
			inTime, logic.Not(inTime), logic.Or(inTime, r.atom()), logic.Or(isExempt, inTime), logic.And(isExempt, inTime), namedInTime,
		}))
		waits := []*logic.Formula{
			logic.Eventually(goal), logic.Next(logic.Eventually(goal)), logic.Until(r.hit(), goal), logic.Not(logic.Always(logic.Not(goal))),
			logic.Eventually(logic.And(r.hit(), logic.Eventually(goal))), logic.WeakUntil(r.hit(), goal),
		}
		return logic.Implies(r.atom(), Pick(r.Rand, waits))
	}))
}
