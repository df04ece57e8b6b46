package analysis

import (
	"context"
	"errors"
	"strconv"
	"sync"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/syntax"
)

// findings returns the diagnostics that follow from the outcomes so far.
func (p *progress) findings() (findings []finding) {
	if p.contradictory() {
		findings = append(findings, p.contradiction())
	} else if p.assumed != nil {
		findings = appendDoubt(findings, p.inRoot(nameSite(p.assumptions[0].Decl)), p.assumed, "the assumptions can hold")
	}
	hidden := sync.OnceValue(p.hidesAnObstacle)
	for i := range p.goals {
		goal := &p.goals[i]
		switch answer := p.answer(goal, p.verdicts[i]); {
		case goal.Obstacle != "" && !hidden() || answer.Vacuous:
		case answer.Failure != nil:
			findings = append(findings, internalFinding(nameSite(goal.entry.Decl), answer.Failure))
		case answer.Verdict == "unknown":
			findings = append(findings, newFinding(nameSite(goal.entry.Decl), "undecided", "%s is undecided: %s.", render.Code(goal.Name), answer.Reason))
		case answer.Verdict == "unsat":
			findings = append(findings, p.unsatisfiable(goal.entry, valueOf[diagnosis](p.followUps[i])))
		case answer.Verdict == "fails":
			findings = append(findings, p.assertionFails(goal.entry, valueOf[solved](p.verdicts[i])))
		case answer.Verdict == "sat":
			findings = valueOf[reviewed](p.followUps[i]).appendFindings(findings, goal.entry)
			findings = appendDoubt(findings, nameSite(goal.entry.Decl), p.followUps[i], "this is vacuous or has a dead check")
		}
		if failure := p.followUps[i].failure(); failure != nil && valueOf[solved](p.verdicts[i]).Verdict != solver.Sat {
			findings = append(findings, internalFinding(nameSite(goal.entry.Decl), failure))
		}
		for _, rule := range valueOf[[]int](p.followUps[i]) {
			left := goal.entry.System.Rules[rule].Left
			findings = append(findings, newFinding(site{goal.entry.Decl, syntax.Span{Start: left[0].Start, End: left[len(left)-1].End}}, "dead-rule",
				"This rule can never fire: no reachable configuration has the path %s.", render.Code(render.Names(texts(left), "."))))
		}
	}
	findings = append(findings, p.specificationFindings()...)
	for i, log := range p.logs {
		findings = append(findings, log.findings(p.audits[i])...)
	}
	return findings
}

// appendDoubt says that a question went unanswered, unless the user cancelled it.
func appendDoubt(findings []finding, at site, o *outcome, whether string) []finding {
	if o == nil || o.doubt == nil || errors.Is(o.doubt, context.Canceled) {
		return findings
	}
	if failure := o.failure(); failure != nil {
		return append(findings, internalFinding(at, failure))
	}
	return append(findings, newFinding(at, "undecided", "It is open whether %s: %s.", whether, explainDoubt(o)))
}

func internalFinding(at site, failure error) finding {
	return newFinding(at, "internal", "This could not be answered because of an %v.", failure)
}

// hidesAnObstacle reports whether fltl:allow silences an error that stops goals.
func (s *Snapshot) hidesAnObstacle() (hides bool) {
	s.eachFinding(func(f finding) {
		hides = hides || f.silenced() && severities[f.code] == Error && f.code != "non-tree-order" && f.code != "trace-mismatch"
	})
	return hides
}

func (p *progress) contradiction() finding {
	members := pick(p.assumptions, valueOf[[]int](p.assumed))
	last := members[len(members)-1]
	f := newFinding(p.inRoot(nameSite(last.Decl)), "unsatisfiable", "No trace satisfies the assumption %s, so no property can hold and every assert holds for nothing.", render.Code(last.Name.Text))
	if len(members) > 1 {
		f.message = "The assumptions " + render.List(namesOf(members)) + " contradict each other, so no property can hold and every assert holds for nothing."
	}
	return notingEach(f, members, nil, "%s is part of the contradiction.")
}

func pick(entries []*entry, indices []int) []*entry {
	picked := make([]*entry, len(indices))
	for i, index := range indices {
		picked[i] = entries[index]
	}
	return picked
}

func namesOf(entries []*entry) []string {
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.Name.Text
	}
	return names
}

func notingEach(f finding, entries []*entry, except *entry, format string) finding {
	const most = 50
	for _, e := range entries[:min(len(entries), most)] {
		if e != except {
			f = f.noting(nameSite(e.Decl), format, render.Code(e.Name.Text))
		}
	}
	return f
}

// tokenRange is a part of a declaration that survives changes to its comments and layout.
type tokenRange struct{ first, last int }

func tokensOf(d *syntax.Decl, span syntax.Span) tokenRange {
	return tokenRange{d.TokenIndex(span.Start), d.TokenIndex(span.End - 1)}
}

func (r tokenRange) in(d *syntax.Decl) site {
	return site{d, syntax.Span{Start: d.Tokens[r.first].Start, End: d.Tokens[r.last].End}}
}

func (p *progress) assertionFails(e *entry, result solved) finding {
	return newFinding(nameSite(e.Decl), "assertion-fails", "%s fails on a trace of %s. %s", render.Code(e.Name.Text), render.Count(len(result.Witness), "event"), result.story.Text).
		fixedBy(func(s *Snapshot) []Fix {
			text := s.example(Goal{Name: e.Name.Text, entry: e}, result.Witness, result.story, 0).Declaration
			return []Fix{{Title: "Insert the counterexample as a trace", Edits: s.insertAfter(e.Decl, "\n"+text[:len(text)-1])}}
		})
}

func (s *Snapshot) freshName(stem string) string {
	name := stem
	for n := 2; s.symbols[name].entry != nil; n++ {
		name = stem + strconv.Itoa(n)
	}
	return name
}

// whyViolated tells why a trace does not satisfy a formula; nothing if it is too late for that.
func whyViolated(ctx context.Context, order *logic.Order, trace logic.Trace, f *logic.Formula) *audit.Story {
	story, _ := audit.Explain(ctx, order, trace, f)
	if story == nil {
		return &audit.Story{}
	}
	return story
}
