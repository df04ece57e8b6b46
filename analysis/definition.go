package analysis

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/ncs"
	"github.com/fltl-lang/fltl/syntax"
)

// definition is what one declaration means. It is kept across edits while its text and all that it
// uses stay the same.
type definition struct {
	findings []finding
	uses     []use
	order    logic.Digest
	cost     int          // of expanding it
	calls    bool         // it can be held up by the limit on that
	volatile bool         // it depends on the order of resolution, and is not kept
	broken   bool         // it, or something that it uses, has an error
	code     logic.Digest // of its tokens

	formula    *logic.Formula
	parameters []parameterKind
	free       []freeCheck
	pending    []binding // that wait for arguments

	trace        *traceDefinition
	system       *ncs.System
	systemDigest logic.Digest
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
}

func hasFormula(keyword syntax.Kind) bool { return syntax.Let <= keyword && keyword <= syntax.Assert }

// definitionOf returns nil for a declaration that is being resolved already, or lies too deep.
func (r *resolver) definitionOf(e *entry) *definition {
	if e.definition != nil || e.resolving || r.depth > maxDefinition {
		return e.definition
	}
	e.resolving = true
	r.depth++
	if earlier := r.previous.byDecl[e.Decl]; earlier != nil && r.stillValid(e, earlier.definition) {
		e.definition = earlier.definition
	} else {
		e.definition = (&builder{resolver: r, entry: e}).build()
	}
	r.spent += e.definition.cost
	r.depth--
	e.resolving = false
	return e.definition
}

func (r *resolver) stillValid(e *entry, d *definition) bool {
	if d.volatile || d.order != r.vocabulary.Order.Digest {
		return false
	}
	for _, u := range d.uses {
		if r.meaning(e, u.name) != u {
			return false
		}
	}
	return !d.calls || r.spent+d.cost <= maxExpansion
}

func (r *resolver) meaning(user *entry, name string) use {
	u := use{name: name}
	if name == logic.Unnamed && r.hasUnnamedEvent() {
		u.kind = syntax.Events
	} else if sym, found := r.lookup(user.source, name); found {
		if u.kind = sym.Keyword; hasFormula(u.kind) {
			u.definition = r.definitionOf(sym.entry)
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
	*entry
	made       definition
	known      map[string]use
	parameters map[string]int
}

func (b *builder) build() *definition {
	b.made.order, b.known = b.vocabulary.Order.Digest, map[string]use{}
	b.declareParameters()
	// Resolving every name first, in source order, is what stillValid does too.
	var code strings.Builder
	for _, token := range b.Tokens {
		code.WriteString(b.Slice(token.Span))
		code.WriteByte('\n')
		if token.Role.IsUse() || b.Keyword == syntax.Invalid && token.Kind == syntax.Identifier {
			if name := b.NameOf(token).Text; b.parameterIndex(name) < 0 {
				b.use(name)
			}
		}
	}
	b.made.code = logic.DigestOf(code.String())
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
	return new(b.made)
}

func (b *builder) use(name string) use {
	u, known := b.known[name]
	if !known {
		u = b.meaning(b.entry, name)
		b.known[name], b.made.uses = u, append(b.made.uses, u)
		b.made.volatile = b.made.volatile || hasFormula(u.kind) && (u.definition == nil || u.definition.volatile)
	}
	return u
}

func (b *builder) at(span syntax.Span) site { return site{b.Decl, span} }

func (b *builder) report(f finding) {
	if len(b.made.findings) < mostFindings || severities[f.code] == Error && !b.made.broken {
		b.made.findings = append(b.made.findings, f)
	}
	b.made.broken = b.made.broken || severities[f.code] == Error && f.code != "trace-mismatch"
}

func (b *builder) reportFault() {
	d, fault, code := b.Decl, b.Fault, "syntax"
	if fault.Limit {
		code = "limit"
	} else if fault.Glued {
		code = "undefined-name"
	}
	b.report(newFinding(b.at(fault.Span), code, "%s", fault.Message).fixedBy(func(s *Snapshot) []Fix {
		if fault.Replacement == "" {
			return nil
		}
		return []Fix{{Title: "Change to " + strings.TrimSpace(fault.Replacement), Edits: s.replace(site{d, fault.Span}, fault.Replacement)}}
	}))
}

// expect resolves a name, and reports it unless it is of one of the kinds.
func (b *builder) expect(name syntax.Name, wanted string, kinds ...syntax.Kind) (use, bool) {
	u := b.use(name.Text)
	switch {
	case u.kind == syntax.Invalid && u.unsound:
		b.made.broken = true
	case u.kind == syntax.Invalid:
		b.report(undefinedName(b.Decl, name, wanted, kinds))
	case !slices.Contains(kinds, u.kind):
		advice := ""
		if u.kind == syntax.Attribute && slices.Contains(kinds, syntax.Let) && b.Trace == nil {
			advice = " To compare its value, write " + render.Code("check "+name.Text) + "."
		} else if u.kind == syntax.Events && slices.Equal(kinds, []syntax.Kind{syntax.Let}) {
			advice = " In a formula, an event takes no values: store one with `freeze`, and compare it with `check`."
		}
		b.report(newFinding(b.at(name.Span), "wrong-kind", "%s is %s, but %s is needed here.%s", render.Code(name.Text), render.Noun(u.kind), wanted, advice))
	case hasFormula(u.kind) && u.definition == nil && b.symbols[name.Text].resolving:
		b.report(newFinding(b.at(name.Span), "recursive-definition",
			"%s is defined in terms of itself. A definition is expanded in place; for repetition use `G`, `F` or `U`.", render.Code(name.Text)))
	case hasFormula(u.kind) && u.definition == nil:
		b.report(newFinding(b.at(name.Span), "limit", "Definitions refer to each other more than %d levels deep, which is the limit.", maxDefinition))
	default:
		b.made.broken = b.made.broken || u.unsound
		return u, true
	}
	return u, false
}
