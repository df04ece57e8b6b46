package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

func verdictOf(report audit.Report) string {
	if len(report.Violations) > 0 {
		return "violated"
	}
	return "holds"
}

func (t *terminal) evaluation(e evaluation, show int) {
	for i, report := range e.reports {
		var counts []string
		if report.Breaches > 0 {
			counts = append(counts, fmt.Sprint(report.Breaches, " breached"))
		}
		if open := len(report.Violations) - report.Breaches; open > 0 {
			counts = append(counts, fmt.Sprint(open, " still open at the end"))
		}
		t.printf(
			"%s %s: %s",
			e.rules[i].Decl.Keyword.String(),
			t.paint(bold, syntax.Quote(e.rules[i].Name)),
			t.paint(verdictStyles[verdictOf(report)], verdictOf(report)),
		)
		if len(counts) > 0 {
			t.printf(" (%s)", strings.Join(counts, ", "))
		} else if report.Idle() {
			t.printf("%s", t.paint(yellow, ", but no trigger fired"))
		} else if len(report.Doubts) > 0 {
			t.printf("%s", t.paint(yellow, ", but with "+render.Count(len(report.Doubts), "doubt")))
		}
		t.printf("\n")
		for _, doubt := range report.Doubts {
			t.printf("  %s %s\n", t.paint(yellow, "doubt["+doubt.Kind+"]:"), doubt.Message)
		}
		for _, v := range report.Violations[:min(show, len(report.Violations))] {
			t.violation(e, v)
		}
		if rest := len(report.Violations) - show; rest > 0 {
			t.printf("  and %d more\n", rest)
		}
		for _, trigger := range report.Triggers {
			t.printf("  %s\n", t.paint(faint, "trigger "+render.Code(render.Excerpt(trigger.Condition))+" fired "+trigger.Times()))
		}
	}
	for _, note := range e.log.Notes {
		t.printf("%s %s\n", t.paint(yellow, "note:"), note)
	}
	if t.printf("%s", render.Count(e.log.Len(), "event")); len(e.log.Cases) > 0 {
		t.printf(" in %s", render.Count(len(e.log.Cases), "case"))
	}
	t.printf(" checked.\n")
}

func (t *terminal) violation(e evaluation, v audit.Violation) {
	status := "breach"
	if v.Open {
		status = "still open"
	} else if v.Failure != nil {
		status = "breach, certain at " + e.log.Place(v.Failure.Certain)
	}
	if len(e.log.Cases) > 0 {
		status += ", case " + render.Value(e.log.Cases[v.Case].Name)
	}
	at := int(v.Position)
	position := e.log.Position(at)
	for attribute := range position.Data {
		position.Data[attribute], _ = e.log.Shown(attribute, at)
	}
	t.printf("  %s %s: %s\n", t.paint(bold, fmt.Sprint(e.fileOf(at), ":", e.log.Line(at), ":")), render.Position(e.log.Order, position), status)
	if v.Failure != nil {
		t.printf("    %s\n", audit.ForLog(e.log).Describe(v))
	}
}

type violationJSON struct {
	Line        int               `json:"line"`
	Status      string            `json:"status"`
	CertainLine int               `json:"certain_line,omitempty"`
	CertainFile string            `json:"certain_file,omitempty"`
	Case        string            `json:"case,omitempty"`
	Event       string            `json:"event"`
	Data        map[string]string `json:"data"`
	Explanation string            `json:"explanation,omitempty"`
	File        string            `json:"file"`
}

type triggerJSON struct {
	Condition string `json:"condition"`
	Fired     int    `json:"fired"`
	AtLeast   bool   `json:"at_least,omitempty"`
}

// evaluationJSON writes one violation at a time, as there can be millions.
func (t *terminal) evaluationJSON(ctx context.Context, e evaluation) {
	field := func(before string, value any) {
		_, _ = t.WriteString(before)
		t.json(value)
	}
	field(`{"events":`, e.log.Len())
	if len(e.log.Cases) > 0 {
		field(`,"cases":`, len(e.log.Cases))
	}
	field(`,"notes":`, append([]string{}, e.log.Notes...))
	t.printf(`,"properties":[`)
	for i, report := range e.reports {
		triggers := []triggerJSON{}
		for _, trigger := range report.Triggers {
			triggers = append(triggers, triggerJSON{render.Excerpt(trigger.Condition), trigger.Count, trigger.AtLeast})
		}
		field(separator(i)+`{"name":`, e.rules[i].Name)
		field(`,"kind":`, e.rules[i].Decl.Keyword.String())
		field(`,"verdict":`, verdictOf(report))
		field(`,"triggers":`, triggers)
		t.printf(`,"violations":[`)
		for n, v := range report.Violations {
			if ctx.Err() != nil {
				return
			}
			field(separator(n), e.violationJSON(v))
		}
		field(`],"doubts":`, append([]audit.Doubt{}, report.Doubts...))
		t.printf("}")
	}
	t.printf("]}\n")
}

func separator(index int) string {
	if index == 0 {
		return ""
	}
	return ","
}

func (e evaluation) violationJSON(v audit.Violation) violationJSON {
	position := e.log.Position(int(v.Position))
	result := violationJSON{File: e.fileOf(int(v.Position)), Line: e.log.Line(int(v.Position)),
		Status: "breach", Event: eventName(position.Event), Data: position.Data}
	if v.Open {
		result.Status = "open"
	}
	if v.Failure != nil {
		if result.Explanation = audit.ForLog(e.log).Describe(v); !v.Open {
			result.CertainLine, result.CertainFile = e.log.Line(v.Failure.Certain), e.log.File(v.Failure.Certain)
		}
	}
	if len(e.log.Cases) > 0 {
		result.Case = e.log.Cases[v.Case].Name
	}
	return result
}
