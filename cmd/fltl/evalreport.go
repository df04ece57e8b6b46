package main

import (
	"context"
	"fmt"
	"maps"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/sentence"
	"github.com/fltl-lang/fltl/syntax"
)

// fitOnAScreen is how many rules a report can have, and still be taken in at a glance.
const fitOnAScreen = 8

func verdictOf(report logs.Verdict) string {
	if len(report.Violations) > 0 {
		return "violated"
	}
	return "holds"
}

func (t *terminal) evaluation(e evaluation, show int, isOneOfSeveral bool) {
	if e.isTraceOwn {
		t.printf("%s\n", t.paint(bold, "trace "+syntax.Quote(e.trace)+" from "+render.Quoted(e.name())))
	}
	if isOneOfSeveral {
		defer t.printf("\n")
	}
	isLong, said := len(e.Verdicts) > fitOnAScreen, map[audit.Doubt]bool{}
	for _, report := range e.Verdicts {
		t.verdict(report)
		if len(report.Violations) > 0 {
			t.shortSentence(e.Log.Order, report.Formula)
		}
		for _, doubt := range report.Doubts {
			message := doubt.Message
			if isLong && said[doubt] {
				message = "as above."
			}
			said[doubt] = true
			t.printf("  %s %s\n", t.paint(yellow, "doubt["+doubt.Kind+"]:"), message)
		}
		for _, v := range report.Violations[:min(show, len(report.Violations))] {
			t.violation(e, report.Formula, v)
		}
		if rest := len(report.Violations) - show; rest > 0 {
			t.printf("  and %d more\n", rest)
		}
		for _, trigger := range report.Triggers {
			t.printf("  %s\n", t.paint(faint, "trigger "+render.Code(render.Excerpt(trigger.Condition))+" fired "+trigger.Times()))
		}
	}
	for _, doubt := range e.Doubts {
		t.printf("%s %s\n", t.paint(yellow, "doubt["+doubt.Kind+"]:"), doubt.Message)
	}
	for _, note := range e.Log.Notes {
		t.printf("%s %s\n", t.paint(yellow, "note:"), note)
	}
	t.printf("%s", prose.Count(e.Log.Len(), "event"))
	if len(e.Log.Cases) > 0 {
		t.printf(" in %s", prose.Count(len(e.Log.Cases), "case"))
	}
	t.printf(" checked.\n")
	if isLong {
		t.violatedRules(e.Verdicts)
	}
}

// shortSentence leaves out one that needs a list, as that is no easier to read than the rule.
func (t *terminal) shortSentence(order *logic.Order, rule *logic.Formula) {
	if words := sentence.OfRule(order, rule); !strings.Contains(words, "\n") {
		t.printf("  %s\n", words)
	}
}

func (t *terminal) verdict(report logs.Verdict) {
	var counts []string
	if report.Breaches > 0 {
		counts = append(counts, fmt.Sprint(report.Breaches, " breached"))
	}
	if open := len(report.Violations) - report.Breaches; open > 0 {
		counts = append(counts, fmt.Sprint(open, " still open at the end"))
	}
	t.printf("%s %s: %s", report.Decl.Keyword.String(), t.paint(bold, syntax.Quote(report.Name)),
		t.paint(verdictStyles[verdictOf(report)], verdictOf(report)))
	if len(counts) > 0 {
		t.printf(" (%s)", strings.Join(counts, ", "))
	} else if report.Idle() {
		t.printf("%s", t.paint(yellow, ", but no trigger fired"))
	} else if len(report.Doubts) > 0 {
		t.printf("%s", t.paint(yellow, ", but with "+prose.Count(len(report.Doubts), "doubt")))
	}
	t.printf("\n")
}

// violatedRules names them again below a report in which they are hard to find.
func (t *terminal) violatedRules(verdicts []logs.Verdict) {
	var names []string
	for _, verdict := range verdicts {
		if len(verdict.Violations) > 0 {
			names = append(names, verdict.Name)
		}
	}
	if len(names) > 0 {
		t.printf("%s %s.\n", t.paint(red, fmt.Sprintf("Violated, %d of %d:", len(names), len(verdicts))), render.List(names))
	}
}

func (t *terminal) violation(e evaluation, rule *logic.Formula, v audit.Violation) {
	status := "breach"
	if v.Open {
		status = "still open"
	} else if v.Failure != nil {
		status = "breach, certain at " + e.Log.Place(v.Failure.Certain)
	}
	if len(e.Log.Cases) > 0 {
		status += ", case " + render.Value(e.Log.Cases[v.Case].Name)
	}
	at := int(v.Position)
	position := e.Log.Position(at)
	read := logic.NamesRead(e.Log.Order, rule)
	maps.DeleteFunc(position.Data, func(attribute, _ string) bool { return !read[attribute] })
	for attribute := range position.Data {
		position.Data[attribute], _ = e.Log.Shown(attribute, at)
	}
	t.printf("  %s %s: %s\n", t.paint(bold, fmt.Sprint(e.fileOf(at), ":", e.Log.Line(at), ":")), render.Position(e.Log.Order, position), status)
	if v.Failure != nil {
		t.printf("    %s\n", audit.ForLog(e.Log).Describe(v))
	}
}

type violationJSON struct {
	Line        int            `json:"line"`
	Status      string         `json:"status"`
	CertainLine int            `json:"certain_line,omitempty"`
	CertainFile string         `json:"certain_file,omitempty"`
	Case        string         `json:"case,omitempty"`
	Event       string         `json:"event"`
	Data        map[string]any `json:"data"`
	Explanation string         `json:"explanation,omitempty"`
	File        string         `json:"file"`
}

type triggerJSON struct {
	Condition string `json:"condition"`
	Fired     int    `json:"fired"`
	AtLeast   bool   `json:"at_least,omitempty"`
}

// evaluationsJSON is one object for all logs. It writes one violation at a time, as there can be millions.
func (t *terminal) evaluationsJSON(ctx context.Context, evaluations []evaluation) {
	events, cases, notes, doubts := 0, 0, []string{}, []audit.Doubt{}
	for _, e := range evaluations {
		events, cases = events+e.Log.Len(), cases+len(e.Log.Cases)
		lead := ""
		if len(evaluations) > 1 {
			lead = e.trace + ": "
		}
		for _, note := range e.Log.Notes {
			notes = append(notes, lead+note)
		}
		for _, doubt := range e.Doubts {
			doubt.Message = lead + doubt.Message
			doubts = append(doubts, doubt.Doubt)
		}
	}
	t.field(`{"events":`, events)
	if cases > 0 {
		t.field(`,"cases":`, cases)
	}
	t.field(`,"notes":`, notes)
	if len(doubts) > 0 {
		t.field(`,"doubts":`, doubts)
	}
	t.printf(`,"properties":[`)
	written := 0
	for _, e := range evaluations {
		for _, verdict := range e.Verdicts {
			t.printf("%s", separator(written))
			t.verdictJSON(ctx, e, verdict)
			written++
		}
	}
	t.printf("]}\n")
}

func (t *terminal) field(before string, value any) {
	_, _ = t.WriteString(before)
	t.json(value)
}

func (t *terminal) verdictJSON(ctx context.Context, e evaluation, verdict logs.Verdict) {
	triggers := []triggerJSON{}
	for _, trigger := range verdict.Triggers {
		triggers = append(triggers, triggerJSON{render.Excerpt(trigger.Condition), trigger.Count, trigger.AtLeast})
	}
	t.field(`{"name":`, verdict.Name)
	t.field(`,"kind":`, verdict.Decl.Keyword.String())
	if e.trace != "" {
		t.field(`,"trace":`, e.trace)
	}
	t.field(`,"verdict":`, verdictOf(verdict))
	t.field(`,"triggers":`, triggers)
	t.printf(`,"violations":[`)
	for n, v := range verdict.Violations {
		if ctx.Err() != nil {
			return
		}
		t.field(separator(n), e.violationJSON(v))
	}
	t.field(`],"doubts":`, append([]audit.Doubt{}, verdict.Doubts...))
	t.printf("}")
}

func separator(index int) string {
	if index == 0 {
		return ""
	}
	return ","
}

func (e evaluation) violationJSON(v audit.Violation) violationJSON {
	position := e.Log.Position(int(v.Position))
	result := violationJSON{File: e.fileOf(int(v.Position)), Line: e.Log.Line(int(v.Position)),
		Status: "breach", Event: eventName(position.Event), Data: dataJSON(e.Log.Order, position)}
	if v.Open {
		result.Status = "open"
	}
	if v.Failure != nil {
		result.Explanation = audit.ForLog(e.Log).Describe(v)
		if !v.Open {
			result.CertainLine, result.CertainFile = e.Log.Line(v.Failure.Certain), e.Log.File(v.Failure.Certain)
		}
	}
	if len(e.Log.Cases) > 0 {
		result.Case = e.Log.Cases[v.Case].Name
	}
	return result
}
