package static

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// All is the word for the conjunction of the properties, unless it is a declared name.
const All = "all"

// Properties returns those of a file and its imports, broken ones too.
func (s *Snapshot) Properties(of *Source) (properties []*Entry) {
	for i := range s.entries {
		if e := &s.entries[i]; meantKeyword(e.Decl) == syntax.Property && of.sees[e.Source] {
			properties = append(properties, e)
		}
	}
	return properties
}

// everything is what `all` means in a file.
type everything struct {
	formula  *logic.Formula // nil if a property is broken
	circular bool           // or one is being resolved
}

func (r *resolver) everything(in *Source) everything {
	if known, found := r.all[in]; found {
		return known
	}
	var formulas []*logic.Formula
	broken := false
	for _, e := range r.Properties(in) {
		d := r.definitionOf(e)
		if d == nil {
			return everything{circular: true}
		}
		broken = broken || d.Broken
		formulas = append(formulas, d.Formula)
	}
	var all everything
	if !broken {
		all.formula = logic.And(formulas...)
	}
	if r.all == nil {
		r.all = map[*Source]everything{}
	}
	r.all[in] = all
	return all
}

func (e everything) digest() logic.Digest {
	if e.formula == nil {
		return logic.Digest{}
	}
	return e.formula.Digest
}

func (b *builder) isAll(name syntax.Name) bool {
	if b.Slice(name.Span) != All || b.parameterIndex(All) >= 0 {
		return false
	}
	u := b.use(All)
	return !u.unsound && !mayHideAll(u.kind)
}

func mayHideAll(kind syntax.Kind) bool { return syntax.Events <= kind && kind <= syntax.Assert }

// allProperties returns nil unless every property is well formed.
func (b *builder) allProperties(at syntax.Span) *logic.Formula {
	all := b.everything(b.Source)
	b.made.all = new(all.digest())
	if all.circular {
		b.made.volatile = true
		b.report(
			NewFinding(b.at(at), "recursive-definition",
				"`all` is every property, so no property can use it. Make this an assert, or a scenario."),
		)
	}
	return all.formula
}
