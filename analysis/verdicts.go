package analysis

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/audit"
	"github.com/fltl-lang/fltl/internal/inquiry"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/syntax"
)

// findings returns the diagnostics that follow from the outcomes so far.
func (p *progress) findings() (findings []finding) {
	if p.contradictory() {
		findings = append(findings, p.contradiction())
	} else if p.assumed != nil && p.assumed.doubt != nil && len(p.goals) == 0 {
		findings = append(findings, newFinding(p.inRoot(nameSite(p.assumptions[0].Decl)), "undecided", "It is open whether the assumptions can hold: %s.", explainDoubt(p.assumed)))
	}
	for i := range p.goals {
		goal := &p.goals[i]
		switch answer := p.answer(goal, p.verdicts[i]); {
		case goal.Obstacle != "" || answer.Vacuous:
		case answer.Verdict == "unknown":
			findings = append(findings, newFinding(nameSite(goal.entry.Decl), "undecided", "%s is undecided: %s.", render.Code(goal.Name), answer.Reason))
		case answer.Verdict == "unsat":
			findings = append(findings, p.unsatisfiable(goal.entry, valueOf[diagnosis](p.followUps[i])))
		case answer.Verdict == "fails":
			findings = append(findings, p.assertionFails(goal.entry, valueOf[solved](p.verdicts[i])))
		case answer.Verdict == "sat":
			findings = valueOf[reviewed](p.followUps[i]).appendFindings(findings, goal.entry)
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

// diagnosis is why a property is unsatisfiable.
type diagnosis struct {
	conjuncts   []tokenRange
	assumptions []int
	weaken      []int // tokens: each an X whose change to WX makes it satisfiable
}

func (s *Snapshot) diagnose(asker *inquiry.Asker, e *entry) (d diagnosis) {
	var spans []syntax.Span
	var parts []*logic.Formula
	var split func(expr *syntax.Expr, always bool)
	split = func(expr *syntax.Expr, always bool) {
		switch expr = expr.Bare(); {
		case expr.Op == syntax.And:
			for _, arg := range expr.Args {
				split(arg, always)
			}
		case expr.Op == syntax.Always && expr.Args[0].Bare().Op == syntax.And:
			split(expr.Args[0], true)
		case always:
			spans, parts = append(spans, expr.Span), append(parts, logic.Always(s.reexpand(e, expr, nil)))
		default:
			spans, parts = append(spans, expr.Span), append(parts, s.reexpand(e, expr, nil))
		}
	}
	split(e.Body, false)
	for _, member := range asker.Clash(logic.True, nil, slices.Concat(parts, asker.Assumptions)) {
		if member >= len(parts) {
			d.assumptions = append(d.assumptions, member-len(parts))
			continue
		}
		d.conjuncts = append(d.conjuncts, tokensOf(e.Decl, spans[member]))
		path := pathTo(e.Body, spans[member])
		path[len(path)-1].Walk(func(expr *syntax.Expr) bool {
			if expr.Op == syntax.Next && s.weakeningRepairs(asker, e, expr) {
				d.weaken = append(d.weaken, e.TokenIndex(expr.Start))
			}
			return len(d.weaken) < 3 && asker.Context.Err() == nil
		})
	}
	return d
}

func (s *Snapshot) weakeningRepairs(asker *inquiry.Asker, e *entry, next *syntax.Expr) bool {
	return asker.Possible(s.reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
		if expr == next {
			return logic.WeakNext(f.Args[0])
		}
		return f
	}))
}

func (p *progress) unsatisfiable(e *entry, d diagnosis) finding {
	f := newFinding(nameSite(e.Decl), "unsatisfiable", "No trace satisfies %s.", render.Code(e.Name.Text))
	var parts []string
	for _, conjunct := range d.conjuncts[:min(len(d.conjuncts), 50)] {
		at := conjunct.in(e.Decl)
		f, parts = f.noting(at, "This part is in the clash."), append(parts, shortened(e.Slice(at.span)))
	}
	assumptions := pick(p.assumptions, d.assumptions)
	f = notingEach(f, assumptions, nil, "The assumption %s is in the clash.")
	switch {
	case len(assumptions) > 0:
		f.message += " The clash is between " + render.List(parts) + " and what is assumed in " + render.List(namesOf(assumptions)) + "."
	case len(parts) > 1:
		f.message += " The parts " + render.List(parts) + " cannot hold together."
	case len(parts) == 1 && d.conjuncts[0] != tokensOf(e.Decl, e.Body.Bare().Span):
		f.message += " The part " + render.List(parts) + " cannot hold."
	}
	if len(d.weaken) > 0 {
		f.message += " Traces are finite, and `X` fails at the last position; `WX` holds there."
	}
	return f.fixedBy(func(s *Snapshot) (fixes []Fix) {
		for _, token := range d.weaken {
			at := tokenRange{token, token}.in(e.Decl)
			path := pathTo(e.Body, at.span)
			title := "Change X to WX in " + shortened(e.Slice(path[len(path)-1].Span))
			fixes = append(fixes, Fix{Title: title, Edits: s.replace(at, "WX")})
		}
		return fixes
	})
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

func (p *progress) specificationFindings() (findings []finding) {
	consistency, survey := valueOf[inquiry.Consistency](p.consistency), valueOf[inquiry.Survey](p.survey)
	if p.consistency != nil && consistency.Verdict == solver.Unknown && !errors.Is(p.consistency.doubt, context.Canceled) {
		findings = append(findings, newFinding(nameSite(p.satisfiable[0].Decl), "undecided", "It is open whether all properties can hold together: %s.", explainDoubt(p.consistency)))
	}
	for _, conflict := range consistency.Conflicts {
		members := pick(p.satisfiable, conflict)
		for i, e := range members {
			f := newFinding(nameSite(e.Decl), "conflict", "%s conflicts with %s: each can be satisfied, but no trace satisfies them together.",
				render.Code(e.Name.Text), render.List(slices.Delete(namesOf(members), i, i+1)))
			findings = append(findings, notingEach(f, members, e, "%s is part of the conflict."))
		}
	}
	for _, prevention := range survey.Prevented {
		e, by := p.satisfiable[prevention.Property], pick(p.satisfiable, prevention.By)
		f := newFinding(p.triggerSite(e, prevention.Trigger), "vacuous", "The trigger %s can never fire in the whole specification, because of %s.",
			render.Code(render.Excerpt(prevention.Trigger.Condition)), render.List(namesOf(by)))
		if len(by) > 0 {
			findings = append(findings, notingEach(f, by, nil, "%s keeps it from firing."))
		}
	}
	for index, implying := range survey.ImpliedBy {
		e, by := p.satisfiable[index], pick(p.satisfiable, implying)
		f := newFinding(nameSite(e.Decl), "redundant-property", "%s follows from %s. To keep it as a claim, make it an assert.", render.Code(e.Name.Text), render.List(namesOf(by)))
		findings = append(findings, notingEach(f, by, nil, "It follows from %s."))
	}
	return findings
}
