package static

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logic/fragment"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// reportComplexity gives the file's class: that of its attributes or, if it goes beyond the paper's logic, of its rules together.
func (s *Snapshot) reportComplexity() {
	var rules []*Entry
	var firstExtended *Entry
	for i := range s.entries {
		e := &s.entries[i]
		if e.Body == nil || e.Keyword == syntax.Let || e.Definition.Broken {
			continue
		}
		rules = append(rules, e)
		if firstExtended == nil && e.Source == s.root && e.Definition.Formula.Wide {
			firstExtended = e
		}
	}
	s.isClassAnAside = firstExtended != nil || s.isPractical()
	order := s.vocabulary.Order
	if len(order.Levels) == 0 {
		return
	}
	deepest := slices.MaxFunc(order.Levels, func(a, b *logic.Level) int { return a.Depth - b.Depth })
	at := s.hierarchy.site(deepest.Members[0])
	if firstExtended == nil {
		meaning, name := render.Class(order.Class())
		s.findings = append(s.findings, NewFinding(at, "complexity",
			"%s The attributes have depth %d; satisfiability is %s. %s", meaning, deepest.Depth, name, render.WorstCase))
		return
	}
	if s.byDecl[at.Decl].Source != s.root {
		at = NameSite(firstExtended.Decl)
	}
	class := ClassOf(rules)
	meaning, name := render.Class(class)
	if class.Decidable {
		s.findings = append(s.findings, NewFinding(at, "complexity",
			"%s Together the rules have depth %d; satisfiability is %s. %s", meaning, class.Depth, name, render.WorstCase))
	} else {
		s.findings = append(s.findings, NewFinding(at, "complexity", "%s Together the rules are %s.", meaning, name))
	}
}

// IsClassAnAside reports whether the file goes beyond the paper's logic, so that its class gives nothing to act on.
// Before it has such a rule, a type or a log shows that too, unless a freeze makes the order of the attributes matter.
func (s *Snapshot) IsClassAnAside() bool {
	return s.isClassAnAside
}

// isPractical reports whether the root file has a typed attribute or a log, and no freeze.
func (s *Snapshot) isPractical() (isPractical bool) {
	for _, d := range s.root.Syntax.Decls {
		if hasFormula(d.Keyword) && slices.ContainsFunc(d.Tokens, func(t syntax.Token) bool { return t.Kind == syntax.Freeze }) {
			return false
		}
		isPractical = isPractical || d.Type.Text != "" || d.Keyword == syntax.Trace && d.Path.End > 0
	}
	return isPractical
}

// ClassOf infers the class of well-formed formulas that stand together, and go beyond the paper's logic.
func ClassOf(entries []*Entry) logic.Class {
	shapes := make([]*fragment.Shape, len(entries))
	for i, e := range entries {
		shapes[i] = e.Definition.Shape()
	}
	class, outside := fragment.Classify(shapes...)
	if outside != nil {
		class.Because = Because(outside)
	}
	return class
}

// Because says which part leaves the paper's fragment.
func Because(outside *fragment.Outside) string {
	if outside.Part == nil {
		return outside.Reason
	}
	return render.Code(render.Excerpt(outside.Part)) + " " + outside.Reason
}
