package static

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// `p as e` names the position of its whole chain of `&`, or of the implication that the chain leads.
// So the name is bound around that, under a spelling that nothing in scope has.

const (
	maxNamesInScope = 64 // finding a name searches all of them
	maxNamesRead    = 8  // at once: each multiplies the cost of evaluating
)

// naming is a named event or a member in scope.
type naming struct {
	as    *syntax.Expr // or the `every` or `some`
	bound string       // its name in the formula
	moves int          // as the expander counted them there
	read  bool
}

// scoped expands a chain or an implication, and binds the names that it gives.
func (x *expander) scoped(e *syntax.Expr) *logic.Formula {
	mark := len(x.scope)
	var f *logic.Formula
	if e.Op == syntax.Implies {
		condition := x.link(e.Args[0])
		f = logic.Implies(condition, x.formula(e.Args[1]))
	} else {
		f = x.chain(e)
	}
	f, invariants := x.withoutInvariants(f, mark)
	for _, n := range slices.Backward(x.scope[mark:]) {
		if !n.read {
			x.idleNames = append(x.idleNames, n.as)
		}
		f = x.bind(n.as.Name.Span, n.bound, f)
	}
	x.scope = x.scope[:mark]
	if invariants == nil {
		return f
	}
	return logic.And(append([]*logic.Formula{f}, invariants...)...)
}

// withoutInvariants takes each `G φ` that reads no name out of a chain with names, as a log is checked against those position by position.
func (x *expander) withoutInvariants(f *logic.Formula, mark int) (rest *logic.Formula, invariants []*logic.Formula) {
	if len(x.scope) == mark || f.Op != logic.OpAnd {
		return f, nil
	}
	var others []*logic.Formula
	for _, conjunct := range logic.Conjuncts(f) {
		if conjunct.IsInvariant() && len(conjunct.Names) == 0 {
			invariants = append(invariants, conjunct)
		} else {
			others = append(others, conjunct)
		}
	}
	if invariants == nil {
		return f, nil
	}
	return logic.And(others...), invariants
}

func (x *expander) bind(at syntax.Span, name string, body *logic.Formula) *logic.Formula {
	x.limitNamesRead(at, body)
	return logic.Bind(name, body)
}

func (x *expander) limitNamesRead(at syntax.Span, body *logic.Formula) {
	if len(body.Names) > maxNamesRead && !x.made.Broken {
		x.report(NewFinding(x.at(at), "limit", "One part of a rule may read %d named events and members at once, which is the limit.", maxNamesRead))
	}
}

func (x *expander) reportTooManyNames(giver *syntax.Expr) {
	if !x.made.Broken {
		x.report(NewFinding(x.at(giver.Name.Span), "limit", "Names are nested more than %d deep, which is the limit.", maxNamesInScope))
	}
}

// link expands a member of a chain, and leaves its names in scope.
func (x *expander) link(e *syntax.Expr) *logic.Formula {
	switch {
	case e.Op == syntax.LeftParen:
		return x.altered(e, x.link(e.Args[0]))
	case e.Op == syntax.And || opOf(e) == logic.OpBind:
		return x.altered(e, x.chain(e))
	}
	return x.formula(e)
}

func (x *expander) chain(e *syntax.Expr) *logic.Formula {
	if e.Op == syntax.And {
		args := make([]*logic.Formula, len(e.Args))
		for i, arg := range e.Args {
			args[i] = x.operand(e, arg, x.link)
		}
		return logic.New(logic.OpAnd, "", args...)
	}
	f := x.link(e.Args[0])
	switch {
	case x.isBuiltIn(e.Args[0]) && builtIn(e.Args[0]).IsTemporal():
		// `O (a) as e` is `O (a as e)`, as with F, so the scope is empty.
		x.idleNames = append(x.idleNames, e)
	case len(x.scope) < maxNamesInScope:
		x.scope = append(x.scope, &naming{as: e, bound: x.unusedSpelling(e.Name.Text), moves: x.moves})
	default:
		x.reportTooManyNames(e)
	}
	return f
}

func (x *expander) unusedSpelling(name string) string {
	spelling := name
	for n := 2; slices.ContainsFunc(x.scope, func(outer *naming) bool { return outer.bound == spelling }); n++ {
		spelling = name + strconv.Itoa(n)
	}
	return spelling
}

// inScope returns the named event or the member that a name means here, or nil.
func (x *expander) inScope(name string) *naming {
	for _, n := range slices.Backward(x.scope) {
		if n.as.Name.Text == name {
			return n
		}
	}
	return nil
}

// read is inScope for a use of the name.
func (x *expander) read(name string) *naming {
	n := x.inScope(name)
	if n != nil {
		n.read = true
	}
	return n
}

// eventsInScope leaves the members out.
func (x *expander) eventsInScope() []*naming {
	return slices.DeleteFunc(slices.Clone(x.scope), (*naming).isMember)
}

// namedEvent returns what the name before a dot is called in the formula.
func (x *expander) namedEvent(name syntax.Name) string {
	if x.isMember(name.Text) {
		x.report(NewFinding(x.at(name.Span), "wrong-kind",
			"%s is a member of a set, but a named event is needed here. A member is a text, and has no attributes.", render.Code(name.Text)))
	}
	if n := x.read(name.Text); n != nil {
		return n.bound
	}
	if held, isParameter := x.useParameter(name, eventParameter); isParameter {
		return held
	}
	if len(x.scope) < maxNamesInScope {
		x.report(x.notInScope(name))
	}
	return name.Text
}

func (x *expander) notInScope(name syntax.Name) Finding {
	if occurrence := unnamedOccurrence(x.Decl, name); occurrence != nil && x.use(name.Text).kind == syntax.Events {
		return kindUsedAsName(x.Decl, name, occurrence)
	}
	return outOfScope(x.Decl, name, x.eventsInScope())
}

func outOfScope(d *syntax.Decl, name syntax.Name, scope []*naming) Finding {
	at, code := Site{d, name.Span}, render.Code(name.Text)
	var as *syntax.Expr
	d.Body.Walk(func(e *syntax.Expr) bool {
		if opOf(e) == logic.OpBind && e.Name.Text == name.Text && (as == nil || e.End <= name.Start) {
			as = e
		}
		return true
	})
	switch {
	case as == nil:
		return unknownEvent(at, name.Text, scope)
	case as.End > name.Start:
		return NewFinding(at, "undefined-name", "%s is named only further on. A name is visible to the right of its `as`.", code).
			Noting(Site{d, as.Name.Span}, "%s is named here.", code)
	}
	chain := scopeOf(d.Body, as)
	last := d.Tokens[d.TokenIndex(chain.End-1)]
	return NewFinding(at, "undefined-name", "%s is not visible here: its scope is %s. A name reaches along its chain of `&` and past the `->` "+
		"after that, and any other operator ends it.", code, render.Code(Shortened(d.Slice(chain.Span)))).
		Noting(Site{d, last.Span}, "The scope of %s ends here.", code).
		FixedBy(func(s *Snapshot) []Fix { return s.widenScope(d, as, chain, name) })
}

func unknownEvent(at Site, name string, scope []*naming) Finding {
	var fixes []string
	for _, n := range scope {
		fixes = append(fixes, syntax.Quote(n.as.Name.Text))
	}
	return NewFinding(
		at,
		"undefined-name",
		"No event is named %s here. Name one with %s; or, for a log's nested key, declare a plain attribute "+
			"and read it with the option `map`.",
		render.Code(name),
		render.Code("as "+name),
	).
		FixedBy(
			func(s *Snapshot) (all []Fix) {
				for _, other := range fixes {
					all = append(all, Fix{Title: "Change to " + other, Edits: s.Replace(at, other)})
				}
				return all
			},
		)
}

// scopeOf returns the chain or the implication in which a name is visible.
func scopeOf(body, as *syntax.Expr) *syntax.Expr {
	path, scope := PathTo(body, as.Span), as
	inner := as
	for _, outer := range slices.Backward(path[:slices.Index(path, as)]) {
		switch {
		case outer.Op == syntax.Implies && outer.Args[0] == inner:
			return outer
		case outer.Op == syntax.And || opOf(outer) == logic.OpBind:
			scope = outer
		case outer.Op != syntax.LeftParen:
			return scope
		}
		inner = outer
	}
	return scope
}

// widenScope offers parentheses up to the end of the operand with the use: around the name's chain, or around what follows the name.
func (s *Snapshot) widenScope(d *syntax.Decl, as, chain *syntax.Expr, use syntax.Name) (fixes []Fix) {
	end := use.End
	for _, e := range PathTo(d.Body, use.Span) {
		if e.Start >= as.End {
			end = e.End
			break
		}
	}
	starts := []int{chain.Start}
	if next := d.TokenIndex(as.End); d.Tokens[next].Kind == syntax.And {
		starts = append(starts, d.Tokens[next+1].Start)
	}
	for _, start := range starts {
		span := syntax.Span{Start: start, End: end}
		fixes = append(fixes,
			Fix{Title: "Widen the scope of " + syntax.Quote(use.Text) + ": (" + Shortened(d.Slice(span)) + ")", Edits: s.parenthesise(d, span)})
	}
	return fixes
}

func unusedNaming(d *syntax.Decl, as *syntax.Expr) Finding {
	return NewFinding(Site{d, as.Name.Span}, "unused", "Nothing reads %s.", render.Code(as.Name.Text)).FixedBy(func(s *Snapshot) []Fix {
		return []Fix{{Title: "Remove the name", Edits: s.deleteSpan(d, syntax.Span{Start: as.Args[0].End, End: as.End})}}
	})
}
