package static

import (
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

const maxAttributes = 2000

// hierarchy is the attribute order with its diagnostics. It is kept while no attribute changes.
type hierarchy struct {
	order    *logic.Order
	decls    []*syntax.Decl // of order.Attributes, and of the first one past the limit
	index    map[string]int
	unsound  map[string]bool
	findings []Finding
}

func (s *Snapshot) orderAttributes(previous *hierarchy) {
	h := &hierarchy{index: map[string]int{}, unsound: map[string]bool{}}
	for i := range s.entries {
		if e := &s.entries[i]; e.Keyword == syntax.Attribute && s.symbols[e.Name.Text].Entry == e {
			if h.unsound[e.Name.Text] = e.Fault != nil || len(h.decls) >= maxAttributes; len(h.decls) <= maxAttributes {
				h.index[e.Name.Text], h.decls = len(h.decls), append(h.decls, e.Decl)
			}
		}
	}
	attributes := make([]logic.Attribute, min(len(h.decls), maxAttributes))
	for i, d := range h.decls[:len(attributes)] {
		attributes[i].Name = d.Name.Text
		for _, name := range d.List {
			index, isAttribute := h.index[name.Text]
			if _, visible := s.lookup(s.byDecl[d].Source, name.Text); visible && isAttribute && index < maxAttributes {
				attributes[i].DependsOn = append(attributes[i].DependsOn, name.Text)
			} else {
				h.unsound[d.Name.Text] = true
			}
		}
	}
	if previous != nil && slices.Equal(previous.decls, h.decls) && slices.EqualFunc(previous.order.Attributes, attributes,
		func(a, b logic.Attribute) bool { return slices.Equal(a.DependsOn, b.DependsOn) }) {
		h.order, h.findings = previous.order, previous.findings
	} else {
		h.order = logic.NewOrder(attributes...)
		h.examine()
	}
	for _, level := range h.order.Levels {
		isUnsound := func(name string) bool { return h.unsound[name] }
		if slices.ContainsFunc(level.Members, isUnsound) || slices.ContainsFunc(level.Parents, func(p *logic.Level) bool { return isUnsound(p.Members[0]) }) {
			for _, member := range level.Members {
				h.unsound[member] = true
			}
		}
	}
	s.hierarchy, s.vocabulary = h, logic.NewVocabulary(s.vocabulary.Events, s.vocabulary.Flags, h.order)
}

func (h *hierarchy) decl(attribute string) *syntax.Decl { return h.decls[h.index[attribute]] }

func (h *hierarchy) examine() {
	if len(h.decls) > maxAttributes {
		h.findings = append(h.findings, NewFinding(NameSite(h.decls[maxAttributes]), "limit", "There are more than %d attributes, which is the limit.", maxAttributes))
	}
	var deepest *logic.Level
	for _, level := range h.order.Levels {
		if len(level.Parents) > 1 {
			h.reportFork(level)
		}
		if len(level.Members) > 1 {
			h.reportCycle(level)
		}
		h.reportRedundancy(level)
		if deepest == nil || level.Depth > deepest.Depth {
			deepest = level
		}
	}
	if deepest != nil {
		name, meaning := render.Class(h.order.Class())
		h.findings = append(h.findings, NewFinding(NameSite(h.decl(deepest.Members[0])), "complexity",
			"The attributes have depth %d; satisfiability is %s. %s %s", deepest.Depth, name, meaning, render.WorstCase))
	}
}

// dependency is one name after `depends on`.
type dependency struct {
	decl *syntax.Decl
	name syntax.Name
}

func (d dependency) site() Site { return Site{d.decl, d.name.Span} }

func (d dependency) drop(s *Snapshot) []syntax.Edit {
	const depends = 2
	if d.decl.Fault != nil {
		return nil
	}
	return s.deleteItem(d.decl, d.name.Span, depends)
}

func (d dependency) dropFix(s *Snapshot) Fix {
	return Fix{Title: fmt.Sprintf("Drop the dependency of %s on %s", syntax.Quote(d.decl.Name.Text), syntax.Quote(d.name.Text)), Edits: d.drop(s), showsDepth: true}
}

// dependencies returns those written on the members of one level that lead to another.
func (h *hierarchy) dependencies(from, to *logic.Level) (found []dependency) {
	for _, member := range from.Members {
		for _, name := range h.decl(member).List {
			if level := h.order.Level(name.Text); level != nil && (to == nil || level == to) {
				found = append(found, dependency{h.decl(member), name})
			}
		}
	}
	return found
}

func (s *Snapshot) addDependency(attribute, on string) []syntax.Edit {
	switch d := s.hierarchy.decl(attribute); {
	case d.Fault != nil:
		return nil
	case len(d.List) == 0:
		return s.insert(d, d.End, " depends on "+syntax.Quote(on))
	default:
		return s.insert(d, d.End, ", "+syntax.Quote(on))
	}
}

func (h *hierarchy) reportFork(level *logic.Level) {
	var forks []dependency
	var names []string
	for _, parent := range level.Parents {
		forks = append(forks, h.dependencies(level, parent)[0])
		names = append(names, forks[len(forks)-1].name.Text)
	}
	d := forks[len(forks)-1].decl
	f := NewFinding(NameSite(d), "non-tree-order",
		"%s depends on %s, which do not depend on each other. The attributes then form no tree, and satisfiability is undecidable. "+
			"Drop a dependency, or make one of them depend on the other.", render.Code(d.Name.Text), render.List(names))
	for _, name := range names[:min(len(names), 8)] {
		f = f.Noting(NameSite(h.decl(name)), "%s is declared here.", render.Code(name))
	}
	h.findings = append(h.findings, f.FixedBy(func(s *Snapshot) []Fix {
		if len(forks) == 2 {
			return []Fix{forks[0].dropFix(s), forks[1].dropFix(s), s.chain(forks[0], forks[1]), s.chain(forks[1], forks[0])}
		}
		backwards := slices.Clone(forks)
		slices.Reverse(backwards)
		return []Fix{s.chain(forks...), s.chain(backwards...)}
	}))
}

// chain makes each of the attributes that some dependencies name depend on the one before.
func (s *Snapshot) chain(forks ...dependency) Fix {
	var parts [][]syntax.Edit
	var names []string
	for i, fork := range forks {
		if names = append(names, fork.name.Text); i == 0 {
			continue
		}
		upper, lower := s.hierarchy.order.Level(fork.name.Text), forks[i-1].name.Text
		// A dependency that the new one implies is replaced, and not left over as redundant.
		if old := s.hierarchy.dependencies(upper, nil); len(old) == 1 && s.hierarchy.order.Below(old[0].name.Text, lower) {
			parts = append(parts, s.Replace(old[0].site(), syntax.Quote(lower)))
		} else {
			parts = append(parts, s.addDependency(fork.name.Text, lower))
		}
	}
	if len(forks) > 2 {
		return Fix{Title: "Order them as " + render.Names(names, " < "), Edits: together(parts...), showsDepth: true}
	}
	return Fix{Title: fmt.Sprintf("Make %s depend on %s", syntax.Quote(names[1]), syntax.Quote(names[0])), Edits: together(parts[0], forks[0].drop(s)), showsDepth: true}
}

func (h *hierarchy) reportCycle(level *logic.Level) {
	f := NewFinding(NameSite(h.decl(level.Members[0])), "dependency-cycle",
		"%s depend on each other, so they are stored together and compared unordered: swapping their values still matches.", render.List(level.Members))
	for _, member := range level.Members[1:min(len(level.Members), 8)] {
		f = f.Noting(NameSite(h.decl(member)), "%s is part of the cycle.", render.Code(member))
	}
	h.findings = append(h.findings, f.FixedBy(func(s *Snapshot) (fixes []Fix) {
		edges := h.dependencies(level, level)
		for _, edge := range edges[:min(len(edges), 8)] {
			fixes = append(fixes, edge.dropFix(s))
		}
		return fixes
	}))
}

func (h *hierarchy) reportRedundancy(level *logic.Level) {
	type edge struct {
		from *syntax.Decl
		to   string
	}
	written, reached := map[edge]bool{}, map[*logic.Level]bool{}
	for _, d := range h.dependencies(level, nil) {
		to, why := h.order.Level(d.name.Text), ""
		switch {
		case d.name.Text == d.decl.Name.Text:
			why = "every attribute includes itself"
		case written[edge{d.decl, d.name.Text}]:
			why = "it is listed twice"
		case to == level:
		case reached[to]:
			why = "a dependency through the same cycle implies it"
		case !slices.Contains(level.Parents, to):
			via := level.Parents[slices.IndexFunc(level.Parents, func(p *logic.Level) bool { return p.Includes(to) })]
			why = render.Code(via.Members[0]) + " already depends on it"
		}
		written[edge{d.decl, d.name.Text}], reached[to] = true, true
		if why != "" && len(h.findings) < mostFindings {
			h.findings = append(h.findings, NewFinding(d.site(), "redundant-dependency", "The dependency on %s adds nothing: %s.", render.Code(d.name.Text), why).
				FixedBy(func(s *Snapshot) []Fix { return []Fix{{Title: "Remove the dependency", Edits: d.drop(s)}} }))
		}
	}
}
