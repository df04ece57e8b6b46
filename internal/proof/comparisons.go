package proof

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/rational"
	"github.com/fltl-lang/fltl/syntax"
)

// A comparison is written as in a rule. A total is too long for that, so it gets a letter, and is explained once.

var spellings = map[logic.Relation]string{
	logic.Less: "<", logic.Less | logic.Same: "<=", logic.Same: "=", logic.Less | logic.Greater: "!=",
	logic.Greater: ">", logic.Greater | logic.Same: ">=",
}

func (w *wording) cell(attribute *firstorder.Attribute, at variable) string {
	if attribute.IsConstant() {
		return render.Quoted(attribute.Name)
	}
	if attribute.IsOfRows() && attribute.Name == firstorder.RowMember {
		return w.bareName(at)
	}
	if attribute.IsOfRows() {
		return "the set of " + w.bareName(at)
	}
	return w.bareName(at) + "." + syntax.Quote(attribute.Name)
}

func (w *wording) comparison(f formula) string {
	if f.Kind == firstorder.Same {
		operator := map[bool]string{true: " != ", false: " = "}[f.Differ]
		return render.Code(w.cell(f.Left, f.Args[0]) + operator + w.cell(f.Right, f.Args[1]))
	}
	sum, relation, limit := f.Sum(), f.Relation, f.Limit
	if sum[0].Factor.Sign() < 0 {
		sum, relation, limit = firstorder.Scaled(sum, rational.Whole(-1)), relation.Swapped(), limit.Neg()
	}
	var left, right, local []string
	for _, m := range sum {
		text := w.term(m.Term, &local)
		if m.Factor.Sign() > 0 {
			left = append(left, multiple(m.Factor, text))
		} else {
			right = append(right, multiple(m.Factor.Neg(), text))
		}
	}
	isDuration := right != nil && isTime(w.Vocabulary.Order, sum[0].Attribute)
	text := render.Code(strings.Join(left, " + ") + " " + spellings[relation] + " " + plusConstant(strings.Join(right, " + "), limit, isDuration))
	if local != nil {
		text += " (" + strings.Join(local, "; ") + ")"
	}
	return text
}

func multiple(factor rational.Number, term string) string {
	if factor == rational.Whole(1) {
		return term
	}
	return logic.Constant(factor.Big()).Name + " * " + term
}

func plusConstant(sum string, constant rational.Number, isDuration bool) string {
	sign := " + "
	switch {
	case sum == "":
		return logic.Constant(constant.Big()).Name
	case constant.Sign() == 0:
		return sum
	case constant.Sign() < 0:
		sign, constant = " - ", constant.Neg()
	}
	if isDuration {
		return sum + sign + duration(constant)
	}
	return sum + sign + logic.Constant(constant.Big()).Name
}

// duration writes a time exactly, in the largest unit that divides it.
func duration(seconds rational.Number) string {
	for _, unit := range [...]string{"d", "h", "m", "s", "ms"} {
		size, _ := logic.ParseQuantity("1" + unit)
		count := size.Quo(seconds.Big(), size)
		if count.IsInt() {
			return count.RatString() + unit
		}
	}
	return logic.Constant(seconds.Big()).Name + "s"
}

// term explains a total that depends on a bound variable on the spot, in local.
func (w *wording) term(t firstorder.Term, local *[]string) string {
	if t.Aggregate == nil {
		return w.cell(t.Attribute, t.Args[0])
	}
	if size := w.size(t); size != "" {
		return size
	}
	stem := map[bool]string{true: "N", false: "S"}[t.IsWhole()]
	if slices.Min(t.Variables()) < 0 {
		name := stem + strings.Repeat("'", 1+len(*local))
		*local = append(*local, w.definition(name, t))
		return name
	}
	if w.totals[t] == "" {
		w.totals[t] = w.fresh(stem)
	}
	if !w.isExplained[t] {
		w.isExplained[t], w.unexplained = true, append(w.unexplained, t)
	}
	return w.totals[t]
}

func (w *wording) definition(name string, t firstorder.Term) (text string) {
	a := t.Aggregate
	if a.IsSize() {
		end := map[bool]string{true: "before ", false: "at or before "}[t.Exclusive] + w.name(t.Args[0])
		return render.Code(name) + " counts the members of " + render.Code(w.setIn(t)) + " that are first listed " + end
	}
	w.bind(func(v variable) {
		outline := t.Outline()
		conditions := slices.Concat(outline.Body(v).Members(firstorder.And), []formula{w.Reaches(t, v)},
			w.InWindow(a.Window, v, outline.From).Members(firstorder.And))
		each := "each " + w.describe(v, conditions, false)
		switch a.Op {
		case logic.OpCount:
			text = " counts " + each
		case logic.OpSum:
			text = " adds up the " + render.Code(a.Attribute.Name) + " of " + each
		case logic.OpDistinct:
			text = " counts the different values of " + render.Code(a.Attribute.Name) + " over " + each
		default:
			panic(logic.Unexpected(a.Op))
		}
	})
	return render.Code(name) + text
}

// definitions explains the totals that are new, in sentences that follow another.
func (w *wording) definitions() string {
	var parts []string
	for len(w.unexplained) > 0 {
		t := w.unexplained[0]
		w.unexplained, w.wordsLeft = w.unexplained[1:], mostParts
		parts = append(parts, w.definition(w.totals[t], t))
	}
	if parts == nil {
		return ""
	}
	return " Here " + strings.Join(parts, "; ") + "."
}
