package static

import (
	"slices"
	"strings"
	"sync"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logic/fragment"
	"github.com/fltl-lang/fltl/internal/ncs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// Definition is what one declaration means. It is kept across edits while its text and all that it
// uses stay the same.
type definition struct {
	parts    *parts // or nil
	Findings []Finding
	uses     []use
	order    logic.Digest
	cost     int          // of expanding it
	calls    bool         // it can be held up by the limit on that
	volatile bool         // it depends on the order of resolution, and is not kept
	Broken   bool         // it, or something that it uses, has an error
	Code     logic.Digest // of its tokens

	Formula    *logic.Formula
	Given      *logic.Formula         // of a scenario: all properties
	Shape      func() *fragment.Shape // of a well-formed Formula without parameters
	isTerm     bool                   // the Formula of this let is a value
	needsClock bool
	all        *logic.Digest // what `all` meant, if it is used
	parameters []parameterKind
	free       []freeCheck
	pending    []binding // that wait for arguments

	Trace        *traceDefinition
	System       *ncs.System
	SystemDigest logic.Digest
}

// use is what a name meant.
type use struct {
	name       string
	kind       syntax.Kind // Invalid if it is not declared
	definition *definition // of a formula
	unsound    bool        // an attribute whose place in the order is in doubt, or a name after a misspelt keyword
}

const (
	maxExpansion  = 1_000_000 // formula nodes made by calls of lets, in all files
	mostFindings  = 1000      // in one declaration
	maxDefinition = syntax.MaxNesting
)

type resolver struct {
	*Snapshot
	previous *Snapshot
	depth    int
	spent    int
	all      map[*Source]everything
}

func hasFormula(keyword syntax.Kind) bool { return syntax.Let <= keyword && keyword <= syntax.Assert }

// definitionOf returns nil for a declaration that is being resolved already, or lies too deep.
func (r *resolver) definitionOf(e *Entry) *definition {
	if e.Definition != nil || e.resolving || r.depth > maxDefinition {
		return e.Definition
	}
	e.resolving = true
	r.depth++
	if earlier := r.previous.byDecl[e.Decl]; earlier != nil && r.stillValid(e, earlier.Definition) {
		e.Definition = earlier.Definition
	} else {
		e.Definition = (&builder{resolver: r, Entry: e}).build()
	}
	r.spent += e.Definition.cost
	r.depth--
	e.resolving = false
	return e.Definition
}

func (r *resolver) stillValid(e *Entry, d *definition) bool {
	if d.volatile || d.order != r.vocabulary.Order.Digest {
		return false
	}
	for _, u := range d.uses {
		if r.meaning(e, u.name) != u {
			return false
		}
	}
	if d.all != nil {
		if all := r.everything(e.Source); all.circular || all.digest() != *d.all {
			return false
		}
	}
	return !d.calls || r.spent+d.cost <= maxExpansion
}

func (r *resolver) meaning(user *Entry, name string) use {
	u := use{name: name}
	if name == logic.Unnamed && r.hasUnnamedEvent() {
		u.kind = syntax.Events
	} else if sym, found := r.lookup(user.Source, name); found {
		u.kind = sym.Keyword
		if hasFormula(u.kind) {
			u.definition = r.definitionOf(sym.Entry)
		} else if u.kind == syntax.Attribute {
			u.unsound = r.hierarchy.unsound[name]
		}
	} else {
		u.unsound = r.presumed[name]
	}
	return u
}

// builder makes one definition.
type builder struct {
	*resolver
	*Entry
	made       definition
	known      map[string]use
	parameters map[string]int
	earlier    *parts // of the declaration's last version, if they still hold
}

func (b *builder) build() *definition {
	b.made.order, b.known = b.vocabulary.Order.Digest, map[string]use{}
	b.declareParameters()
	// Resolving every name first, in source order, is what stillValid does too.
	for _, token := range b.Tokens {
		if token.Role.IsUse() || b.Keyword == syntax.Invalid && token.Kind == syntax.Identifier {
			b.useToken(token)
		}
	}
	if b.Body != nil || b.System != nil {
		b.made.Code = digestOfTokens(b.Decl)
	}
	b.inheritParts()
	switch {
	case b.Fault != nil:
		b.reportFault()
	case b.Keyword == syntax.Attribute:
		for _, name := range b.List {
			b.expect(name, "an attribute", syntax.Attribute)
		}
	case b.Body != nil:
		b.defineFormula()
	case b.Trace != nil:
		b.defineTrace()
	case b.System != nil:
		b.defineSystem()
	}
	order, formula := b.vocabulary.Order, b.made.Formula
	b.made.Shape = sync.OnceValue(func() *fragment.Shape { return fragment.ShapeOf(order, formula) })
	return new(b.made)
}

func digestOfTokens(d *syntax.Decl) logic.Digest {
	var code strings.Builder
	code.Grow(len(d.Text) + len(d.Tokens))
	for _, token := range d.Tokens {
		code.WriteString(d.Slice(token.Span))
		code.WriteByte('\n')
	}
	return logic.DigestOf(code.String())
}

func (b *builder) useToken(token syntax.Token) {
	if _, known := b.known[b.Slice(token.Span)]; known {
		return
	}
	if name := b.NameOf(token).Text; b.parameterIndex(name) < 0 {
		// The name may be taken over by later versions, which must not keep this one's text.
		b.use(strings.Clone(name))
	}
}

func (b *builder) use(name string) use {
	u, known := b.known[name]
	if !known {
		u = b.meaning(b.Entry, name)
		b.known[name], b.made.uses = u, append(b.made.uses, u)
		b.made.volatile = b.made.volatile || hasFormula(u.kind) && (u.definition == nil || u.definition.volatile)
	}
	return u
}

func (b *builder) at(span syntax.Span) Site { return Site{b.Decl, span} }

func (b *builder) report(f Finding) {
	if len(b.made.Findings) < mostFindings || Severities[f.Code] == Error && !b.made.Broken {
		b.made.Findings = append(b.made.Findings, f)
	}
	b.made.Broken = b.made.Broken || Severities[f.Code] == Error && f.Code != "trace-mismatch"
}

func (b *builder) reportFault() {
	d, fault, code := b.Decl, b.Fault, "syntax"
	if fault.Limit {
		code = "limit"
	} else if fault.Glued {
		code = "undefined-name"
	}
	b.report(NewFinding(b.at(fault.Span), code, "%s", fault.Message).FixedBy(func(s *Snapshot) []Fix { return s.faultFixes(d) }))
}

// expect resolves a name, and reports it unless it is of one of the kinds.
func (b *builder) expect(name syntax.Name, wanted string, kinds ...syntax.Kind) (use, bool) {
	u := b.use(name.Text)
	switch {
	case u.kind == syntax.Invalid && u.unsound:
		b.made.Broken = true
	case u.kind == syntax.Invalid:
		b.report(undefinedName(b.Decl, name, wanted, kinds))
	case !slices.Contains(kinds, u.kind):
		advice := ""
		if u.kind == syntax.Attribute && slices.Contains(kinds, syntax.Let) && b.Trace == nil {
			advice = " Compare its value, as in " + render.Code(name.Text+" = e."+name.Text) +
				", or under a freeze with " + render.Code("check "+name.Text) + "."
		} else if u.kind == syntax.Events && slices.Equal(kinds, []syntax.Kind{syntax.Let}) {
			advice = " In a formula, an event takes no values: name it with `as e`, and compare with `e.x`."
		}
		b.report(
			NewFinding(b.at(name.Span), "wrong-kind", "%s is %s, but %s is needed here.%s", render.Code(name.Text), render.Noun(u.kind), wanted,
				advice),
		)
	case hasFormula(u.kind) && u.definition == nil && b.symbols[name.Text].resolving:
		b.report(NewFinding(b.at(name.Span), "recursive-definition",
			"%s is defined in terms of itself. A definition is expanded in place; for repetition use `G`, `F` or `U`.", render.Code(name.Text)))
	case hasFormula(u.kind) && u.definition == nil:
		b.report(NewFinding(b.at(name.Span), "limit", "Definitions refer to each other more than %d levels deep, which is the limit.", maxDefinition))
	default:
		b.made.Broken = b.made.Broken || u.unsound
		return u, true
	}
	return u, false
}
