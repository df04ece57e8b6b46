package syntax

// lowering turns the preorder nodes of a well-formed declaration into typed ones.
type lowering struct {
	decl  *Decl
	nodes []node
	token int // tokens are asked for in source order
}

func (p *declParser) lower(d *Decl) {
	// Comments may hold any bytes, which tree-sitter would not accept.
	code := []byte(d.Text)
	for _, span := range d.Comments {
		for i := span.Start; i < span.End; i++ {
			code[i] = ' '
		}
	}
	nodes := p.tree(code)
	if nodes == nil {
		d.Fault = &Fault{Span: d.Tokens[0].Span, Message: "This declaration does not follow the grammar."}
		return
	}
	const fileDeclarationAndName = 3
	l := lowering{decl: d, nodes: nodes[min(len(nodes), fileDeclarationAndName):]}
	switch d.Keyword {
	case Let, Assume, Property, Assert:
		if l.nodes[0].rule == "parameters" {
			l.nodes = l.nodes[1+len(d.List):]
		}
		d.Body = l.formula()
	case Trace:
		d.Trace = l.trace()
	case System:
		d.System = l.system()
	}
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

func (l *lowering) name() Name { return l.decl.NameOf(l.tokenFrom(l.take().Start)) }

func (l *lowering) names(parent node) (names []Name) {
	for l.inside(parent) {
		names = append(names, l.name())
	}
	return names
}

func (l *lowering) formula() *Expr {
	n := l.take()
	first := l.tokenFrom(n.Start)
	e := &Expr{Op: first.Kind, Span: n.Span}
	switch n.rule {
	case "name", "unnamed":
		e.Op, e.Name = Identifier, l.decl.NameOf(first)
	case "call", "freeze", "check":
		e.Name = l.name()
	case "and", "or", "iff":
		// A flat chain is a left-leaning tree, far deeper than the nesting limit.
		for l.nodes[0].rule == n.rule {
			l.take()
		}
		fallthrough
	case "until", "implies":
		e.Args = append(make([]*Expr, 0, 2), l.formula())
		e.Op = l.tokenFrom(e.Args[0].End).Kind
	}
	for l.inside(n) {
		e.Args = append(e.Args, l.formula())
	}
	return e
}

func (l *lowering) trace() *TraceBody {
	trace := &TraceBody{}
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
			row := Row{Span: n.Span, Event: l.name()}
			for l.inside(n) {
				row.Fields = append(row.Fields, l.field(l.take()))
			}
			trace.Rows = append(trace.Rows, row)
		}
	}
	return trace
}

func (l *lowering) field(n node) Field {
	field := Field{Name: l.name()}
	if l.inside(n) {
		field.Value = new(l.name())
	}
	return field
}

func (l *lowering) system() *SystemBody {
	system := &SystemBody{}
	for len(l.nodes) > 0 {
		switch n := l.take(); n.rule {
		case "start":
			system.Start = l.configuration()
		case "cover":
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
