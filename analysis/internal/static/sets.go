package static

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// quantifier expands `every` and `some`. The member shares the scope of the named events.
func (x *expander) quantifier(e *syntax.Expr) *logic.Formula {
	set := x.term(e.Args[0])
	if len(x.scope) >= maxNamesInScope {
		x.reportTooManyNames(e)
		return logic.True
	}
	member := &naming{as: e, bound: x.unusedSpelling(e.Name.Text), moves: x.moves}
	x.scope = append(x.scope, member)
	body := x.formula(e.Args[1])
	x.scope = x.scope[:len(x.scope)-1]
	f := x.quantify(e.Args[0].Span, opOf(e), member.bound, set, body)
	if !member.read && !x.made.Broken {
		unused := NewFinding(x.at(e.Name.Span), "unused", "Nothing reads %s, so only the size of the set matters.", render.Code(e.Name.Text))
		unused.MayBeMeant = true
		x.report(unused)
	}
	return f
}

func (x *expander) quantify(at syntax.Span, op logic.Op, name string, set, body *logic.Formula) *logic.Formula {
	x.limitNamesRead(at, body)
	if !x.needSet(at, set) {
		return logic.True
	}
	return logic.Quantify(op, name, set, body)
}

func (n *naming) isMember() bool { return opOf(n.as).IsQuantifier() }

// isMember reports whether a name is that of a member here, which hides any other value of that name.
func (x *expander) isMember(name string) bool {
	n := x.inScope(name)
	return n != nil && n.isMember()
}

func (x *expander) isSetAttribute(e *syntax.Expr) bool {
	isRead := e.Op == syntax.Dot || e.Op == syntax.Identifier && !x.isMember(e.Name.Text) && x.parameterIndex(e.Name.Text) < 0
	return isRead && x.vocabulary.Order.Type(e.Name.Text) == logic.SetType
}

// onlyArgument expands the term in `has(…)` or `size(…)`.
func (x *expander) onlyArgument(e *syntax.Expr, example string) *logic.Formula {
	if len(e.Args) != 1 || e.Bound != nil {
		x.report(NewFinding(x.at(e.Span), "wrong-kind", "`%s` takes one attribute and no bound, as in `%[1]s(%s)`.", e.Name.Text, example))
		return unknownTerm
	}
	return x.term(e.Args[0])
}

func (x *expander) size(at syntax.Span, set *logic.Formula) *logic.Formula {
	if !x.needSet(at, set) {
		return unknownTerm
	}
	return logic.New(logic.OpSize, "", set)
}

// needSet reports whether a term is a set, or may still become one.
func (x *expander) needSet(at syntax.Span, term *logic.Formula) bool {
	kind := x.typeOf(term)
	if kind == setTerm || kind == unknownType {
		return true
	}
	f := NewFinding(x.at(at), "type", "%s is no set.", render.Code(render.Excerpt(term)))
	if _, err := netip.ParsePrefix(term.Name); err == nil && term.Op == logic.OpText {
		f.Message += " For the addresses of a network, use `within`."
		x.report(f)
		return false
	}
	if !term.IsRead() || kind != textTerm {
		f.Message += " Write an attribute of type `set`, or after `in` a list such as `(\"a\", \"b\")`."
		x.report(f)
		return false
	}
	f.Message += " If it holds several texts, declare it so: " + render.Code("attribute "+term.Name+": set") + ". To test a part of a text, use `like`."
	x.report(f.FixedBy(func(s *Snapshot) []Fix {
		return []Fix{{Title: "Declare " + syntax.Quote(term.Name) + " as a set", Edits: s.retype(term.Name, "set")}}
	}))
	return false
}

func misusedSet(at Site, set *logic.Formula, what string, instead ...string) Finding {
	for i, text := range instead {
		instead[i] = render.Code(text)
	}
	return NewFinding(at, "type", "%s is a set, which %s. Write %s.", render.Code(render.Excerpt(set)), what, strings.Join(instead, ", or "))
}

// testedMembers is what to write for a test of a whole set.
func testedMembers(set *logic.Formula, op logic.Op, right *logic.Formula) string {
	name, quantifier := memberName(set, right), logic.OpSome
	if op == logic.OpIn {
		quantifier = logic.OpEvery
	}
	return render.Excerpt(logic.Quantify(quantifier, name, set, logic.New(op, "", logic.Member(name), right)))
}

func memberName(terms ...*logic.Formula) string {
	if slices.ContainsFunc(terms, func(term *logic.Formula) bool { return term.Name == "v" }) {
		return logic.FreshName("member", terms...)
	}
	return logic.FreshName("v", terms...)
}

// comparedSet words the error for a comparison of a set with another term.
func (x *expander) comparedSet(at syntax.Span, op logic.Op, set, other *logic.Formula) Finding {
	subset := func(small, large *logic.Formula) *logic.Formula {
		name := memberName(small, large)
		return logic.Quantify(logic.OpEvery, name, small, logic.In(logic.Member(name), large))
	}
	var instead *logic.Formula
	switch kind := x.typeOf(other); {
	case kind == setTerm && logic.TakesTexts(op):
		instead = logic.Signed(logic.And(subset(set, other), subset(other, set)), logic.WantsEqual(op))
	case kind == setTerm && op.Accepts(-1):
		instead = subset(set, other)
	case kind == setTerm:
		instead = subset(other, set)
	case kind == textTerm && logic.TakesTexts(op):
		instead = logic.Signed(logic.In(other, set), logic.WantsEqual(op))
	default:
		instead = logic.Compare(op, logic.New(logic.OpSize, "", set), other)
	}
	if x.typeOf(other) == unknownType {
		return misusedSet(x.at(at), set, "cannot be compared", "\"a\" in "+render.Excerpt(set))
	}
	return misusedSet(x.at(at), set, "cannot be compared", render.Formula(instead, nil))
}

// rejectFrozenSet is for the attribute of a freeze or a check.
func (x *expander) rejectFrozenSet(at syntax.Span, attribute string) {
	order := x.vocabulary.Order
	if order.Level(attribute) == nil {
		return
	}
	for _, name := range order.Closure(attribute) {
		if order.Type(name) == logic.SetType {
			set := render.InFormula(name)
			x.report(NewFinding(x.at(at), "type", "%s is a set, which cannot be frozen or checked. Name the event with `as e`, and write %s.",
				render.Code(name), render.Code("every v in e."+set+": v in "+set)))
			return
		}
	}
}

// setValue is the value of a set in a row of a trace.
func (b *builder) setValue(field syntax.Field) string {
	name, at := render.Code(field.Name.Text), b.at(field.Value.Span)
	if b.vocabulary.Order.Type(field.Name.Text) != logic.SetType {
		if b.use(field.Name.Text).kind == syntax.Attribute {
			b.report(NewFinding(at, "type", "%s holds one value. For several, declare it so: %s.",
				name, render.Code("attribute "+field.Name.Text+": set")))
		}
		return "0"
	}
	if field.Set != nil {
		return logic.SetOf(Texts(field.Set.Members)...)
	}
	braced := "{" + b.Slice(field.Value.Span) + "}"
	b.report(NewFinding(at, "type", "%s is a set, so its members stand in braces: %s.", name, render.Code(Shortened(braced))).
		FixedBy(func(s *Snapshot) []Fix {
			return []Fix{{Title: "Change to " + Shortened(braced), Edits: s.Replace(at, braced)}}
		}))
	return logic.SetOf()
}
