package static

import (
	"errors"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/pattern"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// infixTest expands `like`, `matches`, `within` and `in`.
func (x *expander) infixTest(e *syntax.Expr) *logic.Formula {
	op, subject, right := opOf(e), x.term(e.Args[0]), e.Args[1]
	isList := right.Op == syntax.Comma || right.Op == syntax.LeftParen && !x.isSetAttribute(right.Bare())
	if op == logic.OpIn && isList {
		return x.oneOf(e.Span, subject, right.Args)
	}
	if op == logic.OpLike && right.Op == syntax.String {
		x.checkEscapedWildcard(right)
		x.checkForeignWildcards(right)
	}
	return x.test(e.Span, right.Span, op, subject, x.term(right))
}

// oneOf is one atom for a text and constants, and otherwise a comparison with each value.
func (x *expander) oneOf(at syntax.Span, subject *logic.Formula, values []*syntax.Expr) *logic.Formula {
	var equalities, constants []*logic.Formula
	reported := len(x.made.Findings)
	for _, value := range values {
		equality := x.compare(at, logic.OpEqual, subject, x.term(value))
		if len(x.made.Findings) > reported && x.made.Broken {
			return logic.True
		}
		equalities = append(equalities, equality)
		if equality.Args[1].Op == logic.OpText {
			constants = append(constants, equality.Args[1])
		}
	}
	for _, value := range values {
		x.checkLiteralText(value, nil)
	}
	if len(constants) == len(values) && x.typeOf(subject) == textTerm {
		return logic.OneOf(subject, constants...)
	}
	return logic.Or(equalities...)
}

// test checks the types of a test's terms, as far as they are known. The second site is that of the last term.
func (x *expander) test(at, last syntax.Span, op logic.Op, terms ...*logic.Formula) *logic.Formula {
	if op == logic.OpHas {
		return x.has(at, terms[0])
	}
	terms = slices.Clone(terms)
	if terms[0].Op == logic.OpNumber {
		terms[0] = logic.Text(terms[0].Name)
	}
	switch x.typeOf(terms[0]) {
	case setTerm:
		x.report(misusedSet(x.at(at), terms[0], "has no `"+op.Spelling()+"`", testedMembers(terms[0], op, terms[1])))
		return logic.True
	case numericTerm:
		advice := "To test its digits, declare it as `text`."
		if op == logic.OpIn {
			advice = "The members of a set are texts, so declare it as `text`."
		}
		x.report(NewFinding(x.at(at), "type", "%s is a number, but `%s` tests a text. %s",
			render.Code(render.Excerpt(terms[0])), op.Spelling(), advice))
		return logic.True
	case textTerm, unknownType:
	}
	if op == logic.OpIn && !x.needSet(last, terms[1]) || op.TakesPattern() && !x.needPattern(last, op, terms[1]) {
		return logic.True
	}
	return logic.New(op, "", terms...)
}

func (x *expander) has(at syntax.Span, term *logic.Formula) *logic.Formula {
	switch {
	case x.typeOf(term) == setTerm:
		d, instead := x.Decl, "size("+render.Excerpt(term)+") > 0"
		f := NewFinding(x.at(at), "type", "%s is a set, and a missing set is empty. Write %s.", render.Code(render.Excerpt(term)), render.Code(instead))
		if written, isHere := strings.CutPrefix(x.Slice(at), "has"); isHere {
			f = f.FixedBy(func(s *Snapshot) []Fix {
				return []Fix{{Title: "Change to " + instead, Edits: s.Replace(Site{d, at}, "size"+written+" > 0")}}
			})
		}
		x.report(f)
	case term.IsRead():
		return logic.Has(term)
	case term.Op.IsArithmetic() && !logic.IsConstant(term):
		x.report(NewFinding(x.at(at), "wrong-kind", "`has` takes one value, as in `has(token)` or `has(e.token)`. Test each part of this one."))
	}
	// A constant, a member and a total are never missing.
	return logic.True
}

var patternNouns = map[logic.Op]string{logic.OpLike: "pattern", logic.OpMatches: "regular expression", logic.OpWithin: "network"}

// needPattern reports whether a term is a well-formed pattern, or may still become one.
func (x *expander) needPattern(at syntax.Span, op logic.Op, term *logic.Formula) bool {
	if x.typeOf(term) == unknownType && term.Op == logic.OpValue {
		return true
	}
	if term.Op != logic.OpText {
		x.report(NewFinding(x.at(at), "type", "`%s` takes a fixed %s in double quotes, and %s is none.",
			op.Spelling(), patternNouns[op], render.Code(render.Excerpt(term))))
		return false
	}
	_, err := logic.CompilePattern(op, term.Name)
	if fault, isBad := errors.AsType[*pattern.Error](err); isBad {
		x.report(badPattern(x.at(at), op, term, fault))
	}
	return err == nil
}

func badPattern(at Site, op logic.Op, source *logic.Formula, fault *pattern.Error) Finding {
	written, reason := at.Decl.Slice(at.Span), fault.Reason
	isHere := strings.HasPrefix(written, `"`)
	if fault.Part != "" && fault.Part != source.Name {
		reason += ", at " + render.Code(Shortened(fault.Part))
	}
	if isHere && fault.Part != "" && strings.Count(written, fault.Part) == 1 {
		at.Span = syntax.Span{End: len(fault.Part)}.Shift(at.Span.Start + strings.Index(written, fault.Part))
	}
	f := NewFinding(at, "type", "%s is no valid %s: %s.", render.Code(render.Excerpt(source)), patternNouns[op], reason)
	if fault.Instead == "" {
		return f
	}
	instead := render.Quoted(fault.Instead)
	f.Message += " Did you mean " + render.Code(instead) + "?"
	if !isHere {
		return f
	}
	return f.FixedBy(func(s *Snapshot) []Fix { return []Fix{{Title: "Change to " + instead, Edits: s.Replace(at, instead)}} })
}
