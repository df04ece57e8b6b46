package debugger

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

func (s *session) explainComparison(r *row, i int, c *Cell) {
	sides := r.body.Args
	if r.body.Op.TakesPattern() || r.body.Op == logic.OpOneOf {
		sides = sides[:1]
	}
	for _, side := range sides {
		c.Values = append(c.Values, Value{prose.Harmless(render.Excerpt(side)), s.term(r.inner, side, i)})
	}
	for n, aggregate := range aggregatesOf(r.body) {
		near, far := s.probe.Window(aggregate, i)
		s.addStretch(c, r.children[n], near, far, -1, true)
		if n == 0 {
			c.Window = s.window(aggregate, i, -1)
		}
	}
}

func (s *session) explainCheck(r *row, i int, c *Cell) {
	frozen := r.inner.Find("")
	c.Why = either(c.Holds, "The values match", "The values do not match") + " those stored at " + s.place(frozen.Position) + "."
	for _, attribute := range s.table.Order.Closure(r.body.Name) {
		c.Values = append(c.Values, Value{prose.Harmless(attribute), s.value(attribute, i)})
	}
	for _, attribute := range s.table.Order.Closure(frozen.Name) {
		c.Values = append(c.Values, Value{"stored " + prose.Harmless(attribute), s.value(attribute, frozen.Position)})
	}
}

// term shows what a side of a comparison comes to, and is nil if a value is missing.
func (s *session) term(scope *logic.Scope, f *logic.Formula, i int) *string {
	switch f.Op {
	case logic.OpValue:
		return s.value(f.Name, i)
	case logic.OpField:
		return s.value(f.Name, scope.Find(f.Names[0]).Position)
	case logic.OpMember:
		return new(prose.Harmless(prose.Clipped(scope.Find(f.Names[0]).Member.Text, longestValue)))
	case logic.OpText, logic.OpNumber:
		return new(prose.Harmless(f.Name))
	default: // it is computed
	}
	number := s.probe.Number(scope, f, i)
	if number == nil {
		return nil
	}
	// A time plus a constant is a time, and the difference of two is a duration.
	times, hasTime := 0, false
	sum, scale, _ := logic.Scaled(f)
	for _, m := range sum.Terms {
		kind := s.table.Order.Type(m.Term.Name)
		if !m.Term.Op.IsAggregate() && (kind == logic.TimeType || kind == logic.ClockType) {
			times, hasTime = times+m.Factor, true
		}
	}
	switch {
	case int64(times) == scale.Int64():
		return new(render.Time(number))
	case times == 0 && hasTime:
		return new(signed(number, ""))
	}
	return new(logic.Constant(number).Name)
}
