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
	switch d := s.hierarchy.decl(attribute); {
	case d.Fault != nil:
		return nil
	case len(d.Names) > 1:
		return s.redeclare(attribute, d.Type.Text, append(Texts(d.List), on))
	case len(d.List) == 0:
		return s.insert(d, d.End, " depends on "+syntax.Quote(on))
	default:
		return s.insert(d, d.End, ", "+syntax.Quote(on))
	}
}

func (s *Snapshot) retype(attribute, to string) []syntax.Edit {
	switch d := s.hierarchy.decl(attribute); {
	case d.Fault != nil:
		return nil
	case len(d.Names) > 1:
		return s.redeclare(attribute, to, Texts(d.List))
	case d.Type.End > 0:
		return s.Replace(Site{d, d.Type.Span}, to)
	default:
		return s.insert(d, d.Name.End, ": "+to)
	}
}

// redeclare takes an attribute out of a declaration of several, and gives it one of its own.
func (s *Snapshot) redeclare(attribute, typeName string, dependencies []string) []syntax.Edit {
	at, text := s.hierarchy.site(attribute), "attribute "+syntax.Quote(attribute)
	if typeName != "" {
		text += ": " + typeName
	}
	if len(dependencies) > 0 {
		text += " depends on " + render.Names(dependencies, ", ")
	}
	return together(s.deleteItem(at.Decl, at.Span, 0), s.InsertAfter(at.Decl, text))
}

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
	for _, name := range names[:min(len(names), 8)] {
		f = f.Noting(h.site(name), "%s is declared here.", render.Code(name))
	}
	h.findings = append(h.findings, f.FixedBy(func(s *Snapshot) []Fix {
		return ranked(s.forkFixes(forks))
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

func ranked(fixes []Fix) []Fix {
	for i := range fixes {
		fixes[i].isRanked = true
	}
	return fixes
}

// chain makes each of the attributes that some dependencies name depend on the one before.
func (s *Snapshot) chain(forks ...dependency) Fix {
	var parts [][]syntax.Edit
	var names []string
	for i, fork := range forks {
		names = append(names, fork.name.Text)
		if i == 0 {
			continue
		}
		upper, lower := s.hierarchy.order.Level(fork.name.Text), forks[i-1].name.Text
		// A dependency that the new one implies is replaced, and not left over as redundant.
		if old := s.hierarchy.dependencies(
			upper,
			nil,
		); len(old) == 1 && len(old[0].decl.Names) == 1 &&
			s.hierarchy.order.Below(old[0].name.Text, lower) {
			parts = append(parts, s.Replace(old[0].site(), syntax.Quote(lower)))
		} else {
			parts = append(parts, s.addDependency(fork.name.Text, lower))
		}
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
	f := NewFinding(
		h.site(level.Members[0]),
		"dependency-cycle",
		"%s depend on each other, so they are stored together and compared unordered: swapping their values still matches.",
		render.List(level.Members),
	)
	for _, member := range level.Members[1:min(len(level.Members), 8)] {
		f = f.Noting(h.site(member), "%s is part of the cycle.", render.Code(member))
	}
	h.findings = append(h.findings, f.FixedBy(func(s *Snapshot) (fixes []Fix) {
		edges := h.dependencies(level, level)
		for _, edge := range edges[:min(len(edges), 8)] {
			fixes = append(fixes, edge.dropFix(s))
		}
		return ranked(fixes)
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
