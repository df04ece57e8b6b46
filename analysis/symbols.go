package analysis

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// symbol is the first declaration of a name. The unnamed event has the empty name.
type symbol struct {
	*entry
	span syntax.Span
}

func (sym symbol) site() site { return site{sym.Decl, sym.span} }

// declared returns the names that a declaration introduces.
func declared(d *syntax.Decl) []syntax.Name {
	switch {
	case d.Keyword == syntax.Events || d.Keyword == syntax.Flags:
		return d.List
	case d.Name.Text == "":
		return nil
	}
	return []syntax.Name{d.Name}
}

func (s *Snapshot) declareNames() {
	s.symbols = make(map[string]symbol, len(s.entries))
	s.presumed = map[string]bool{}
	var events, flags []string
	open := false
	for i := range s.entries {
		e := &s.entries[i]
		open = open || e.OpenEnded
		if e.Keyword == syntax.Invalid {
			for _, name := range declared(mended(e.Decl)) {
				s.presumed[name.Text] = true
			}
		}
		for _, name := range declared(e.Decl) {
			if first, taken := s.symbols[name.Text]; taken {
				s.findings = append(s.findings, newFinding(site{e.Decl, name.Span}, "duplicate-name",
					"%s is already declared as %s. All declarations share one namespace, so rename one of the two.",
					render.Code(name.Text), render.Noun(first.Keyword)).noting(first.site(), "It is first declared here."))
				continue
			}
			switch s.symbols[name.Text] = (symbol{e, name.Span}); e.Keyword {
			case syntax.Events:
				events = append(events, name.Text)
			case syntax.Flags:
				flags = append(flags, name.Text)
			}
		}
	}
	if open || len(events) == 0 {
		events = append(events, logic.Unnamed)
	}
	s.vocabulary = &logic.Vocabulary{Events: events, Flags: flags}
}

// lookup finds what a name means in a file: an imported file does not see its importer's names.
func (s *Snapshot) lookup(from *Source, name string) (symbol, bool) {
	sym, found := s.symbols[name]
	if !found || from != s.root && !from.sees[sym.source] {
		return symbol{}, false
	}
	return sym, true
}

func (s *Snapshot) hasUnnamedEvent() bool {
	return s.vocabulary.Events[len(s.vocabulary.Events)-1] == logic.Unnamed
}

// Symbol is a declared name.
type Symbol struct {
	Name string
	Location
	Decl syntax.Placed
	// Parameters says for each parameter of a let whether it stands for an attribute.
	Parameters []bool
	// HasFreeCheck says that a let has a check for its user's freeze to bind.
	HasFreeCheck bool
	// Formula is the expansion of a well-formed formula without parameters, or nil.
	Formula *logic.Formula
}

// Lookup returns the declaration of a name.
func (s *Snapshot) Lookup(name string) (Symbol, bool) {
	sym, found := s.symbols[name]
	if !found {
		return Symbol{}, false
	}
	result := Symbol{Name: name, Location: s.locate(sym.site()), Decl: sym.Placed}
	result.HasFreeCheck = slices.ContainsFunc(sym.definition.free, func(c freeCheck) bool { return !c.hole })
	for _, kind := range sym.definition.parameters {
		result.Parameters = append(result.Parameters, kind == attributeParameter)
	}
	if !sym.definition.broken && len(result.Parameters) == 0 {
		result.Formula = sym.definition.formula
	}
	return result, true
}

// Symbols returns every declared name, in the order of declaration.
func (s *Snapshot) Symbols() []Symbol {
	symbols := make([]Symbol, 0, len(s.symbols))
	for i := range s.entries {
		for _, name := range declared(s.entries[i].Decl) {
			if s.symbols[name.Text] == (symbol{&s.entries[i], name.Span}) {
				sym, _ := s.Lookup(name.Text)
				symbols = append(symbols, sym)
			}
		}
	}
	return symbols
}
