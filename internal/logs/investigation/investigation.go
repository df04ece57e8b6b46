// Package investigation lays out why a log broke its rules: the violations by rule and case, each with
// the few events that matter. A violation is worked out only when it is asked for, as there can be millions.
package investigation

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/render"
)

// PageSize is how many violations a Page holds.
const PageSize = 20

// timeToExplain bounds the wait for a Page. Under nested waits, one explanation reads the whole log.
const timeToExplain = 2 * time.Second

// Investigation answers questions about one checked log. It is not safe for concurrent use.
type Investigation struct {
	// PathOf, if given, finds one of several files by what the log calls it.
	PathOf func(file string) string

	file  string
	log   *eventlog.Log
	rules []*inquiry
	ids   *index

	warnings []string
}

// inquiry is what has been worked out about one rule.
type inquiry struct {
	logs.Verdict
	inspector *audit.Inspector
	sorted    []audit.Violation // by case
	perCase   map[int32]int
	shape     shape
}

// New prepares an investigation, which works until ctx ends. File is what the log is called, which for several files is only a title.
func New(ctx context.Context, file string, result *logs.Result) *Investigation {
	result.ShareDoubts()
	log := result.Log
	inv := &Investigation{file: file, log: log, ids: newIndex(log)}
	for _, doubt := range result.Doubts {
		inv.Warn(doubt.Message)
	}
	for _, rule := range result.Verdicts {
		q := &inquiry{Verdict: rule, inspector: audit.NewInspector(ctx, log, rule.Formula), perCase: map[int32]int{}}
		q.shape = shapeOf(log, rule.Formula)
		q.sorted = rule.Violations
		if len(log.Cases) > 1 {
			q.sorted = slices.Clone(q.sorted)
			slices.SortStableFunc(q.sorted, func(a, b audit.Violation) int { return cmp.Compare(a.Case, b.Case) })
		}
		for _, v := range q.sorted {
			q.perCase[v.Case]++
		}
		inv.rules = append(inv.rules, q)
	}
	return inv
}

// Warn puts above the verdicts why they are not the whole story.
func (inv *Investigation) Warn(text string) { inv.warnings = append(inv.warnings, text) }

// placeOf returns where an event is written.
func (inv *Investigation) placeOf(position int) Place {
	return inv.place(inv.log.File(position), inv.log.Line(position))
}

// place takes the empty file for the only one.
func (inv *Investigation) place(file string, line int) Place {
	if file == "" {
		return Place{inv.file, line, fmt.Sprint(line)}
	}
	place := Place{file, line, fmt.Sprint(shown(file), ":", line)}
	if inv.PathOf != nil {
		place.File = inv.PathOf(file)
	}
	return place
}

// placeOfDoubt returns where a doubt first shows, or nil.
func (inv *Investigation) placeOfDoubt(doubt audit.Doubt) *Place {
	if doubt.Line == 0 {
		return nil
	}
	return new(inv.place(doubt.File, doubt.Line))
}

// Overview returns the verdicts and the doubts.
func (inv *Investigation) Overview() Overview {
	overview := Overview{Log: inv.file, Events: inv.log.Len(), Cases: len(inv.log.Cases), Rules: []Verdict{}}
	overview.Notes = append([]string{}, inv.log.Notes...)
	overview.Warnings = append([]string{}, inv.warnings...)
	for _, q := range inv.rules {
		verdict := Verdict{Name: q.Name, Doc: q.Decl.Doc, Text: q.Decl.Slice(q.Decl.Span), Doubts: []Doubt{}, Triggers: []Trigger{}}
		verdict.Breaches = q.Breaches
		verdict.Open = len(q.sorted) - q.Breaches
		if len(inv.log.Cases) > 0 {
			verdict.Cases = len(q.perCase)
		}
		for _, doubt := range q.Doubts {
			verdict.Doubts = append(verdict.Doubts, Doubt{doubt.Kind, doubt.Message, inv.placeOfDoubt(doubt)})
		}
		for _, trigger := range q.Triggers {
			verdict.Triggers = append(verdict.Triggers, Trigger{render.Excerpt(trigger.Condition), trigger.Count, trigger.AtLeast})
		}
		overview.Rules = append(overview.Rules, verdict)
	}
	return overview
}

// Page returns the violations that a query asks for. It is empty if there are none.
func (inv *Investigation) Page(query Query) Page {
	page := Page{Violations: []Violation{}}
	if query.Rule < 0 || query.Rule >= len(inv.rules) || query.Offset < 0 {
		return page
	}
	q := inv.rules[query.Rule]
	matching := inv.matching(q, query.Filter)
	page.Total = len(matching)
	rest := matching[min(query.Offset, len(matching)):]
	end := time.Now().Add(timeToExplain)
	for i, v := range rest[:min(PageSize, len(rest))] {
		if i == 0 || time.Now().Before(end) {
			page.Violations = append(page.Violations, inv.violation(q, q.explained(v)))
			continue
		}
		hasty := inv.violation(q, v)
		hasty.Story += " This rule is slow to explain: filter by an id to see the part that failed."
		page.Violations = append(page.Violations, hasty)
	}
	return page
}

func (q *inquiry) explained(v audit.Violation) audit.Violation {
	if v.Failure != nil {
		return v
	}
	return q.inspector.Explain(v)
}

func (inv *Investigation) matching(q *inquiry, filter string) (matching []audit.Violation) {
	if filter == "" {
		return q.sorted
	}
	filter = strings.ToLower(filter)
	contains := func(text string) bool { return strings.Contains(strings.ToLower(text), filter) }
	for _, v := range q.sorted {
		if slices.ContainsFunc(inv.keywords(q, v), contains) {
			matching = append(matching, v)
		}
	}
	return matching
}

// keywords are what a filter finds a violation by: its case, and the texts and numbers of its event.
func (inv *Investigation) keywords(q *inquiry, v audit.Violation) []string {
	words := []string{}
	if len(inv.log.Cases) > 0 {
		words = append(words, shown(inv.log.Cases[v.Case].Name))
	}
	for _, attribute := range q.shape.attributes {
		if attribute == inv.log.Order.Clock {
			continue
		}
		if value := inv.value(attribute, int(v.Position)); value != nil {
			words = append(words, *value)
		}
	}
	return words
}
