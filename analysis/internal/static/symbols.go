package static

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// symbol is the first declaration of a name. The unnamed event has the empty name.
type symbol struct {
	*Entry
	span syntax.Span
}

func (sym symbol) site() Site { return Site{sym.Decl, sym.span} }

// declared returns the names that a declaration introduces.
func declared(d *syntax.Decl) []syntax.Name {
	switch {
	case d.Keyword == syntax.Events || d.Keyword == syntax.Flags:
		return d.List
	case d.Keyword == syntax.Attribute:
		return d.Names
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
				s.findings = append(s.findings, duplicateName(e, name, first))
				continue
			}
			s.symbols[name.Text] = symbol{e, name.Span}
			switch e.Keyword {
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
	if !found || from != s.root && !from.sees[sym.Source] {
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
	// ParameterKinds says what each stands for, in words such as "a named event"; nothing if it is unused.
	ParameterKinds []string
	// IsValue says that a let stands for a term.
	IsValue bool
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
	result.HasFreeCheck = slices.ContainsFunc(sym.Definition.free, func(c freeCheck) bool { return !c.hole })
	for _, kind := range sym.Definition.parameters {
		result.Parameters = append(result.Parameters, kind == attributeParameter)
		result.ParameterKinds = append(result.ParameterKinds, parameterNouns[kind])
	}
	result.IsValue = sym.Definition.isTerm
	if !sym.Definition.Broken && len(result.Parameters) == 0 && !sym.Definition.isTerm {
		result.Formula = sym.Definition.Formula
	}
	return result, true
}

// SiteOf returns where a declared name is declared.
func (s *Snapshot) SiteOf(name string) (at Site, found bool) {
	sym, found := s.symbols[name]
	if !found {
		return at, false
	}
	return sym.site(), true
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

// FreshName returns a name that is not declared, and begins with a stem.
func (s *Snapshot) FreshName(stem string) string {
	name := stem
	for n := 2; s.symbols[name].Entry != nil; n++ {
		name = stem + strconv.Itoa(n)
	}
	return name
}

// DeclarationOf returns the entry that declares a name, or nil.
func (s *Snapshot) DeclarationOf(name string) *Entry { return s.symbols[name].Entry }

// IsSound reports whether a declaration has no error, and is the one that its name means.
func (s *Snapshot) IsSound(e *Entry) bool {
	return e.Definition != nil && !e.Definition.Broken && s.symbols[e.Name.Text].Entry == e
}
