// Package audit checks a trace against a rule, and says where and why it fails.
package audit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/monitor"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// explained is how many breaches, and how many open obligations, get a Failure.
const explained = 100

// Report is the result for one rule. It holds if there are no violations.
type Report struct {
	Violations []Violation // in log order
	Breaches   int
	Triggers   []Firing
	Doubts     []Doubt
}

// Idle reports whether the rule has triggers and none of them fired.
func (r Report) Idle() bool {
	return len(r.Triggers) > 0 && !slices.ContainsFunc(r.Triggers, func(f Firing) bool { return f.Count > 0 })
}

// Violation is a position at which φ fails for a conjunct G φ, or the first position for another conjunct.
type Violation struct {
	Position int32
	Case     int32 // an index into the log's cases, if it is split
	Open     bool  // an obligation that was still open at the end, not a breach
	// Failure has positions of the whole log. Its Certain is meaningless if the obligation is open.
	Failure *monitor.Failure
}

// Firing says how often a trigger fired.
type Firing struct {
	logic.Trigger
	Count   int  // of the positions at which it did
	AtLeast bool // counting them all would take too long
}

// Times words the count.
func (f Firing) Times() string {
	if f.AtLeast {
		return "at least " + prose.Count(f.Count, "time")
	}
	return prose.Count(f.Count, "time")
}

// Check evaluates rules on a log, or on each of its cases. OnSlow, if given, hears of a part that no index serves.
func Check(ctx context.Context, source *eventlog.Log, rules []*logic.Formula, onSlow func(part *logic.Formula)) ([]Report, error) {
	return check(ctx, source, rules, onSlow, true)
}

func check(ctx context.Context, source *eventlog.Log, rules []*logic.Formula, onSlow func(*logic.Formula), explains bool) ([]Report, error) {
	log, cases := &source.Table, source.Cases
	audits := make([]audit, len(rules))
	for i, rule := range rules {
		audits[i] = newAudit(rule)
	}
	compiler := &monitor.Compiler{OnSlow: onSlow}
	monitorOf := func(index int32) (*monitor.Monitor, []int) {
		return compiler.Monitor(ctx, log.Select(cases[index].Positions)), cases[index].Positions
	}
	if len(cases) == 0 {
		whole := compiler.Monitor(ctx, log)
		prepare(whole, rules, audits)
		monitorOf = func(int32) (*monitor.Monitor, []int) { return whole, nil }
	}
	failures := make([]error, len(audits))
	for index := range int32(max(1, len(cases))) {
		m, positions := monitorOf(index)
		m.InParallel(len(audits), func(i int) { failures[i] = audits[i].scan(m, index, positions) })
		if err := cmp.Or(failures...); err != nil {
			return nil, err
		}
	}
	reports, doubter := make([]Report, len(rules)), newDoubter(ctx, source)
	for i := range audits {
		a := &audits[i]
		if len(cases) > 1 {
			slices.SortFunc(a.Violations, func(a, b Violation) int { return cmp.Compare(a.Position, b.Position) })
		}
		if explains {
			a.explain(log.Order, monitorOf)
		}
		a.Doubts = doubter.doubts(rules[i], a.Report)
		reports[i] = a.Report
	}
	return reports, ctx.Err()
}

// prepare does the costly parts of a long log side by side. The monitor remembers their results.
func prepare(m *monitor.Monitor, rules []*logic.Formula, audits []audit) {
	formulas := slices.Clone(rules)
	jobs := []func(){func() { m.Prepare(formulas...) }}
	for _, a := range audits {
		for _, firing := range a.Triggers {
			if monitor.FansOut(firing.Trigger) {
				jobs = append(jobs, func() { _, _, _ = m.Firings(firing.Trigger) })
			} else {
				formulas = append(formulas, firing.Where)
			}
		}
	}
	m.InParallel(len(jobs), func(job int) { jobs[job]() })
}

// Slowness says which part of a rule makes a check slow.
func Slowness(part *logic.Formula) string {
	return "This is slow, because " + render.Code(render.Excerpt(part)) + " is tried event by event. " + restatement(part)
}

// audit splits a rule into what must hold at every position, and what must at the first.
type audit struct {
	Report
	everywhere, first *logic.Formula
}

func newAudit(rule *logic.Formula) audit {
	a := withoutTriggers(rule)
	for _, trigger := range logic.Triggers(rule) {
		a.Triggers = append(a.Triggers, Firing{Trigger: trigger})
	}
	return a
}

func withoutTriggers(rule *logic.Formula) (a audit) {
	a.first, a.everywhere = logic.Demands(rule)
	return a
}

func (a *audit) required(position int) *logic.Formula {
	if position == 0 {
		return a.first
	}
	return a.everywhere
}

func (a *audit) scan(m *monitor.Monitor, index int32, positions []int) error {
	length := m.Len()
	for i := range a.Triggers {
		firing := &a.Triggers[i]
		count, exact, err := m.Firings(firing.Trigger)
		if err != nil {
			return err
		}
		firing.Count += count
		firing.AtLeast = firing.AtLeast || !exact
	}
	for _, span := range [][2]int{{0, 1}, {1, length}} {
		truth, err := m.Truth(a.required(span[0]))
		var possible tabular.Bits
		for i := span[0]; i < span[1] && err == nil; i++ {
			if i%64 == 0 && truth[i/64] == math.MaxUint64 {
				i += 63
			}
			if truth.At(i) {
				continue
			}
			if possible == nil {
				possible, err = m.Possible(a.required(i))
				a.Violations = slices.Grow(a.Violations, span[1]-truth.Count(span[1]))
			}
			a.Violations = append(a.Violations, Violation{Position: int32(inLog(positions, i)), Case: index, Open: possible.At(i)})
			if !possible.At(i) {
				a.Breaches++
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
