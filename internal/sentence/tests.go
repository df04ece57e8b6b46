package sentence

import (
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// test words an atom that is no comparison.
func (v view) test(f *logic.Formula, positive bool) clause {
	return clause{text: v.term(f.Args[0], nil) + " is " + v.predicate(f, positive), reach: local}
}

// predicate is what a test says of its first term.
func (v view) predicate(f *logic.Formula, positive bool) string {
	if f.Op == logic.OpHas {
		return either(positive, f.Op.Row().Reads, "missing")
	}
	const mostListed = 12
	var others []string
	for _, term := range f.Args[1:min(len(f.Args), 1+mostListed)] {
		others = append(others, v.term(term, nil))
	}
	text := strings.Join(others, ", ")
	if left := len(f.Args) - 1 - len(others); left > 0 {
		text += fmt.Sprintf(" and %d more", left)
	}
	if len(others) > 1 {
		text = "(" + text + ")"
	}
	return either(positive, "", "not ") + f.Op.Row().Reads + " " + text
}

// testedTrait words a test that reads a value of the event that is being described.
func (v view) testedTrait(f *logic.Formula, positive bool) string {
	if f.Args[0].Op == logic.OpValue {
		return code(f.Args[0].Name) + " " + v.predicate(f, positive)
	}
	return v.term(f.Args[0], nil) + " " + v.predicate(f, positive)
}

// quantifier moves a negation inside, as "for some" reads better than "not for every".
func (v view) quantifier(f *logic.Formula, positive bool) clause {
	op := f.Op
	if !positive {
		op = logic.DualOf(op)
	}
	v.labels[f.Name] = true
	lead := filled(op, "{name}", code(f.Name), "{a}", v.term(f.Args[0], nil), "{b}", "")
	return v.clause(f.Args[1], positive).after(lead)
}
