package ide

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/internal/sentence"
	"github.com/fltl-lang/fltl/syntax"
)

// rule reads a well-formed formula back in plain words.
func (h *hover) rule(name string) {
	parts := ruleinfo.Of(h.Snapshot).Parts(name, sentence.Rule)
	if len(parts) > 0 {
		sym, _ := h.Lookup(name)
		h.read(parts[len(parts)-1].Formula, sym.Decl.Keyword != syntax.Let)
	}
}

// part reads the smallest part around a token that is more than a name.
func (h *hover) part(c cursor) {
	sym, declared := h.Lookup(c.Name.Text)
	if c.Body == nil || !declared || sym.Decl.Decl != c.Decl {
		return
	}
	token := c.token().Span
	around := slices.DeleteFunc(ruleinfo.Of(h.Snapshot).Parts(c.Name.Text, sentence.Rule), func(p ruleinfo.Part) bool {
		return token.Start < p.Expr.Start || p.Expr.End < token.End || len(p.Formula.Args) == 0
	})
	if len(around) == 0 {
		return
	}
	movesOn := func(p ruleinfo.Part) bool { return !isConnective(p.Formula.Op) && p.Formula != around[0].Formula }
	h.read(around[0].Formula, c.Keyword != syntax.Let && !slices.ContainsFunc(around[1:], movesOn))
}

func isConnective(op logic.Op) bool {
	return slices.Contains([]logic.Op{logic.OpNot, logic.OpAnd, logic.OpOr, logic.OpImplies, logic.OpIff}, op)
}

func (h *hover) read(f *logic.Formula, isAboutTheTrace bool) {
	if isAboutTheTrace {
		h.add(ours, sentence.OfRule(h.Vocabulary().Order, f))
	} else {
		h.add(ours, sentence.OfPart(h.Vocabulary().Order, f))
	}
}

func (h *hover) isProperty(name string) bool {
	sym, _ := h.Lookup(name)
	return sym.Formula != nil && sym.Decl.Keyword == syntax.Property
}
