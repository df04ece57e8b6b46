package lsp

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/ncs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/lsp/internal/ide"
	"github.com/fltl-lang/fltl/syntax"
)

type witnessOptions struct {
	Violating bool `json:"violating"`
	Index     int  `json:"index"`
	Shortest  bool `json:"shortest,omitzero"` // and not one that fires the triggers
	Whole     bool `json:"whole,omitzero"`    // of all properties together, whatever the name
}

// evidence is the result of the commands that show traces and runs.
type evidence struct {
	Title     string      `json:"title"`
	Kind      string      `json:"kind"` // property, assert, scenario, system, trace or comparison
	Notes     []string    `json:"notes"`
	Timelines []timeline  `json:"timelines"`
	Run       []runStep   `json:"run"`
	Proof     []proofStep `json:"proof,omitempty"`
	// Text is all of it as .fltl text.
	Text string `json:"text"`
}

type timeline struct {
	Declaration string       `json:"declaration"` // empty for a trace that is in the file
	Attributes  []string     `json:"attributes"`
	Types       []string     `json:"types"` // by attribute
	Positions   []position   `json:"positions"`
	Links       []audit.Link `json:"links"`
	Failure     *failure     `json:"failure,omitempty"`
}

type position struct {
	Event  string    `json:"event"`
	Flags  []string  `json:"flags"`
	Values []*string `json:"values"` // by attribute
}

type failure struct {
	Text    string `json:"text"`
	Started int    `json:"started"`
	Failed  int    `json:"failed"`
	Open    bool   `json:"open"`
}

type runStep struct {
	Rule string `json:"rule"`
	Tree tree   `json:"tree"`
}

type tree struct {
	State    string `json:"state"`
	Children []tree `json:"children"`
}

func showWitness(r request, args arguments) (any, error) {
	e, err := findEvidence(r, args)
	if err != nil {
		return nil, err
	}
	return r.present(e), nil
}

func findEvidence(r request, args arguments) (evidence, error) {
	var name string
	var options witnessOptions
	if err := args.into(1, &name, &options); err != nil {
		return evidence{}, err
	}
	return r.evidenceFor(name, options)
}

func (r request) evidenceFor(name string, options witnessOptions) (evidence, error) {
	const mostExamples = 100 // each must differ from all before, so they grow ever slower
	if options.Index < 0 || options.Index >= mostExamples {
		return evidence{}, invalidParams("the index must be from 0 to %d", mostExamples-1)
	}
	if example, inline := r.Inline(r.ctx, name); inline && !options.Whole {
		e := evidence{Title: name, Kind: syntax.Trace.String()}
		r.addTimeline(&e, example)
		return e, nil
	}
	goal, answer, err := r.solveGoal(name, options.Whole)
	if err != nil {
		return evidence{}, err
	}
	r.publisher.wake()
	e := evidence{Title: name, Kind: goal.Kind.String()}
	e.note(render.Code(name) + ": " + ide.Verdict(goal, answer))
	if goal.Kind == syntax.Trace {
		e.Kind = "scenario"
	}
	if answer.Tried != "" {
		e.note(answer.Tried)
	}
	if hasProof(answer) && (!options.Violating || goal.Kind != syntax.Property) {
		r.addProof(&e, name, options.Whole)
	} else if answer.Run != nil {
		e.addRun(goal.System(), answer.Run)
	} else if answer.Witness != nil || options.Violating && goal.Kind == syntax.Property && goal.Obstacle == "" {
		r.addExample(&e, goal, answer, options)
	}
	return e, nil
}

func (r request) solveGoal(name string, whole bool) (analysis.Goal, analysis.Answer, error) {
	if whole {
		return r.Whole(), r.SolveWhole(r.ctx, r.answers), nil
	}
	index, err := r.goal(name)
	if err != nil {
		return analysis.Goal{}, analysis.Answer{}, err
	}
	return r.Goals()[index], r.Solve(r.ctx, r.answers, index), nil
}

func (r request) addExample(e *evidence, goal analysis.Goal, answer analysis.Answer, options witnessOptions) {
	wanted := analysis.ExampleRequest{Violating: options.Violating, Illustrative: !options.Shortest, Count: options.Index + 1}
	examples, err := r.Examples(r.ctx, r.answers, goal, wanted)
	switch {
	case err == nil:
		r.addTimeline(e, examples[options.Index])
	case options.Index == 0 && !options.Violating:
		r.addTimeline(e, r.Witness(goal, answer))
	case errors.Is(err, analysis.ErrNoExample) && len(examples) == 0:
		e.note("No trace violates it.")
	case errors.Is(err, analysis.ErrNoExample):
		e.note("There is no other example.")
	default:
		e.note(fmt.Sprintf("No such trace was found: %v.", err))
	}
}

func compare(r request, args arguments) (any, error) {
	var first, second string
	if err := args.into(2, &first, &second); err != nil {
		return nil, err
	}
	both, err := r.Compare(r.ctx, r.answers, first, second)
	if err != nil {
		return nil, err
	}
	e := evidence{Title: first + " and " + second, Kind: "comparison"}
	for _, implication := range both {
		e.note(implication.String())
		if implication.Example != nil {
			r.addTimeline(&e, *implication.Example)
		}
	}
	return r.present(e), nil
}

func (e *evidence) note(text string) {
	e.Notes, e.Text = append(e.Notes, text), e.Text+"// "+text+"\n"
}

func (r request) addTimeline(e *evidence, example analysis.Example) {
	if example.Declaration != "" {
		example.Declaration = r.workspace().WithFreeName(r.Snapshot, example.Declaration)
	}
	order := r.Vocabulary().Order
	t := timeline{Declaration: example.Declaration, Links: audit.Links(r.ctx, order, example.Trace, example.Formula)}
	for _, level := range order.Levels {
		t.Attributes = append(t.Attributes, level.Members...)
	}
	for _, attribute := range t.Attributes {
		t.Types = append(t.Types, logic.TypeNames[order.Type(attribute)])
	}
	for _, p := range example.Trace {
		shown := position{Event: cmp.Or(p.Event, syntax.Unnamed.String()), Flags: p.Flags, Values: make([]*string, len(t.Attributes))}
		for i, attribute := range t.Attributes {
			value, given := p.Data[attribute]
			if order.Type(attribute) == logic.SetType {
				value = render.Typed(order, attribute, value)
			}
			if given {
				shown.Values[i] = &value
			}
		}
		t.Positions = append(t.Positions, shown)
	}
	if story := example.Story; story != nil && story.Text != "" {
		t.Failure = &failure{story.Text, story.Started, story.Failed, story.Open}
		t.Links = append(t.Links, audit.Misses(r.ctx, order, example.Trace, story)...)
		e.Text += "// " + story.Text + "\n"
	}
	e.Timelines, e.Text = append(e.Timelines, t), e.Text+example.Declaration
}

func (e *evidence) addRun(system *ncs.System, run []ncs.Step) {
	var convert func(*ncs.Configuration) tree
	convert = func(c *ncs.Configuration) tree {
		t := tree{State: c.State}
		for _, child := range c.Children {
			t.Children = append(t.Children, convert(child))
		}
		return t
	}
	for _, step := range run {
		shown := runStep{Tree: convert(step.Configuration)}
		if step.Rule >= 0 {
			shown.Rule = render.Rule(system.Rules[step.Rule], ncs.Plain)
		}
		e.Run = append(e.Run, shown)
	}
	for line := range strings.Lines(render.Run(system, run)) {
		e.Text += "// " + line
	}
}

// present shows evidence as text in a client that does not draw it.
func (r request) present(e evidence) evidence {
	switch {
	case r.client.views:
	case len(e.Timelines)+len(e.Run)+len(e.Proof) == 0:
		r.showMessage(strings.Join(e.Notes, "\n"))
	case e.Proof != nil:
		r.showText("proof", e.Text, "")
	case isPath(r.file):
		r.showText("witness", e.Text, "import "+render.Value(r.file)+"\n\n")
	default:
		r.showMessage(e.Text)
	}
	return e
}
