package debugger

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

const (
	shortTrace = 12 // events, which are all shown
	mostAround = 3  // neighbours on a side, each time that more are asked for
	mostAsked  = 30 // of the positions that a query lists, the last
)

// chooseColumns takes all events of a short trace. Of a long one it takes those that the story meets, and
// then the related ones.
func (s *session) chooseColumns(most int) []int {
	chosen := map[int]bool{s.trigger: true}
	for _, r := range s.rows {
		chosen[r.at] = true
	}
	s.addAsked(chosen, s.query.Show, 0)
	s.addAsked(chosen, s.query.Around, mostAround)
	others := s.wanted
	if s.table.Len() > min(most, shortTrace) {
		others = append(others, s.related()...)
	} else {
		s.addAsked(chosen, []int{s.inLog(0)}, s.table.Len())
	}
	for _, i := range others {
		if len(chosen) < most {
			chosen[i] = true
		}
	}
	return slices.Sorted(maps.Keys(chosen))
}

// addAsked adds positions of the log, each with so many neighbours on a side.
func (s *session) addAsked(chosen map[int]bool, positions []int, neighbours int) {
	for _, position := range positions[max(0, len(positions)-mostAsked):] {
		centre, exists := s.inCase(position)
		for i := max(0, centre-neighbours); exists && i <= min(s.table.Len()-1, centre+neighbours); i++ {
			chosen[i] = true
		}
	}
}

// related returns events with the trigger's id: first those that the rule names, and then any.
func (s *session) related() []int {
	var kinds []*logic.Formula
	for _, event := range logic.EventsOf(s.rule.Formula) {
		kinds = append(kinds, logic.Event(event))
	}
	named := logic.True
	if len(kinds) > 0 {
		named = logic.Or(kinds...)
	}
	index := slices.IndexFunc(s.rows, isTie)
	if index < 0 {
		return s.around(nil, named)
	}
	tie := s.rows[index]
	return append(s.around(tie.outer, logic.And(named, tie.formula)), s.around(tie.outer, tie.formula)...)
}

// around returns the events near the trigger at which a formula holds, the nearest first.
func (s *session) around(scope *logic.Scope, f *logic.Formula) []int {
	const mostOnASide = 4
	found := slices.Concat(s.seekSome(scope, f, s.trigger+1, s.table.Len()-1, 1, mostOnASide), s.seekSome(scope, f, s.trigger-1, 0, -1, mostOnASide))
	distance := func(i int) int { return max(i-s.trigger, s.trigger-i) }
	slices.SortStableFunc(found, func(a, b int) int { return distance(a) - distance(b) })
	return found
}

// isTie reports whether a row asks for an id of another event.
func isTie(r *row) bool {
	f := r.formula
	isOwn := func(side *logic.Formula) bool { return side.Op == logic.OpValue }
	equates := f.Op == logic.OpEqual || f.Op == logic.OpIn
	return f.Op == logic.OpCheck || equates && len(f.Names) > 0 && !f.HasAggregate() && slices.ContainsFunc(f.Args, isOwn)
}

// fields returns the attributes that the rule reads, and then its flags.
func (s *session) fields() (fields []string) {
	read := logic.NamesRead(s.table.Order, s.rule.Formula)
	for _, attribute := range s.table.Order.Attributes {
		if read[attribute.Name] {
			fields = append(fields, attribute.Name)
			delete(read, attribute.Name)
		}
	}
	return append(fields, slices.Sorted(maps.Keys(read))...)
}

func (s *session) column(i int, fields []string) Column {
	const otherEvent = "(other)"
	position := s.inLog(i)
	c := Column{Position: position, Label: prose.Harmless(s.place(i)), File: s.Log.File(position), Line: s.Log.Line(position)}
	c.Event = prose.Harmless(cmp.Or(s.table.EventNames[s.table.Events[i]], otherEvent))
	for _, field := range fields {
		c.Values = append(c.Values, s.value(field, i))
	}
	order := s.table.Order
	if slices.Contains(fields, order.Clock) && i != s.trigger {
		c.Offset = signed(new(big.Rat).Sub(s.timeAt(i), s.timeAt(s.trigger)), "+")
	}
	for _, r := range s.rows {
		for _, binder := range r.binders {
			name := map[bool]string{true: "as ", false: "freeze "}[binder.Op == logic.OpBind] + prose.Harmless(binder.Name)
			if r.at == i && !slices.Contains(c.Names, name) {
				c.Names = append(c.Names, name)
			}
		}
	}
	return c
}

func (s *session) timeAt(i int) *big.Rat { return s.table.Numbers[s.table.Order.Clock].At(i) }

func signed(seconds *big.Rat, plus string) string {
	if seconds.Sign() < 0 {
		return "−" + render.Duration(new(big.Rat).Neg(seconds))
	}
	return plus + render.Duration(seconds)
}

// longestValue is in characters. A cell of a log can hold megabytes.
const longestValue = 200

// value shows an attribute or a flag, and is nil if that is missing.
func (s *session) value(field string, i int) *string {
	if !slices.ContainsFunc(s.table.Order.Attributes, func(a logic.Attribute) bool { return a.Name == field }) {
		return new(map[bool]string{true: "yes", false: "no"}[s.Log.FlagsAt(s.inLog(i), []string{field}) != nil])
	}
	text, given := s.Log.Cell(field, s.inLog(i))
	if !given {
		return nil
	}
	return new(prose.Harmless(prose.Clipped(text, longestValue)))
}
