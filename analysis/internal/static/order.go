package static

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// maxAttributes keeps a keystroke quick, as the order takes quadratic time.
const maxAttributes = 2000

// hierarchy is the attribute order with its diagnostics. It is kept while no attribute changes.
type hierarchy struct {
	order    *logic.Order
	decls    []*syntax.Decl // of order.Attributes, and of the first one past the limit
	names    []syntax.Name  // likewise
	index    map[string]int
	unsound  map[string]bool
	findings []Finding
}

func (s *Snapshot) orderAttributes(previous *hierarchy) {
	h := &hierarchy{index: map[string]int{}, unsound: map[string]bool{}}
	for i := range s.entries {
		if e := &s.entries[i]; e.Keyword == syntax.Attribute {
			s.collectAttributes(h, e)
		}
	}
	attributes := make([]logic.Attribute, min(len(h.decls), maxAttributes))
	for i, d := range h.decls[:len(attributes)] {
		attributes[i] = logic.Attribute{Name: h.names[i].Text, Type: s.typeOf(h, i, attributes[:i])}
		for _, name := range d.List {
			index, isAttribute := h.index[name.Text]
			if _, visible := s.lookup(s.byDecl[d].Source, name.Text); visible && isAttribute && index < maxAttributes {
				attributes[i].DependsOn = append(attributes[i].DependsOn, name.Text)
			} else {
				h.unsound[attributes[i].Name] = true
			}
		}
	}
	if previous != nil && slices.Equal(previous.decls, h.decls) && slices.Equal(previous.names, h.names) &&
		slices.EqualFunc(previous.order.Attributes, attributes,
			func(a, b logic.Attribute) bool { return slices.Equal(a.DependsOn, b.DependsOn) }) {
		h.order, h.findings = previous.order, previous.findings
	} else {
		h.order = logic.NewOrder(attributes...)
		h.examine()
	}
	for _, level := range h.order.Levels {
		isUnsound := func(name string) bool { return h.unsound[name] }
		if slices.ContainsFunc(level.Members, isUnsound) ||
			slices.ContainsFunc(level.Parents, func(p *logic.Level) bool { return isUnsound(p.Members[0]) }) {
			for _, member := range level.Members {
				h.unsound[member] = true
			}
		}
	}
	s.hierarchy, s.vocabulary = h, logic.NewVocabulary(s.vocabulary.Events, s.vocabulary.Flags, h.order)
}

func (s *Snapshot) collectAttributes(h *hierarchy, e *Entry) {
	for _, name := range e.Names {
		if s.symbols[name.Text] != (symbol{e, name.Span}) {
			continue
		}
		h.unsound[name.Text] = e.Fault != nil || len(h.decls) >= maxAttributes
		if len(h.decls) <= maxAttributes {
			h.index[name.Text] = len(h.decls)
			h.decls, h.names = append(h.decls, e.Decl), append(h.names, name)
		}
	}
}

func (s *Snapshot) typeOf(h *hierarchy, index int, earlier []logic.Attribute) logic.Type {
	declared := logic.Type(max(0, slices.Index(logic.TypeNames, h.decls[index].Type.Text)))
	if declared != logic.ClockType {
		return declared
	}
	first := slices.IndexFunc(earlier, func(a logic.Attribute) bool { return a.Type == logic.ClockType })
	if first < 0 {
		return declared
	}
	name := h.names[index].Text
	s.findings = append(s.findings, NewFinding(h.site(name), "type",
		"There is already a clock, %s, and an event has only one time of its own. Declare other times as `time`.",
		render.Code(earlier[first].Name)).
		Noting(h.site(earlier[first].Name), "The clock is declared here.").
		FixedBy(func(s *Snapshot) []Fix {
			return []Fix{{Title: "Declare " + syntax.Quote(name) + " as a time", Edits: s.retype(name, "time")}}
		}))
	return logic.TimeType
}

func (h *hierarchy) site(attribute string) Site {
	return Site{h.decl(attribute), h.names[h.index[attribute]].Span}
}

func (h *hierarchy) decl(attribute string) *syntax.Decl { return h.decls[h.index[attribute]] }

func (h *hierarchy) examine() {
	if len(h.decls) > maxAttributes {
		h.findings = append(h.findings,
			NewFinding(h.site(h.names[maxAttributes].Text), "limit", "There are more than %d attributes, which is the limit.", maxAttributes))
	}
	for _, level := range h.order.Levels {
		if len(level.Parents) > 1 {
			h.reportFork(level)
		}
		if len(level.Members) > 1 {
			h.reportCycle(level)
		}
		h.reportRedundancy(level)
	}
}
