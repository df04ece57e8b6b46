package audit

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// These word the values in a story about named events.

// stored lists what the blamed part reads of the freeze or the named event that started it.
func (n Narrator) stored(failure *monitor.Failure) string {
	scope := failure.Scope
	for scope != nil && (scope.Position != failure.Started || scope.Member != nil) {
		scope = scope.Outer
	}
	if scope == nil {
		return ""
	}
	attributes := logic.FieldsRead(failure.Part, scope.Name)
	if !scope.Named {
		attributes = n.log.Order.Closure(scope.Name)
	}
	if len(attributes) == 0 {
		return ""
	}
	return " with " + n.values(attributes, scope.Position)
}

// chosen names the members that the blamed part is about.
func chosen(failure *monitor.Failure) string {
	var parts []string
	for scope := failure.Scope; scope != nil; scope = scope.Outer {
		if scope.Member != nil && failure.Part.Reads(scope.Name) {
			parts = slices.Insert(parts, 0, render.Code(scope.Name)+" is "+render.Quoted(clipped(scope.Member.Text)))
		}
	}
	if parts == nil {
		return ""
	}
	return " Here " + prose.Join(parts) + "."
}

// readHere lists the values that a part without temporal operators reads at its position.
func (n Narrator) readHere(failure *monitor.Failure) (parts []string) {
	var attributes []string
	logic.Visit(failure.Part, func(f *logic.Formula) bool {
		isOwnField := f.Op == logic.OpField && failure.Scope.Find(f.Names[0]) != nil && failure.Scope.Find(f.Names[0]).Position == failure.At
		if (f.Op == logic.OpValue || isOwnField) && !slices.Contains(attributes, f.Name) {
			attributes = append(attributes, f.Name)
		}
		return f.Wide && !f.Op.IsAggregate()
	})
	if len(attributes) > 0 {
		parts = append(parts, n.values(attributes, failure.At))
	}
	return parts
}

func totals(failure *monitor.Failure) string {
	var parts []string
	for _, total := range failure.Totals {
		parts = append(parts, render.Code(render.Excerpt(total.Aggregate))+" is "+logic.Constant(total.Value).Name)
	}
	if len(parts) == 0 {
		return ""
	}
	return " There, " + prose.Join(parts) + "."
}

// searchInVain says what was looked for, and what came nearest.
func (n Narrator) searchInVain(failure *monitor.Failure) string {
	search, subject := failure.Search, failure.Search.From
	wanted, when := "event", "later"
	if search.Operator.Op.Row().Looks == logic.Past {
		when = "earlier"
	}
	var with, others []string
	for _, condition := range search.Conditions {
		if described := n.wanted(condition, failure.Scope); described != "" {
			with = append(with, described)
		} else if condition.Op == logic.OpEvent && wanted == "event" {
			wanted = render.Code(condition.Name)
		} else {
			others = append(others, render.Code(render.Excerpt(condition)))
		}
	}
	if len(with) > 0 {
		wanted += " with " + strings.Join(with, ", ")
	}
	if len(others) > 0 {
		wanted += " at which " + prose.Join(others) + " holds"
	}
	text := fmt.Sprintf("The %s has no %s %s%s", n.Event(subject), when, wanted, inTime(search.Operator.Bound))
	if failure.Open && when == "later" {
		text += " before the trace ends"
	}
	return text + n.nearestMiss(search, subject) + "."
}

// wanted words a comparison of an attribute with a constant or a field, and returns nothing for any other condition.
func (n Narrator) wanted(condition *logic.Formula, scope *logic.Scope) string {
	if condition.Op == logic.OpIn && condition.Args[1].Op == logic.OpValue && condition.Args[0].Op != logic.OpValue {
		return n.fixed(condition.Args[0], scope) + " in " + condition.Args[1].Name
	}
	if !condition.Op.IsComparison() {
		return ""
	}
	op, here, other := condition.Op, condition.Args[0], condition.Args[1]
	if other.Op == logic.OpValue {
		op, here, other = logic.MirrorOf(op), other, here
	}
	if here.Op != logic.OpValue {
		return ""
	}
	value := n.fixed(other, scope)
	if value == "" {
		return ""
	}
	return here.Name + op.Spelling() + value
}

// fixed writes the value of a constant, a field or a member, and returns nothing for any other term.
func (n Narrator) fixed(term *logic.Formula, scope *logic.Scope) string {
	switch term.Op {
	case logic.OpText, logic.OpNumber:
		return render.Excerpt(term)
	case logic.OpMember:
		return render.Value(clipped(scope.Find(term.Names[0]).Member.Text))
	case logic.OpField:
		value, given := n.value(term.Name, scope.Find(term.Names[0]).Position)
		if !given {
			return "(missing)"
		}
		return n.written(term.Name, value)
	default: // it is left out of the wording
		return ""
	}
}

func inTime(b *logic.Bound) string {
	switch {
	case b == nil:
		return ""
	case b.Low == nil && !b.HighOpen:
		return " within " + b.High.Name
	}
	return " within " + render.Bound(b)
}

func (n Narrator) nearestMiss(search *monitor.Search, subject int) string {
	if search.Nearest < 0 {
		return ""
	}
	text := "; the nearest is " + n.place(search.Nearest)
	switch unmet := search.Unmet; {
	case unmet == nil:
	case unmet.Op == logic.OpFlag:
		return text + ", without " + render.Code(unmet.Name)
	case unmet.Op == logic.OpNot && unmet.Args[0].Op == logic.OpFlag:
		return text + ", with " + render.Code(unmet.Args[0].Name)
	default: // it is a comparison or a test
		values := n.readHere(&monitor.Failure{Part: unmet, At: search.Nearest})
		return strings.Join(slices.Concat([]string{text}, values), ", with ")
	}
	when := "later"
	if search.Nearest < subject {
		when = "earlier"
	}
	clock := n.log.Numbers[n.log.Order.Clock]
	if search.Operator.Bound == nil {
		return text + ", which comes " + when
	}
	apart := new(big.Rat).Sub(clock.At(search.Nearest), clock.At(subject))
	return text + ", " + render.DurationOutside(search.Operator.Bound, apart.Abs(apart)) + " " + when
}
