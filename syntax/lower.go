package syntax

import (
	"slices"
	"strings"

	sitter "github.com/smacker/go-tree-sitter"

	"github.com/fltl-lang/fltl/internal/logic"
)

// lowering turns the preorder nodes of a well-formed declaration into typed ones.
type lowering struct {
	decl  *Decl
	nodes []node
	token int // tokens are asked for in source order
	reuse *reuse
	stale bool // an untouched node had no counterpart in the earlier version
	wrong bool // it breaks a rule that the grammar cannot state
}

// lower gives a declaration the body that its tree describes, and reports whether it is well formed.
func (p *declParser) lower(d *Decl, tree *sitter.Tree, r *reuse) bool {
	touched, expected := Span{0, len(d.Text)}, 2*len(d.Tokens)
	if r != nil {
		touched, expected = Span{r.start, r.newEnd}, len(d.Tokens)/4
	}
	nodes := p.flatten(tree, touched, expected)
	hasUnknownType := d.Type.End > 0 && !slices.Contains(logic.TypeNames, d.Slice(d.Type.Span))
	if !d.agreesWith(nodes) || hasUnknownType {
		return false
	}
	const fileDeclarationAndName = 3
	l := lowering{decl: d, nodes: nodes[min(len(nodes), fileDeclarationAndName):], reuse: r}
	switch d.Keyword {
	case Let, Assume, Property, Assert:
		if l.nodes[0].rule == "parameters" {
			l.nodes = l.nodes[1+len(d.List):]
		}
		d.Body = l.formula()
	case Trace:
		if d.formulaStart() < len(d.Tokens) {
			d.Body = l.formula()
		} else {
			d.Trace = l.trace()
		}
	case System:
		d.System = l.system()
	}
	if l.stale || l.wrong {
		d.Body, d.Trace, d.System = nil, nil, nil
	}
	if l.stale {
		return p.lower(d, tree, nil)
	}
	return !l.wrong
}

// agreesWith rejects what the grammar lets pass for the sake of editors: an unfinished declaration,
// and a reserved word as a name.
func (d *Decl) agreesWith(nodes []node) bool {
	token := 0
	for _, n := range nodes {
		if n.rule == "unfinished" {
			return false
		}
		if n.rule != "name" {
			continue
		}
		for token+1 < len(d.Tokens) && d.Tokens[token].Start < n.Start {
			token++
		}
		if d.Tokens[token].Kind != Identifier || d.Tokens[token].Span != n.Span {
			return false
		}
	}
	return true
}

func (l *lowering) take() node {
	n := l.nodes[0]
	l.nodes = l.nodes[1:]
	return n
}

func (l *lowering) inside(parent node) bool {
	return len(l.nodes) > 0 && l.nodes[0].depth > parent.depth
}

func (l *lowering) tokenFrom(offset int) Token {
	for l.decl.Tokens[l.token].Start < offset {
		l.token++
	}
	return l.decl.Tokens[l.token]
}

func (l *lowering) name() Name { return l.nameOf(l.tokenFrom(l.take().Start)) }

func (l *lowering) nameOf(token Token) Name {
	name := l.decl.NameOf(token)
	if l.reuse != nil {
		// Later versions take the name over, and must not keep the whole text of each earlier one.
		name.Text = strings.Clone(name.Text)
	}
	return name
}

func (l *lowering) names(parent node) (names []Name) {
	for l.inside(parent) {
		names = append(names, l.name())
	}
	return names
}

func (l *lowering) formula() *Expr {
	n := l.take()
	if n.untouched {
		return l.untouchedFormula(n)
	}
	first := l.tokenFrom(n.Start)
	e := &Expr{Op: first.Kind, Span: n.Span}
	switch n.rule {
	case "name", "unnamed":
		e.Op, e.Name = Identifier, l.nameOf(first)
	case "integer", "number", "string":
		e.Name = l.nameOf(first)
	case "access":
		e.Op, e.Args = Dot, []*Expr{l.formula()}
		e.Name = l.name()
	case "named":
		e.Op, e.Args = as, []*Expr{l.formula()}
		e.Name = l.name()
	case "list":
		e.Op = Comma
	case "call", "freeze", "check", "quantifier":
		e.Name = l.name()
	case "and", "or", "iff":
		e.Args = l.startOfChain(n)
		e.Op = l.tokenFrom(e.Args[len(e.Args)-1].End).Kind
	case "until", "implies", "comparison", "test", "sum", "product":
		e.Args = append(make([]*Expr, 0, 2), l.formula())
		e.Op = l.tokenFrom(e.Args[0].End).Kind
	}
	if l.inside(n) && l.nodes[0].rule == "bound" {
		e.Bound = l.bound()
	}
	for l.inside(n) {
		e.Args = append(e.Args, l.formula())
	}
	return e
}

func (l *lowering) bound() *Bound {
	n := l.take()
	bound := &Bound{Span: n.Span, Relation: l.tokenFrom(n.Start + 1).Kind}
	for l.inside(n) {
		bound.Ends = append(bound.Ends, l.formula())
	}
	if len(bound.Ends) == 2 {
		bound.Relation = Comma
	}
	return bound
}

// startOfChain passes over the left-leaning tree of a flat chain, which is far deeper than the nesting limit.
func (l *lowering) startOfChain(chain node) []*Expr {
	for l.nodes[0].rule == chain.rule {
		if n := l.take(); n.untouched {
			if start := l.untouchedFormula(n); !l.stale {
				return slices.Clone(start.Args)
			}
			return []*Expr{{Span: n.Span}}
		}
	}
	return append(make([]*Expr, 0, 2), l.formula())
}

func (l *lowering) untouchedFormula(n node) *Expr {
	if e := l.reuse.formula(n.Span); e != nil {
		return e
	}
	l.stale = true
	return &Expr{Span: n.Span}
}

func (l *lowering) row(n node) Row {
	if n.untouched {
		row, found := l.reuse.rowAt(n.Span)
		l.stale = l.stale || !found
		return row
	}
	row := Row{Span: n.Span, Event: l.name()}
	for l.inside(n) {
		row.Fields = append(row.Fields, l.field(l.take()))
	}
	return row
}

func (l *lowering) trace() *TraceBody {
	trace := &TraceBody{}
	if l.reuse != nil && l.reuse.earlier.Trace != nil {
		trace.Rows = make([]Row, 0, len(l.reuse.earlier.Trace.Rows)+1)
	}
	for len(l.nodes) > 0 {
		switch n := l.take(); n.rule {
		case "option":
			trace.Options = append(trace.Options, l.field(n))
		case "claims":
			violates := l.decl.Slice(l.tokenFrom(n.Start).Span) == "violates"
			for _, name := range l.names(n) {
				trace.Claims = append(trace.Claims, Claim{name, violates})
			}
		case "position":
			trace.Rows = append(trace.Rows, l.row(n))
		}
	}
	if len(trace.Rows) == 0 {
		trace.Rows = nil
	}
	return trace
}

func (l *lowering) field(n node) Field {
	field := Field{Name: l.name()}
	switch {
	case !l.inside(n):
	case l.nodes[0].rule == "members":
		braces := l.take()
		field.Value, field.Set = &Name{Span: braces.Span}, &Set{l.names(braces)}
	default:
		field.Value = new(l.name())
	}
	return field
}

func (l *lowering) system() *SystemBody {
	system := &SystemBody{}
	for len(l.nodes) > 0 {
		switch n := l.take(); n.rule {
		case "start":
			l.wrong = l.wrong || system.Start != nil
			system.Start = l.configuration()
		case "cover":
			l.wrong = l.wrong || system.Cover != nil
			system.Cover = l.configuration()
		case "rule":
			rule := Rule{Span: n.Span, Form: Implies.String()}
			if l.nodes[0].rule == "name" {
				rule.Name = l.name()
			}
			left := l.take()
			rule.Left = l.names(left)
			if form := l.tokenFrom(left.End); form.Kind == Identifier {
				rule.Form = l.decl.Slice(form.Span)
			}
			rule.Right = l.names(l.take())
			system.Rules = append(system.Rules, rule)
		}
	}
	l.wrong = l.wrong || system.Start == nil || system.Cover == nil
	return system
}

func (l *lowering) configuration() *Configuration {
	n := l.take()
	configuration := &Configuration{State: l.name()}
	for l.inside(n) {
		configuration.Children = append(configuration.Children, l.configuration())
	}
	return configuration
}
