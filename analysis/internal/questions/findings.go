package questions

import (
	"context"
	"errors"
	"strings"
	"sync"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/syntax"
)

// Findings returns the diagnostics that follow from the outcomes so far.
func (p *progress) findings() (findings []static.Finding) {
	if p.contradictory() {
		findings = append(findings, p.contradiction())
	} else if p.assumed != nil {
		findings = appendUndecided(findings, p.InRoot(static.NameSite(p.Assumptions[0].Decl)), p.assumed, "the assumptions can hold")
	}
	hidden := sync.OnceValue(p.HidesAnObstacle)
	for i := range p.goals {
		goal := &p.goals[i]
		switch answer := p.answer(goal, p.verdicts[i]); {
		case goal.Obstacle != "" && !hidden() || answer.Vacuous:
		case answer.Failure != nil:
			findings = append(findings, internalFinding(static.NameSite(goal.entry.Decl), answer.Failure))
		case answer.Verdict == "unknown":
			findings = append(findings,
				static.NewFinding(static.NameSite(goal.entry.Decl), "undecided", "%s",
					strings.TrimSpace(render.Code(goal.Name)+" is undecided: "+answer.Reason+". "+answer.Tried)))
		case answer.Verdict == "unsat" && goal.Kind == syntax.Trace:
			findings = append(findings, p.forbidden(goal.entry, p.followUps[i]))
		case answer.Verdict == "unsat":
			findings = append(findings, p.unsatisfiable(goal.entry, p.followUps[i].found().diagnosis))
		case answer.Verdict == "fails":
			findings = append(findings, p.assertionFails(goal, p.verdicts[i].found().solved, p.followUps[i].found().followsFromAll))
		case answer.Verdict == "sat":
			findings = p.appendVacuity(findings, goal.entry, p.followUps[i].found().vacuity)
			findings = appendUndecided(findings, static.NameSite(goal.entry.Decl), p.followUps[i], "this is vacuous or has a dead check")
		}
		if failure := p.followUps[i].failure(); failure != nil && p.verdicts[i].found().solved.Verdict != solver.Sat {
			findings = append(findings, internalFinding(static.NameSite(goal.entry.Decl), failure))
		}
		for _, rule := range p.followUps[i].found().deadRules {
			left := goal.entry.System.Rules[rule].Left
			findings = append(
				findings,
				static.NewFinding(static.Site{Decl: goal.entry.Decl, Span: syntax.Span{Start: left[0].Start, End: left[len(left)-1].End}},
					"dead-rule", "This rule can never fire: no reachable configuration has the path %s.",
					render.Code(render.Names(static.Texts(left), "."))),
			)
		}
	}
	findings = append(findings, p.consistencyFindings()...)
	for i := range p.logs {
		findings = append(findings, p.logFindings(i)...)
	}
	return append(findings, p.inlineFindings()...)
}

// appendUndecided says that a question went unanswered, unless the user cancelled it.
func appendUndecided(findings []static.Finding, at static.Site, o *outcome, whether string) []static.Finding {
	if o == nil || o.err == nil || errors.Is(o.err, context.Canceled) {
		return findings
	}
	if failure := o.failure(); failure != nil {
		return append(findings, internalFinding(at, failure))
	}
	return append(findings, static.NewFinding(at, "undecided", "It is open whether %s: %s.", whether, explainUndecided(o)))
}

func internalFinding(at static.Site, failure error) static.Finding {
	return static.NewFinding(at, "internal", "This could not be answered because of an %v.", failure)
}

func (p *progress) contradiction() static.Finding {
	members := pick(p.Assumptions, p.assumed.found().contradicting)
	last := members[len(members)-1]
	f := static.NewFinding(p.InRoot(static.NameSite(last.Decl)), "unsatisfiable",
		"No trace satisfies the assumption %s, so no property can hold and every assert holds for nothing.", render.Code(last.Name.Text))
	if len(members) > 1 {
		f.Message = "The assumptions " + render.List(namesOf(members)) +
			" contradict each other, so no property can hold and every assert holds for nothing."
	}
	return notingEach(f, members, nil, "%s is part of the contradiction.")
}

func pick(entries []*static.Entry, indices []int) []*static.Entry {
	picked := make([]*static.Entry, len(indices))
	for i, index := range indices {
		picked[i] = entries[index]
	}
	return picked
}

func namesOf(entries []*static.Entry) []string {
	var names []string
	for _, e := range entries {
		names = append(names, e.Name.Text)
	}
	return names
}

// mostRelated bounds the places that one diagnostic points to, as each member of a conflict lists all the others.
const mostRelated = 50

func notingEach(f static.Finding, entries []*static.Entry, except *static.Entry, format string) static.Finding {
	for _, e := range entries[:min(len(entries), mostRelated)] {
		if e != except {
			f = f.Noting(static.NameSite(e.Decl), format, render.Code(e.Name.Text))
		}
	}
	return f
}

// tokenRange is a part of a declaration that survives changes to its comments and layout.
type tokenRange struct{ first, last int }

func tokensOf(d *syntax.Decl, span syntax.Span) tokenRange {
	return tokenRange{d.TokenIndex(span.Start), d.TokenIndex(span.End - 1)}
}

func (r tokenRange) in(d *syntax.Decl) static.Site {
	return static.Site{Decl: d, Span: syntax.Span{Start: d.Tokens[r.first].Start, End: d.Tokens[r.last].End}}
}

// whyViolated tells why a trace does not satisfy a formula; nothing if it is too late for that.
func whyViolated(ctx context.Context, order *logic.Order, trace logic.Trace, f *logic.Formula) *audit.Story {
	story, _ := audit.Explain(ctx, order, trace, f)
	if story == nil {
		return &audit.Story{}
	}
	return story
}

// givenAssumptions qualifies a statement about all traces, as the solver looks only at those that keep the assumptions.
func (s *Spec) givenAssumptions() string {
	if len(s.Assumptions) == 0 {
		return ""
	}
	return ", given the assumptions"
}
