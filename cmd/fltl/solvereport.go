package main

import (
	"fmt"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/proof"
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
	Tried       string           `json:"tried,omitempty"`
	RestsOn     []string         `json:"rests_on,omitempty"`
	Vacuous     bool             `json:"vacuous,omitempty"`
	Witness     []positionJSON   `json:"witness,omitempty"`
	Explanation string           `json:"explanation,omitempty"`
	Examples    [][]positionJSON `json:"examples,omitempty"`
	Violating   [][]positionJSON `json:"violating,omitempty"`
	NoMore      string           `json:"no_more_examples,omitempty"`
	Run         []string         `json:"run,omitempty"`
	Proof       []proof.Line     `json:"proof,omitempty"`
	SMT         string           `json:"smt,omitempty"`
	NoProof     string           `json:"no_proof,omitempty"`
}

type classJSON struct {
	Decidable bool   `json:"decidable"`
	Depth     int    `json:"depth"`
	Because   string `json:"because,omitempty"`
}

type positionJSON struct {
	Event string         `json:"event"`
	Flags []string       `json:"flags"`
	Data  map[string]any `json:"data"`
}

func traceJSON(order *logic.Order, trace logic.Trace) (positions []positionJSON) {
	for _, position := range trace {
		positions = append(positions, positionJSON{eventName(position.Event), append([]string{}, position.Flags...), dataJSON(order, position)})
	}
	return positions
}

// dataJSON has a sorted array of strings for a set, and a string for any other value.
func dataJSON(order *logic.Order, position logic.Position) map[string]any {
	if position.Data == nil {
		return nil
	}
	return logic.Plain(order, position.Data)
}

func eventName(event string) string {
	if event == logic.Unnamed {
		return syntax.Quote(event)
	}
	return event
}

func (s solution) toJSON(flags solveFlags) goalJSON {
	request := flags.request
	result := goalJSON{Name: s.Name, Kind: s.Kind.String(), Verdict: s.Verdict, Class: s.class, Seconds: s.Elapsed.Seconds(),
		Reason: s.Reason, Tried: s.Tried, RestsOn: s.RestsOn, Vacuous: s.Vacuous, Witness: traceJSON(s.order, s.Witness)}
	var traces [][]positionJSON
	for i, example := range s.examples {
		traces = append(traces, traceJSON(s.order, example.Trace))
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
	if s.proof != nil && flags.proof {
		result.Proof = s.proof.Lines
	}
	if s.proof != nil && flags.smt {
		result.SMT = s.proof.SMT
	}
	if s.noProof != nil {
		result.NoProof = s.noProof.Error()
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
	if s.Tried != "" {
		t.printf("  %s\n", s.Tried)
	}
	if s.Kind == syntax.Trace && s.RestsOn != nil {
		t.printf("  forbidden by %s\n", render.List(s.RestsOn))
	} else if s.RestsOn != nil {
		t.printf("  rests on %s\n", render.List(s.RestsOn))
	}
	if s.proof != nil {
		t.lines("  ", s.proof.String())
	} else if s.noProof != nil {
		t.printf("  no proof to show: %s\n", s.noProof.Error())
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

// script prints SMT-LIB, in which all but the proof's instances is a comment. Several scripts may follow each other.
func (t *terminal) script(s solution, withProof bool) {
	t.lines("; ", fmt.Sprintf("%s %s: %s", s.Kind.String(), syntax.Quote(s.Name), s.Verdict))
	if s.noProof != nil {
		t.lines("; ", "no proof to show: "+s.noProof.Error())
	}
	if s.proof != nil && withProof {
		t.lines("; ", s.proof.String())
	}
	if s.proof != nil {
		t.lines("", s.proof.SMT+"(reset)")
	}
	_ = t.Flush()
}

func (t *terminal) example(example analysis.Example) {
	t.lines("  ", example.Declaration)
	if example.Story != nil && example.Story.Text != "" {
		t.printf("  %s\n", t.paint(faint, "// "+example.Story.Text))
	}
}
