package static

import (
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// dependency is one name after `depends on`.
type dependency struct {
	decl *syntax.Decl
	name syntax.Name
	of   string // the attribute that has it
}

func (d dependency) site() Site { return Site{d.decl, d.name.Span} }

func (d dependency) drop(s *Snapshot) []syntax.Edit {
	// The attributes of one declaration share its dependencies.
	if d.decl.Fault != nil || len(d.decl.Names) > 1 {
		return nil
	}
	depends := d.decl.TokenIndex(max(d.decl.Name.End, d.decl.Type.End))
	return s.deleteItem(d.decl, d.name.Span, depends)
}

func (d dependency) dropFix(s *Snapshot) Fix {
	return Fix{
		Title:      fmt.Sprintf("Drop the dependency of %s on %s", syntax.Quote(d.of), syntax.Quote(d.name.Text)),
		Edits:      d.drop(s),
		showsDepth: true,
	}
}

// dependencies returns those written on the members of one level that lead to another.
func (h *hierarchy) dependencies(from, to *logic.Level) (found []dependency) {
	for _, member := range from.Members {
		for _, name := range h.decl(member).List {
			if level := h.order.Level(name.Text); level != nil && (to == nil || level == to) {
				found = append(found, dependency{h.decl(member), name, member})
			}
		}
	}
	return found
}

func (s *Snapshot) addDependency(attribute, on string) []syntax.Edit {
	return s.addDependencies(s.hierarchy.decl(attribute), map[string]string{attribute: on})
}

// addDependencies gives some attributes of one declaration a further dependency each.
func (s *Snapshot) addDependencies(d *syntax.Decl, on map[string]string) []syntax.Edit {
	if d.Fault != nil {
		return nil
	}
	var parts [][]syntax.Edit
	leaving := slices.DeleteFunc(slices.Clone(d.Names), func(name syntax.Name) bool { return on[name.Text] == "" })
	if len(leaving) == len(d.Names) {
		lead := ", "
		if len(d.List) == 0 {
			lead = " depends on "
		}
		parts, leaving = append(parts, s.insert(d, d.End, lead+syntax.Quote(on[leaving[0].Text]))), leaving[1:]
	}
	for _, name := range leaving {
		parts = append(parts, s.deleteName(d, name, leaving), s.redeclare(name.Text, d.Type.Text, append(Texts(d.List), on[name.Text])))
	}
	return together(parts...)
}

// deleteName takes one of several attributes that leave a declaration out of it, with a comma that none of the others takes.
func (s *Snapshot) deleteName(d *syntax.Decl, name syntax.Name, leaving []syntax.Name) []syntax.Edit {
	stays := func(other syntax.Name) bool { return !slices.Contains(leaving, other) }
	if slices.ContainsFunc(d.Names[slices.Index(d.Names, name):], stays) {
		return s.deleteItem(d, name.Span, 0)
	}
	return s.deleteSpan(d, syntax.Span{Start: d.Tokens[d.TokenIndex(name.Start)-1].Start, End: name.End})
}

func (s *Snapshot) retype(attribute, to string) []syntax.Edit {
	switch d := s.hierarchy.decl(attribute); {
	case d.Fault != nil:
		return nil
	case len(d.Names) > 1:
		return together(s.deleteItem(d, s.hierarchy.site(attribute).Span, 0), s.redeclare(attribute, to, Texts(d.List)))
	case d.Type.End > 0:
		return s.Replace(Site{d, d.Type.Span}, to)
	default:
		return s.insert(d, d.Name.End, ": "+to)
	}
}

// redeclare gives an attribute that leaves a declaration of several one of its own.
func (s *Snapshot) redeclare(attribute, typeName string, dependencies []string) []syntax.Edit {
	at, text := s.hierarchy.site(attribute), "attribute "+syntax.Quote(attribute)
	if typeName != "" {
		text += ": " + typeName
	}
	if len(dependencies) > 0 {
		text += " depends on " + render.Names(dependencies, ", ")
	}
	return s.InsertAfter(at.Decl, text)
}

// mostListed notes or fixes are as many as a person reads.
const mostListed = 8

func (h *hierarchy) reportFork(level *logic.Level) {
	var forks []dependency
	var names []string
	for _, parent := range level.Parents {
		forks = append(forks, h.dependencies(level, parent)[0])
		names = append(names, forks[len(forks)-1].name.Text)
	}
	attribute := forks[len(forks)-1].of
	f := NewFinding(h.site(attribute), "non-tree-order",
		"%s depends on %s, which do not depend on each other. The attributes then form no tree, and satisfiability is undecidable. "+
			"Drop a dependency, or make one of them depend on the other.", render.Code(attribute), render.List(names))
	for _, name := range names[:min(len(names), mostListed)] {
		f = f.Noting(h.site(name), "%s is declared here.", render.Code(name))
	}
	h.findings = append(h.findings, f.FixedBy(func(s *Snapshot) []Fix {
		return markRanked(s.forkFixes(forks))
	}))
}

// forkFixes lists those first that keep every attribute.
func (s *Snapshot) forkFixes(forks []dependency) []Fix {
	if len(forks) == 2 {
		return []Fix{s.chain(forks[0], forks[1]), s.chain(forks[1], forks[0]), forks[0].dropFix(s), forks[1].dropFix(s)}
	}
	backwards := slices.Clone(forks)
	slices.Reverse(backwards)
	fixes := []Fix{s.chain(forks...), s.chain(backwards...)}
	// Only the lowest of a chain is still compared on its own, so each that a rule checks gets a turn there.
	checks := s.checks()
	for i := 1; i < len(forks)-1; i++ {
		if slices.ContainsFunc(checks, func(c checkUnder) bool { return c.checked == forks[i].name.Text }) {
			fixes = append(fixes, s.chain(slices.Concat(forks[i:i+1], forks[:i], forks[i+1:])...))
		}
	}
	return fixes
}

func markRanked(fixes []Fix) []Fix {
	for i := range fixes {
		fixes[i].isRanked = true
	}
	return fixes
}

// chain makes each of the attributes that some dependencies name depend on the one before.
func (s *Snapshot) chain(forks ...dependency) Fix {
	var parts [][]syntax.Edit
	var decls []*syntax.Decl
	names, added := []string{forks[0].name.Text}, map[string]string{}
	for _, fork := range forks[1:] {
		upper, lower := fork.name.Text, names[len(names)-1]
		names = append(names, upper)
		// A dependency that the new one implies is replaced, and not left over as redundant.
		old := s.hierarchy.dependencies(s.hierarchy.order.Level(upper), nil)
		if len(old) == 1 && len(old[0].decl.Names) == 1 && s.hierarchy.order.Below(old[0].name.Text, lower) {
			parts = append(parts, s.Replace(old[0].site(), syntax.Quote(lower)))
			continue
		}
		added[upper] = lower
		if d := s.hierarchy.decl(upper); !slices.Contains(decls, d) {
			decls = append(decls, d)
		}
	}
	for _, d := range decls {
		parts = append(parts, s.addDependencies(d, added))
	}
	if len(forks) > 2 {
		return Fix{Title: "Order them as " + render.Names(names, " < "), Edits: together(parts...), showsDepth: true}
	}
	return Fix{
		Title:      fmt.Sprintf("Make %s depend on %s", syntax.Quote(names[1]), syntax.Quote(names[0])),
		Edits:      together(parts[0], forks[0].drop(s)),
		showsDepth: true,
	}
}

func (h *hierarchy) reportCycle(level *logic.Level) {
	f := NewFinding(h.site(level.Members[0]), "dependency-cycle",
		"%s depend on each other, so they are stored together and compared unordered: swapping their values still matches.",
		render.List(level.Members))
	for _, member := range level.Members[1:min(len(level.Members), mostListed)] {
		f = f.Noting(h.site(member), "%s is part of the cycle.", render.Code(member))
	}
	h.findings = append(h.findings, f.FixedBy(func(s *Snapshot) (fixes []Fix) {
		edges := h.dependencies(level, level)
		for _, edge := range edges[:min(len(edges), mostListed)] {
			fixes = append(fixes, edge.dropFix(s))
		}
		return markRanked(fixes)
	}))
}

func (h *hierarchy) reportRedundancy(level *logic.Level) {
	type edge struct {
		from, to string
	}
	written, reached := map[edge]bool{}, map[*logic.Level]bool{}
	for _, d := range h.dependencies(level, nil) {
		to, why := h.order.Level(d.name.Text), ""
		switch {
		case d.name.Text == d.of:
			why = "every attribute includes itself"
		case written[edge{d.of, d.name.Text}]:
			why = "it is listed twice"
		case to == level:
		case reached[to]:
			why = "a dependency through the same cycle implies it"
		case !slices.Contains(level.Parents, to):
			via := level.Parents[slices.IndexFunc(level.Parents, func(p *logic.Level) bool { return p.Includes(to) })]
			why = render.Code(via.Members[0]) + " already depends on it"
		}
		written[edge{d.of, d.name.Text}], reached[to] = true, true
		if why != "" && len(h.findings) < mostFindings {
			h.findings = append(
				h.findings,
				NewFinding(d.site(), "redundant-dependency", "The dependency on %s adds nothing: %s.", render.Code(d.name.Text), why).
					FixedBy(func(s *Snapshot) []Fix { return []Fix{{Title: "Remove the dependency", Edits: d.drop(s)}} }),
			)
		}
	}
}
