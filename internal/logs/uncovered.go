package logs

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sort"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/monitor"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// A proof is about the traces that keep the assumptions and have every value. These say when a log is none of those.

// CheckInline returns why the proofs of some asserts do not cover an inline trace that breaks one of them.
func (s *Specification) CheckInline(ctx context.Context, trace logic.Trace, proved []Rule) (doubts []Doubt) {
	log := eventlog.Inline(s.Vocabulary.Order, trace)
	assumptions := s.Assumptions()
	reports, _ := audit.Check(ctx, log, formulasOf(assumptions), nil)
	verdicts := make([]Verdict, len(reports))
	for i, report := range reports {
		verdicts[i] = Verdict{assumptions[i], report}
	}
	return append(s.missingValues(ctx, log, proved, nil), brokenAssumptions(log, verdicts)...)
}

// BrokenAssumption is the kind of the doubt about a trace that breaks an assumption.
const BrokenAssumption = "broken-assumption"

func brokenAssumptions(log *eventlog.Log, verdicts []Verdict) (doubts []Doubt) {
	for _, verdict := range verdicts {
		if len(verdict.Violations) == 0 {
			continue
		}
		first := int(verdict.Violations[0].Position)
		message := fmt.Sprintf("The assumption %s is broken, so no proof covers this trace: %s. Mend the trace, or the assumption.",
			render.Code(verdict.Name), verdict.Tally(log))
		doubts = append(doubts, Doubt{Doubt: audit.Doubt{Kind: BrokenAssumption, Message: message, Line: log.Line(first), File: log.File(first)}})
	}
	return doubts
}

// Tally words how many violations there are, and where the first one is.
func (v Verdict) Tally(log *eventlog.Log) string {
	first := v.Violations[0]
	tally := prose.Count(len(v.Violations), "violation") + ", the first at " + log.Place(int(first.Position))
	if len(log.Cases) > 0 {
		tally += ", in case " + render.Value(log.Cases[first.Case].Name)
	}
	return tally
}

// SensitiveAsserts returns the asserts that a missing value might make false although they are proved. A missing
// text is just a new one, except to `distinct` and to patterns.
func (s *Specification) SensitiveAsserts() []Rule {
	asserts := slices.DeleteFunc(slices.Clone(s.Asserts), func(rule Rule) bool { return rule.Formula == nil })
	hasNumbers := slices.ContainsFunc(s.Vocabulary.Order.Attributes, func(a logic.Attribute) bool {
		return a.Type == logic.NumberType || a.Type == logic.TimeType
	})
	isSensitive := func(rule Rule) bool { return len(s.SensitiveAttributes(rule.Formula)) > 0 }
	if hasNumbers || slices.ContainsFunc(asserts, isSensitive) {
		return asserts
	}
	return nil
}

// SensitiveAttributes returns those whose missing values are no ordinary ones to some formulas and the assumptions.
func (s *Specification) SensitiveAttributes(formulas ...*logic.Formula) []string {
	order, all := s.Vocabulary.Order, logic.And(append(formulasOf(s.Assumptions()), formulas...)...)
	found := logic.NamesRead(order, all)
	maps.DeleteFunc(found, func(name string, _ bool) bool {
		return order.Type(name) != logic.NumberType && order.Type(name) != logic.TimeType
	})
	logic.Visit(all, func(f *logic.Formula) bool {
		if f.Op == logic.OpDistinct && f.Name != order.Clock {
			found[f.Name] = true
		}
		if f.Op.TakesPattern() && f.Args[0].IsRead() {
			found[f.Args[0].Name] = true
		}
		return f.Wide
	})
	for _, covered := range logic.TestedByHas(order, all) {
		delete(found, covered)
	}
	return slices.Sorted(maps.Keys(found))
}

// missingValues finds the asserts that a log breaks while it keeps the assumptions, and would not break with all its values.
func (s *Specification) missingValues(ctx context.Context, log *eventlog.Log, asserts []Rule, mayBeProved func(string) bool) (doubts []Doubt) {
	for _, assert := range asserts {
		attributes := slices.DeleteFunc(s.SensitiveAttributes(assert.Formula), func(name string) bool { return len(log.Gaps(name, 1)) == 0 })
		if len(attributes) == 0 {
			continue
		}
		search, cancel := newGapSearch(ctx, formulasOf(s.Assumptions()), assert.Formula)
		table, positions := search.counterexample(log)
		if table != nil && (assert.Imported || mayBeProved == nil || mayBeProved(assert.Name)) {
			doubts = append(doubts, search.blame(log, table, positions, attributes, assert)...)
		}
		if ctx.Err() == nil && search.ctx.Err() != nil {
			log.Notes = append(log.Notes, "It is not known whether missing values break "+render.Code(assert.Name)+", which is slow to check.")
		}
		cancel()
	}
	return doubts
}

// gapSearch looks for the missing value that lets a trace escape a proof. It gives up where that is slow.
type gapSearch struct {
	ctx      context.Context
	compiler *monitor.Compiler
	// escape is what such a trace satisfies. The broken conclusion comes first, as most traces end the search there.
	escape []*logic.Formula
}

func newGapSearch(ctx context.Context, assumptions []*logic.Formula, assert *logic.Formula) (*gapSearch, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	premises := slices.Clone(assumptions)
	for ; assert.Op == logic.OpImplies; assert = assert.Args[1] {
		premises = append(premises, assert.Args[0])
	}
	compiler := &monitor.Compiler{OnSlow: func(*logic.Formula) { cancel() }}
	return &gapSearch{ctx, compiler, append([]*logic.Formula{logic.Not(assert)}, premises...)}, cancel
}

func (g *gapSearch) escapes(table *tabular.Table) bool {
	m := g.compiler.Monitor(g.ctx, table)
	return !slices.ContainsFunc(g.escape, func(f *logic.Formula) bool {
		truth, err := m.Truth(f)
		return err != nil || !truth.At(0)
	})
}

// counterexample returns the first trace of a log that escapes, or nil, with its positions if the log has cases.
func (g *gapSearch) counterexample(log *eventlog.Log) (*tabular.Table, []int) {
	if len(log.Cases) == 0 && g.escapes(&log.Table) {
		return &log.Table, nil
	}
	for _, c := range log.Cases {
		if table := log.Select(c.Positions); g.escapes(table) {
			return table, c.Positions
		}
	}
	return nil, nil
}

// blame fills in missing values, from the last, until the trace no longer escapes, and names the one that did it.
func (g *gapSearch) blame(log *eventlog.Log, table *tabular.Table, positions []int, attributes []string, assert Rule) []Doubt {
	for _, attribute := range attributes {
		gaps := table.Gaps(attribute, table.Len())
		if filled := table.Filled(attribute, gaps); g.escapes(filled) {
			table = filled
			continue
		}
		first := sort.Search(len(gaps)-1, func(i int) bool { return g.escapes(table.Filled(attribute, gaps[i+1:])) })
		if g.ctx.Err() != nil {
			return nil
		}
		position := gaps[first]
		if positions != nil {
			position = positions[position]
		}
		breach := "the assert " + render.Code(assert.Name) + ", though that is proved: a proof"
		if assert.Imported {
			// Only its own file tries to prove it.
			breach = "the imported assert " + render.Code(assert.Name) + ". A proof of that"
		}
		message := fmt.Sprintf("This trace breaks %s takes every value as given, "+
			"and the %s has no value for %s. Fill it in, or let the rules say what holds without it.",
			breach, audit.ForLog(log).Event(position), render.Code(attribute))
		doubt := audit.Doubt{Kind: "missing-value", Message: message, Line: log.Line(position), File: log.File(position)}
		return []Doubt{{doubt, assert.Name, attribute}}
	}
	return nil
}
