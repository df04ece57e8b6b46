package investigation

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// violation shows the events even of a violation that has no Failure.
func (inv *Investigation) violation(q *inquiry, v audit.Violation) Violation {
	result := Violation{Place: inv.placeOf(int(v.Position)), Position: int(v.Position), Open: v.Open, Keywords: inv.keywords(q, v)}
	result.Story = prose.Harmless(audit.ForLog(inv.log).Describe(v))
	result.Columns = append(append([]string{}, q.shape.attributes...), q.shape.flags...)
	if len(inv.log.Cases) > 0 {
		result.Case = &Case{shown(inv.log.Cases[v.Case].Name), q.perCase[v.Case]}
	}
	sel := inv.selectEvents(&q.shape, v)
	positions := sel.positions()
	for _, position := range positions {
		result.Rows = append(result.Rows, sel.row(position))
	}
	result.Partial = sel.partial
	if v.Failure != nil {
		result.Part = render.Excerpt(v.Failure.Part)
		if !v.Failure.Positive {
			result.Part = render.Excerpt(logic.Not(v.Failure.Part))
		}
		result.Deadline = sel.deadline(positions)
	}
	return result
}

func (sel *selection) row(position int) Row {
	const otherEvent = "(other)"
	row := Row{Place: sel.placeOf(position), Roles: sel.roles[position], Same: sel.sharedColumns(position), Values: []*string{}}
	row.Event = cmp.Or(sel.log.EventNames[sel.log.Events[position]], otherEvent)
	for _, attribute := range sel.shape.attributes {
		row.Values = append(row.Values, sel.value(attribute, position))
	}
	for _, flag := range sel.shape.flags {
		value := "no"
		if bits := sel.log.Flags[flag]; bits != nil && bits.At(position) {
			value = "yes"
		}
		row.Values = append(row.Values, &value)
	}
	if clock := sel.log.Numbers[sel.log.Order.Clock]; clock != nil && position != sel.trigger {
		row.Offset = sel.sinceTrigger(clock.At(position))
	}
	return row
}

func (sel *selection) sinceTrigger(moment *big.Rat) string {
	apart := new(big.Rat).Sub(moment, sel.log.Numbers[sel.log.Order.Clock].At(sel.trigger))
	if apart.Sign() < 0 {
		return "−" + render.Duration(apart.Neg(apart))
	}
	return "+" + render.Duration(apart)
}

// deadline places the far end of the failed part's bound among the rows.
func (sel *selection) deadline(positions []int) *Deadline {
	failure := sel.v.Failure
	operator := failure.Part
	if failure.Search != nil {
		operator = failure.Search.Operator
	} else if len(failure.Totals) == 1 {
		operator = failure.Totals[0].Aggregate
	}
	clock := sel.log.Numbers[sel.log.Order.Clock]
	if operator.Bound == nil || operator.Bound.High == nil || clock == nil {
		return nil
	}
	past := operator.Op.Row().Looks != logic.Future
	moment := new(big.Rat).Add(clock.At(failure.At), operator.Bound.High.Number)
	if past {
		moment.Sub(clock.At(failure.At), operator.Bound.High.Number)
	}
	// An event at that very moment stands on the side of those that count, unless the bound leaves it out.
	before := slices.IndexFunc(positions, func(position int) bool {
		order := clock.At(position).Cmp(moment)
		return order > 0 || order == 0 && past != operator.Bound.HighOpen
	})
	if before < 0 {
		before = len(positions)
	}
	return &Deadline{Before: before, Past: past, Time: render.Time(moment), Offset: sel.sinceTrigger(moment)}
}

func (inv *Investigation) value(attribute string, position int) *string {
	text, given := inv.log.Cell(attribute, position)
	if !given {
		return nil
	}
	text = shown(text)
	return &text
}

// shown cuts a long value short, and escapes what could reorder the text around it.
func shown(value string) string {
	const longest = 200 // a cell can hold megabytes
	if len(value) > longest {
		value = strings.ToValidUTF8(value[:longest], "") + "…"
	}
	return prose.Harmless(value)
}
