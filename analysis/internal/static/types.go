package static

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// termType is what a term's values are.
type termType uint8

const (
	unknownType termType = iota // of a parameter, or after an error
	textTerm
	numericTerm
	setTerm
)

func (x *expander) typeOf(term *logic.Formula) termType {
	switch {
	case !hasKnownType(term):
		return unknownType
	case term.Op == logic.OpText, term.Op == logic.OpMember:
		return textTerm
	case !term.IsRead(), x.vocabulary.Order.Type(term.Name).IsNumeric():
		return numericTerm
	case x.vocabulary.Order.Type(term.Name) == logic.SetType:
		return setTerm
	default: // it reads a text
		return textTerm
	}
}

func hasKnownType(term *logic.Formula) bool {
	return !term.IsRead() || term.Name != "" && !isPlaceholder(term.Name)
}

// mayBeConstant reports whether a term is made of numbers and parameters.
func mayBeConstant(term *logic.Formula) bool {
	if term.Op.IsArithmetic() {
		return mayBeConstant(term.Args[0]) && mayBeConstant(term.Args[1])
	}
	return term.Op == logic.OpNumber || term.Op == logic.OpValue && !hasKnownType(term)
}

// product checks that one side is a constant, as far as that is known.
func (x *expander) product(at syntax.Span, left, right *logic.Formula) *logic.Formula {
	if !mayBeConstant(left) && !mayBeConstant(right) {
		x.report(NewFinding(x.at(at), "type",
			"One side of `*` must be a constant, as in `3 * n`. A product of two values needs its own column in the log."))
		return unknownTerm
	}
	return logic.New(logic.OpTimes, "", left, right)
}

// compare checks the types of two terms, as far as they are known, and compares them.
func (x *expander) compare(at syntax.Span, op logic.Op, left, right *logic.Formula) *logic.Formula {
	sides := [2]*logic.Formula{left, right}
	if !x.isComputable(at, left) || !x.isComputable(at, right) {
		return logic.True
	}
	if set := slices.IndexFunc(sides[:], func(side *logic.Formula) bool { return x.typeOf(side) == setTerm }); set >= 0 {
		x.report(x.comparedSet(at, []logic.Op{op, logic.MirrorOf(op)}[set], sides[set], sides[1-set]))
		return logic.True
	}
	for i, side := range sides {
		switch other := sides[1-i]; {
		case x.typeOf(side) != textTerm:
		case !logic.TakesTexts(op):
			x.report(misusedText(x.at(at), side, "has only "+comparisonsOfTexts()))
			return logic.True
		case other.Op == logic.OpNumber:
			sides[1-i] = logic.Text(other.Name)
		case x.typeOf(other) == numericTerm:
			x.report(misusedText(x.at(at), side, "cannot be compared with a number"))
			return logic.True
		}
	}
	if (left.Op.IsArithmetic() || right.Op.IsArithmetic()) && !x.hasModestFactors(at, logic.New(logic.OpMinus, "", left, right)) {
		return logic.True
	}
	return logic.Compare(op, sides[0], sides[1])
}

// isComputable reports a text or a set inside a sum, and whether there is none.
func (x *expander) isComputable(at syntax.Span, side *logic.Formula) bool {
	if len(side.Args) == 0 {
		return true
	}
	for _, part := range logic.LinearOf(side).Terms {
		term := part.Term
		if term.Op == logic.OpSum || term.Op == logic.OpDistinct {
			term = logic.Value(term.Name)
		}
		switch kind := x.typeOf(term); {
		case kind == setTerm && part.Term.Op.IsAggregate():
			set := render.Excerpt(term)
			x.report(misusedSet(x.at(at), term, "cannot be summed or told apart", "size("+set+")", "every v in "+set+": count(v in "+set+") <= 1"))
			return false
		case kind == setTerm:
			x.report(misusedSet(x.at(at), term, "cannot be added, subtracted or multiplied", "size("+render.Excerpt(term)+")"))
			return false
		case kind == textTerm && part.Term.Op != logic.OpDistinct:
			x.report(misusedText(x.at(at), term, "cannot be added, subtracted or multiplied"))
			return false
		}
	}
	return true
}

func (x *expander) hasModestFactors(at syntax.Span, term *logic.Formula) bool {
	_, _, fits := logic.Scaled(term)
	if !fits {
		x.report(NewFinding(x.at(at), "limit", "Written as whole numbers, the factors of this comparison are above 10¹⁵, which is the limit."))
	}
	return fits
}

func comparisonsOfTexts() string {
	var spellings []string
	for _, op := range logic.Comparisons() {
		if logic.TakesTexts(op) {
			spellings = append(spellings, op.Spelling())
		}
	}
	return render.List(spellings)
}

func misusedText(at Site, text *logic.Formula, what string) Finding {
	if text.Op == logic.OpText {
		return NewFinding(at, "type", "%s is a text, which %s. A number has no quotes.", render.Code(render.Excerpt(text)), what)
	}
	if text.Op == logic.OpMember {
		return NewFinding(at, "type", "%s is a member of a set, and so a text, which %s.", render.Code(render.Excerpt(text)), what)
	}
	return NewFinding(at, "type", "%s is a text, which %s. If it holds numbers, declare it so: %s.",
		render.Code(text.Name), what, render.Code("attribute "+text.Name+": number")).
		FixedBy(func(s *Snapshot) []Fix {
			return []Fix{{Title: "Declare " + syntax.Quote(text.Name) + " as a number", Edits: s.retype(text.Name, "number")}}
		})
}
