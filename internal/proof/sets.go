package proof

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
)

// To the solver a member of a set is a position, its row. These word rows as members, and flags as the tests that they stand for.

func isRow(f formula, isDenied bool) bool {
	return f.Kind == firstorder.Same && f.Right.Role == firstorder.EventConstant && f.Right.Name == firstorder.RowEvent && f.Differ == isDenied
}

// across returns the cell that an equality compares an attribute of a row with.
func across(f formula, attribute string, row variable) (other firstorder.Cell, found bool) {
	if f.Kind != firstorder.Same {
		return other, false
	}
	cells := []firstorder.Cell{{Attribute: f.Left, At: f.Args[0]}, {Attribute: f.Right, At: f.Args[1]}}
	own := slices.IndexFunc(cells, func(c firstorder.Cell) bool {
		return c.Attribute.IsOfRows() && c.Attribute.Name == attribute && c.At == row
	})
	if own < 0 {
		return other, false
	}
	return cells[1-own], true
}

// setOf returns the set that a condition puts a row in, as it is written.
func (w *wording) setOf(condition formula, row variable) (set string, found bool) {
	cell, found := across(condition, firstorder.RowKey, row)
	if !found || condition.Differ {
		return "", false
	}
	return w.cell(cell.Attribute, cell.At), true
}

// membership words a quantifier that says just that a text is in a set, or is not.
func (w *wording) membership(f formula) (text string, found bool) {
	isDenied := f.Kind == firstorder.ForAll
	if isDenied {
		f = w.Not(f)
	}
	if f.Kind != firstorder.Exists {
		return "", false
	}
	w.Scoped(func(row variable) {
		const rowKeyAndMember = 3
		parts := f.At(row).Members(firstorder.And)
		if len(parts) != rowKeyAndMember || !isRow(parts[0], false) {
			return
		}
		set, hasSet := w.setOf(parts[1], row)
		if member, hasMember := across(parts[2], firstorder.RowMember, row); hasSet && hasMember && !parts[2].Differ {
			text, found = denied(w.cell(member.Attribute, member.At)+" in "+set, isDenied), true
		}
	})
	return text, found
}

func denied(test string, isDenied bool) string {
	if isDenied {
		test = "!(" + test + ")"
	}
	return render.Code(test)
}

// test words an atom that stands for one, or for the set of a row.
func (w *wording) test(f formula) (text string, found bool) {
	if f.Kind != firstorder.Same {
		return "", false
	}
	switch {
	case f.Arity == 2 && f.Left.Role == firstorder.MissingValue:
		both := render.Code(w.cell(w.Declared(f.Left.Name), f.Args[0])) + " and " + render.Code(w.cell(w.Declared(f.Left.Name), f.Args[1]))
		return both + map[bool]string{true: " are not both missing", false: " are both missing or both given"}[f.Differ], true
	case f.Left.Role == firstorder.MissingValue:
		return render.Code(map[bool]string{true: "has(", false: "!has("}[f.Differ] + w.cell(w.Declared(f.Left.Name), f.Args[0]) + ")"), true
	case f.Left.Role == firstorder.TestValue && f.Arity == 1:
		p := f.Left.Pattern
		return denied(w.cell(f.Left.Subject, f.Args[0])+" "+logic.OperatorOf(p).Spelling()+" "+render.Quoted(p.Source), f.Differ), true
	}
	for _, row := range f.Variables() {
		if set, isKey := across(f, firstorder.RowKey, row); isKey {
			verb := map[bool]string{true: " is not listed for ", false: " is a member of "}[f.Differ]
			return w.name(row) + verb + render.Code(w.cell(set.Attribute, set.At)), true
		}
	}
	return "", false
}

// size writes an aggregate that is all of a set's, and for any other returns nothing.
func (w *wording) size(t firstorder.Term) string {
	if !t.Aggregate.IsSize() || t.Exclusive || t.Args[0] != t.Args[t.Aggregate.Reads[0].At] {
		return ""
	}
	return "size(" + w.setIn(t) + ")"
}

func (w *wording) setIn(size firstorder.Term) string {
	set := size.Aggregate.Reads[0]
	return w.cell(set.Attribute, size.Args[set.At])
}
