package instantiation

import (
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// survey is what the goal has that laws can be about.
type survey struct {
	windows   []*logic.Bound          // of aggregates, and as long as the times that two positions are compared by
	keys      []*firstorder.Attribute // that two positions are compared in
	limits    []limit                 // that a number is compared with
	fewValues []limit                 // how many values a key may be meant to have
	hasCounts bool

	isMentioned map[*firstorder.Attribute]bool // of constants
}

type limit struct {
	attribute *firstorder.Attribute
	constant  rational.Number
}

func surveyOf(goal []formula, clock *firstorder.Attribute) survey {
	s := survey{isMentioned: map[*firstorder.Attribute]bool{}}
	var texts []*firstorder.Attribute
	constants := map[*firstorder.Attribute][]*firstorder.Attribute{}
	firstorder.Visit(goal, func(p *firstorder.Predicate) {
		s.isMentioned[p.Right] = true
		switch {
		case p.Kind == firstorder.Linear:
			s.noteComparison(p, clock)
		case p.Kind != firstorder.Same, p.Left.IsOfRows(), p.Right.IsOfRows():
		case p.Arity == 2:
			s.keys = withNew(withNew(s.keys, p.Left), p.Right)
		case p.Left.Role == firstorder.TextValue:
			texts, constants[p.Left] = withNew(texts, p.Left), withNew(constants[p.Left], p.Right)
		}
	})
	for _, text := range texts {
		if len(constants[text]) > 1 {
			s.fewValues = withNew(s.fewValues, limit{text, rational.Whole(int64(len(constants[text])))})
		}
	}
	return s
}

func (s *survey) noteComparison(p *firstorder.Predicate, clock *firstorder.Attribute) {
	for _, m := range p.Terms {
		s.hasCounts = s.hasCounts || m.IsWhole()
		if m.Aggregate != nil && m.Aggregate.Window != nil {
			s.noteWindow(m.Aggregate.Window)
		}
	}
	first, last := p.Terms[0], p.Terms[len(p.Terms)-1]
	constant := p.Limit.Div(first.Factor)
	switch {
	case len(p.Terms) == 1 && !p.Aggregates:
		s.limits = withNew(s.limits, limit{first.Attribute, constant})
	case len(p.Terms) == 1 && first.Aggregate.Op == logic.OpDistinct && constant.Cmp(one) >= 0:
		s.fewValues = withNew(s.fewValues, limit{first.Aggregate.Attribute, constant.Floor()})
	case len(p.Terms) != 2 || p.Aggregates || p.Arity != 2:
	case !p.Relation.IsOneSided():
		s.keys = withNew(withNew(s.keys, first.Attribute), last.Attribute)
	case first.Attribute == clock && last.Attribute == clock && p.Limit.Sign() != 0:
		// A rule that keeps events so far apart allows one in a window of that length.
		isOpen := p.Relation.Has(logic.Same) == (p.Limit.Sign() < 0)
		s.noteWindow(&logic.Bound{High: logic.Constant(new(big.Rat).Abs(constant.Big())), HighOpen: isOpen})
	}
}

func (s *survey) noteWindow(window *logic.Bound) {
	isSame := func(other *logic.Bound) bool {
		return other.HighOpen == window.HighOpen && other.High.Number.Cmp(window.High.Number) == 0
	}
	if window.Low == nil && window.High != nil && !slices.ContainsFunc(s.windows, isSame) {
		s.windows = append(s.windows, window)
	}
}

func withNew[T comparable](all []T, member T) []T {
	if slices.Contains(all, member) {
		return all
	}
	return append(all, member)
}
