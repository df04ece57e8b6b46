package questions

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// An assert takes no property for granted, which surprises newcomers. So a failed one is tried again with them all.

// mayLackPremises reports whether a goal is a failed assert that `all ->` could be put before.
func (s *Spec) mayLackPremises(g *Goal, verdict *outcome) bool {
	if g.Kind != syntax.Assert || verdict.found().solved.Verdict != solver.Sat || s.DeclarationOf(static.All) != nil {
		return false
	}
	all := s.whole().formula
	return all != nil && all.Op != logic.OpTrue
}

// followsFromAll reports whether it was proved that the properties can hold together, and imply a failed assert.
func (s *Spec) followsFromAll(asker *inquiry.Asker, g *Goal, counterexample logic.Trace) bool {
	all := s.whole().formula
	if keepsThem, _ := logic.Satisfies(asker.Context, asker.Vocabulary.Order, counterexample, all); keepsThem {
		return false
	}
	properties := formulas(s.Properties(s.Root()))
	return asker.Impossible(logic.Not(g.formula), properties...) && !asker.Impossible(logic.True, properties...)
}

func (p *progress) assertionFails(goal *Goal, result solved, followsFromAll bool) static.Finding {
	e := goal.entry
	f := static.NewFinding(static.NameSite(e.Decl), "assertion-fails", "%s fails on a trace of %s. %s", render.Code(e.Name.Text),
		prose.Count(len(result.Witness), "event"), result.story.Text)
	if followsFromAll {
		f.Message += " The properties do imply it, but an assert takes none for granted: begin it with `all ->`."
	}
	return f.FixedBy(func(s *static.Snapshot) []static.Fix {
		text := p.example(*goal, result.Witness, result.story, 0).Declaration
		fixes := []static.Fix{{Title: "Insert the counterexample as a trace", Edits: s.InsertAfter(e.Decl, "\n"+text[:len(text)-1])}}
		if followsFromAll {
			fixes = slices.Insert(fixes, 0, static.Fix{Title: "Take the properties as given: all -> …", Edits: s.Premise(e.Decl, static.All)})
		}
		return fixes
	})
}
