package main

import (
	"fmt"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

type goalJSON struct {
	Name        string           `json:"name"`
	Kind        string           `json:"kind"`
	Verdict     string           `json:"verdict"`
	Class       *classJSON       `json:"class,omitempty"`
	Seconds     float64          `json:"seconds"`
	Reason      string           `json:"reason,omitempty"`
	RestsOn     []string         `json:"rests_on,omitempty"`
	Vacuous     bool             `json:"vacuous,omitempty"`
	Witness     []positionJSON   `json:"witness,omitempty"`
	Explanation string           `json:"explanation,omitempty"`
	Examples    [][]positionJSON `json:"examples,omitempty"`
	Violating   [][]positionJSON `json:"violating,omitempty"`
	NoMore      string           `json:"no_more_examples,omitempty"`
	Run         []string         `json:"run,omitempty"`
}

type classJSON struct {
	Decidable bool   `json:"decidable"`
	Depth     int    `json:"depth"`
	Because   string `json:"because,omitempty"`
}

type positionJSON struct {
	Event string            `json:"event"`
	Flags []string          `json:"flags"`
	Data  map[string]string `json:"data"`
}

func traceJSON(trace logic.Trace) (positions []positionJSON) {
	for _, position := range trace {
		positions = append(positions, positionJSON{eventName(position.Event), append([]string{}, position.Flags...), position.Data})
	}
	return positions
}

func eventName(event string) string {
	if event == logic.Unnamed {
		return syntax.Quote(event)
	}
	return event
}

func (s solution) toJSON(request analysis.ExampleRequest) goalJSON {
	result := goalJSON{Name: s.Name, Kind: s.Kind.String(), Verdict: s.Verdict, Class: s.class, Seconds: s.Elapsed.Seconds(),
		Reason: s.Reason, RestsOn: s.RestsOn, Vacuous: s.Vacuous, Witness: traceJSON(s.Witness)}
	var traces [][]positionJSON
	for i, example := range s.examples {
		traces = append(traces, traceJSON(example.Trace))
		if i == 0 && example.Story != nil {
			result.Explanation = example.Story.Text
		}
	}
	if request.Violating && s.Kind == syntax.Property {
		result.Violating = traces
	} else if len(traces) > 0 {
		result.Witness = traces[0]
		if request.Count > 1 {
			result.Examples = traces
		}
	}
	if s.noMore != nil {
		result.NoMore = s.noMore.Error()
	}
	for _, step := range s.Run {
		result.Run = append(result.Run, step.Configuration.Format(syntax.Quote))
	}
	return result
}

var verdictStyles = map[string]style{
	"sat": green, "holds": green, "coverable": green, "uncoverable": blue, "unsat": red, "fails": red, "violated": red, "unknown": yellow,
}

func (t *terminal) solution(s solution) {
	details, verdict := prose.Duration(s.Elapsed), t.paint(verdictStyles[s.Verdict], s.Verdict)
	if s.class != nil && s.class.Decidable {
		details = fmt.Sprintf("depth %d, %s", s.class.Depth, details)
	} else if s.isExtended {
		details = "outside the fragment proved decidable, " + details
	} else if s.class != nil {
		details = "undecidable fragment, " + details
	}
	if s.Vacuous {
		verdict = t.paint(red, s.Verdict+", but only because "+s.Reason)
	}
	t.printf("%s %s: %s %s\n", s.Kind.String(), t.paint(bold, syntax.Quote(s.Name)), verdict, t.paint(faint, "("+details+")"))
	if s.Verdict == "unknown" {
		t.printf("  %s\n", s.Reason)
	}
	if s.Kind == syntax.Trace && s.RestsOn != nil {
		t.printf("  forbidden by %s\n", render.List(s.RestsOn))
	} else if s.RestsOn != nil {
		t.printf("  rests on %s\n", render.List(s.RestsOn))
	}
	for _, example := range s.examples {
		t.example(example)
	}
	if s.noMore != nil && len(s.examples) == 0 {
		t.printf("  no violating trace: %s\n", s.noMore.Error())
	} else if s.noMore != nil {
		t.printf("  no further example: %s\n", s.noMore.Error())
	}
	if s.Run != nil {
		t.lines("  ", render.Run(s.System(), s.Run))
	}
	_ = t.Flush()
}

func (t *terminal) example(example analysis.Example) {
	t.lines("  ", example.Declaration)
	if example.Story != nil && example.Story.Text != "" {
		t.printf("  %s\n", t.paint(faint, "// "+example.Story.Text))
	}
}
