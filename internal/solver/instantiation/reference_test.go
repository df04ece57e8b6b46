package instantiation

import (
	"maps"
	"slices"
	"strconv"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// reference has the reference evaluator judge first-order formulas. It writes them as temporal ones again, over a
// trace whose positions have their rank, event and flags as attributes. Aggregates are the evaluator's own.
type reference struct {
	*testing.T
	*logic.Evaluator
	length int
	clock  string
	depth  variable
}

func newReference(t *testing.T, vocabulary *logic.Vocabulary, trace logic.Trace) *reference {
	attributes := append(slices.Clone(vocabulary.Order.Attributes), logic.Attribute{Name: "rank", Type: logic.NumberType})
	ranked := slices.Clone(trace)
	for i, position := range trace {
		ranked[i].Data = maps.Clone(position.Data)
		ranked[i].Data["rank"], ranked[i].Data["event"] = strconv.Itoa(i), position.Event
		for _, flag := range position.Flags {
			ranked[i].Data["flag "+flag] = ""
		}
	}
	evaluator := logic.NewEvaluator(t.Context(), logic.NewOrder(attributes...), ranked)
	return &reference{T: t, Evaluator: evaluator, length: len(trace), clock: vocabulary.Order.Clock}
}

// holds is given the index in the trace of each position.
func (r *reference) holds(f formula, index []int) bool {
	var scope *logic.Scope
	for _, p := range f.Variables() {
		scope = &logic.Scope{Name: nameOf(p), Named: true, Position: index[p], Outer: scope}
	}
	holds, err := r.HoldsIn(scope, r.temporal(f), 0)
	if err != nil {
		r.Fatal(err)
	}
	return holds
}

func nameOf(v variable) string { return "p" + strconv.Itoa(int(v)) }

func field(attribute *firstorder.Attribute, v variable) *logic.Formula {
	switch {
	case attribute.IsConstant():
		return logic.Text(attribute.Name)
	case attribute.Role == firstorder.EventValue:
		return logic.Field(nameOf(v), "event")
	case attribute.Role == firstorder.FlagValue:
		return logic.Field(nameOf(v), "flag "+attribute.Name)
	}
	return logic.Field(nameOf(v), attribute.Name)
}

func inOrder(first, second variable, strict bool) *logic.Formula {
	op := map[bool]logic.Op{true: logic.OpLess, false: logic.OpAtMost}[strict]
	return logic.Compare(op, logic.Field(nameOf(first), "rank"), logic.Field(nameOf(second), "rank"))
}

func (r *reference) bind(body func(variable) *logic.Formula) *logic.Formula {
	r.depth--
	defer func() { r.depth++ }()
	v := r.depth
	return logic.Bind(nameOf(v), body(v))
}

func somewhere(f *logic.Formula) *logic.Formula { return logic.Or(logic.Once(f), logic.Eventually(f)) }

func (r *reference) temporal(f formula) *logic.Formula {
	var parts []*logic.Formula
	switch f.Kind {
	case firstorder.And, firstorder.Or:
		for _, part := range f.Members(f.Kind) {
			parts = append(parts, r.temporal(part))
		}
		return logic.Junction(f.Kind == firstorder.And, parts...)
	case firstorder.Exists, firstorder.ForAll:
		isSome := f.Kind == firstorder.Exists
		return logic.Signed(somewhere(r.bind(func(v variable) *logic.Formula { return logic.Signed(r.temporal(f.At(v)), isSome) })), isSome)
	case firstorder.Before:
		return inOrder(f.Args[0], f.Args[1], f.Strict)
	case firstorder.Same:
		return logic.Signed(logic.Equal(field(f.Left, f.Args[0]), field(f.Right, f.Args[1])), !f.Differ)
	default:
		return logic.Eventually(logic.And(logic.WeakNext(logic.False), r.comparison(f)))
	}
}

// comparison is for the last position, from which an aggregate sees all.
func (r *reference) comparison(f formula) *logic.Formula {
	scale := int64(1)
	for _, m := range f.Terms {
		scale = rational.LCM(scale, m.Factor.Denominator())
	}
	sum := logic.Whole(0)
	for _, m := range firstorder.Scaled(f.Sum(), rational.Whole(scale)) {
		op, term := map[int]logic.Op{1: logic.OpPlus, -1: logic.OpMinus}[m.Factor.Sign()], r.term(m.Term)
		for range m.Factor.Numerator() * int64(m.Factor.Sign()) {
			sum = logic.New(op, "", sum, term)
		}
	}
	ops := map[logic.Relation]logic.Op{logic.Less: logic.OpLess, atMost: logic.OpAtMost, logic.Same: logic.OpEqual, logic.Less | logic.Greater: logic.OpNotEqual}
	return logic.Compare(ops[f.Relation], sum, logic.Constant(f.Limit.Mul(rational.Whole(scale)).Big()))
}

func (r *reference) term(t term) *logic.Formula {
	if t.Aggregate == nil {
		return field(t.Attribute, t.Args[0])
	}
	outline, attribute := t.Outline(), ""
	if outline.Attribute != nil {
		attribute = outline.Attribute.Name
	}
	return logic.New(outline.Op, attribute, r.bind(func(v variable) *logic.Formula {
		conditions := []*logic.Formula{inOrder(v, t.Args[0], t.Exclusive), r.temporal(outline.Body(v))}
		if outline.Window != nil {
			distance := logic.New(logic.OpMinus, "", logic.Field(nameOf(outline.From), r.clock), logic.Field(nameOf(v), r.clock))
			conditions = append(conditions, outline.Window.Conditions(distance)...)
		}
		return logic.And(conditions...)
	}))
}
