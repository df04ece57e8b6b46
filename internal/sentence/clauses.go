package sentence

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
)

// clause words that a formula holds, or that it does not.
func (v view) clause(f *logic.Formula, positive bool) clause {
	v.partsLeft--
	name, isRule := ruleIn(f)
	switch {
	case isRule:
		return clause{text: code(name) + either(positive, " holds", " does not hold"), reach: closed}
	case v.partsLeft < 0:
		return clause{text: code(strings.ReplaceAll(render.Excerpt(f), ruleMark, "")) + either(positive, " holds", " does not hold"), reach: closed}
	case f.Op == logic.OpNot:
		return v.clause(f.Args[0], !positive)
	case f.Op == logic.OpImplies && f.Args[1].Op == logic.OpFalse:
		return v.clause(f.Args[0], !positive)
	case f.Op == logic.OpImplies && f.Args[0].Op == logic.OpTrue:
		return v.clause(f.Args[1], positive)
	case v.atStart && !isAboutTheTrace(f) && f.Op != logic.OpAnd:
		v.atStart = false
		return v.clause(f, positive).after("at the first event, ")
	case f.Op == logic.OpBind:
		return v.naming(f, positive)
	default: // the operator table words the rest
	}
	if short, found := v.idiom(f, positive); found {
		return short
	}
	if !positive && f.Op.IsTemporal() && len(f.Args) == 1 {
		return v.clause(logic.Within(f.Bound, logic.DualOf(f.Op), "", opposite(f.Args[0])), true)
	}
	if !positive {
		return v.clause(f, true).after(filled(logic.OpNot, "{a}", ""))
	}
	return v.fromTable(f)
}

func either(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}

// isAboutTheTrace reports whether a formula at the first event can be read without a word on that event.
func isAboutTheTrace(f *logic.Formula) bool {
	isWhole := true
	logic.Visit(f, func(part *logic.Formula) bool {
		switch part.Op {
		case logic.OpNot, logic.OpAnd, logic.OpOr, logic.OpImplies, logic.OpIff:
			return true
		case logic.OpAlways, logic.OpEventually:
			isWhole = isWhole && part.Bound == nil
		default: // it is about the first event, unless it is a constant or a rule
			_, isRule := ruleIn(part)
			isWhole = isWhole && (isRule || part.Op == logic.OpTrue || part.Op == logic.OpFalse)
		}
		return false
	})
	return isWhole
}

// naming gives the event a label in words of its own only if it needs one, and nothing describes it.
func (v view) naming(f *logic.Formula, positive bool) clause {
	isNew := !v.here.described && !v.isNamed(v.here)
	if isNew {
		v.here = v.newSubject(nil)
	}
	inner, body := v.binding(f)
	c := inner.clause(body, positive)
	if !isNew || v.here.label == "" {
		return c
	}
	return c.after(filled(logic.OpBind, "{name}", code(v.here.label), "{a}", ""))
}

func (v view) isNamed(s *subject) bool {
	for _, named := range v.named {
		if named == s {
			return true
		}
	}
	return false
}

// fromTable words any formula by the row of its operator.
func (v view) fromTable(f *logic.Formula) clause {
	switch {
	case f.Op == logic.OpAnd || f.Op == logic.OpOr:
		return junction(f.Op, v.clauses(f.Args))
	case len(f.Args) == 0:
		return clause{text: filled(f.Op, "{name}", code(f.Name)), reach: local}
	}
	inner := v
	if f.Op.IsTemporal() {
		inner = v.moved()
	}
	holes := []string{"{name}", code(f.Name), "{range}", v.rangeOf(f), "{bound}", boundOf(f)}
	if len(f.Args) == 1 {
		return inner.clause(f.Args[0], true).after(strings.ReplaceAll(v.filled(f.Op, append(holes, "{a}", "")...), " ,", ","))
	}
	first := inner.clause(f.Args[0], true)
	if f.Op.IsTemporal() {
		inner = v.moved()
	}
	second := inner.clause(f.Args[1], true)
	if first.isClosed() && second.isClosed() && (!f.Op.IsTemporal() || first.reach == local && second.reach == local) {
		return clause{text: v.filled(f.Op, append(holes, "{a}", first.text, "{b}", second.text)...)}
	}
	a, b := v.newLetter(), v.newLetter()
	text := v.filled(f.Op, append(holes, "{a}", a+" holds", "{b}", b+" holds")...)
	return clause{text: text + ", where", items: []clause{labelled(a, first), labelled(b, second)}}
}

// newLetter names an item of a list, unlike any other in the sentence.
func (r *reader) newLetter() string {
	const alphabet = 26
	letter := string(rune('A' + r.letters%alphabet))
	if r.letters >= alphabet {
		letter += strconv.Itoa(1 + r.letters/alphabet)
	}
	r.letters++
	return letter
}

func labelled(label string, c clause) clause {
	if c.text == "" {
		return clause{text: label, items: c.items}
	}
	return c.after(label + ": ")
}

func (v view) clauses(formulas []*logic.Formula) (all []clause) {
	for n, f := range formulas {
		if v.partsLeft < 0 && n < len(formulas)-1 {
			return append(all, clause{text: fmt.Sprintf("… and %d more", len(formulas)-n)})
		}
		all = append(all, v.clause(f, true))
	}
	return all
}

func junction(op logic.Op, members []clause) clause {
	switch {
	case len(members) == 1:
		return members[0]
	case len(members) == 2 && members[0].isClosed() && members[1].isClosed():
		return clause{text: filled(op, "{a}", members[0].text, "{b}", members[1].text)}
	}
	return clause{text: either(op == logic.OpAnd, "all of these hold", "at least one of these holds"), items: members}
}

// implication words `a -> b`, led by "if" or by "whenever".
func (v view) implication(f *logic.Formula, lead string) clause {
	inner, conditions := v.conjunction(f.Args[0])
	consequence := inner.clause(f.Args[1], true)
	texts := make([]string, len(conditions))
	for n, condition := range conditions {
		texts[n] = condition.text
	}
	if !slices.ContainsFunc(conditions, func(c clause) bool { return !c.isClosed() }) {
		return consequence.after(lead + " " + strings.Join(texts, " and ") + either(lead == "if", ", then ", ", "))
	}
	condition := junction(logic.OpAnd, conditions)
	if len(conditions) == 1 && (condition.text == "" || strings.HasPrefix(condition.text, "if ")) {
		condition = clause{text: "this holds", items: conditions}
	}
	return clause{items: []clause{condition.after(lead + " "), consequence.after("then ")}}
}

// conjunction words the members of a conjunction, with one clause for all that describe the present event.
// It returns the view in which they hold.
func (v view) conjunction(f *logic.Formula) (view, []clause) {
	d := v.describe(f)
	if v.atStart || v.here.described || !d.isOfAnEvent() {
		return v, v.clauses(logic.Conjuncts(f))
	}
	inner := v.introducing(d.events)
	happens := clause{text: inner.one(d) + " happens", reach: local}
	return inner, append([]clause{happens}, inner.clauses(d.rest)...)
}
