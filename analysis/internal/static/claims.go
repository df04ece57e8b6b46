package static

import (
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

type claim struct {
	syntax.Claim
	Formula *logic.Formula // nil if what it names has an error
	IsAll   bool
}

func (b *builder) claimed(name syntax.Name) *logic.Formula {
	if b.isAll(name) {
		return b.allProperties(name.Span)
	}
	u, ok := b.expect(name, "a property, an assert, an assumption or a `let`", syntax.Property, syntax.Assert, syntax.Assume, syntax.Let)
	switch {
	case !ok || u.definition.Broken:
	case u.definition.isTerm:
		b.report(NewFinding(b.at(name.Span), "wrong-kind", "%s is a value, so a trace cannot satisfy it.", render.Code(name.Text)))
	case len(u.definition.parameters) > 0:
		b.report(NewFinding(b.at(name.Span), "wrong-kind", "%s has parameters, so a trace cannot satisfy it as it stands.", render.Code(name.Text)))
	case len(u.definition.free) > 0:
		b.report(
			NewFinding(b.at(name.Span), "unbound-check", "%s has a check that no `freeze` encloses, so a trace cannot satisfy it as it stands.",
				render.Code(name.Text)).Noting(u.definition.free[0].origin, "The check is here."),
		)
	default:
		return u.definition.Formula
	}
	return nil
}

// checkClaims checks an inline trace.
func (b *builder) checkClaims(trace logic.Trace, claims []claim) {
	for _, c := range claims {
		switch {
		case c.IsAll && !c.Violates:
			b.checkEachProperty(trace, c, claims)
		case c.Formula != nil:
			b.checkClaim(trace, c, c.Name.Text)
		}
	}
}

// checkEachProperty reports each one that a trace violates, unless a claim of its own does.
func (b *builder) checkEachProperty(trace logic.Trace, all claim, claims []claim) {
	if all.Formula != nil {
		story, err := audit.ExplainQuickly(b.vocabulary.Order, trace, all.Formula)
		if story == nil && err == nil {
			return
		}
	}
	// The findings depend on the properties' text, which may change while `all` means the same.
	b.made.volatile = true
	for _, e := range b.Properties(b.Source) {
		isClaimed := slices.ContainsFunc(claims, func(c claim) bool { return !c.IsAll && !c.Violates && c.Name.Text == e.Name.Text })
		if !isClaimed && b.IsSound(e) {
			b.checkClaim(trace, claim{all.Claim, e.Definition.Formula, false}, e.Name.Text)
		}
	}
}

func (b *builder) checkClaim(trace logic.Trace, c claim, name string) {
	at, traceName, ruleName := b.at(c.Name.Span), render.Code(b.Name.Text), render.Code(name)
	story, err := audit.ExplainQuickly(b.vocabulary.Order, trace, c.Formula)
	switch {
	case err != nil:
		b.report(NewFinding(at, "undecided", "%s is not checked: %v.", ruleName, err))
	case story == nil && c.Violates:
		f := NewFinding(at, "trace-mismatch", "%s does not violate %s: it satisfies it.%s", traceName, ruleName, b.idleTriggers(trace, c.Formula))
		b.report(f.Noting(b.at(b.Trace.Rows[len(trace)-1].Span), "The trace ends here, with every obligation met."))
	case story != nil && !c.Violates:
		f := NewFinding(at, "trace-mismatch", "%s does not satisfy %s. %s", traceName, ruleName, story.Text)
		if story.Violations > 1 {
			f.Message += fmt.Sprintf(" There are %d violations in all.", story.Violations)
		}
		b.report(b.notingStory(f, story, b.symbols[name].Entry))
	}
}

func (b *builder) notingStory(f Finding, story *audit.Story, rule *Entry) Finding {
	switch failed := b.at(b.Trace.Rows[story.Failed].Span); {
	case story.Open:
		f = f.Noting(failed, "The trace ends at position %d, with the obligation still open.", story.Failed+1)
	case story.Certain:
		f = f.Noting(failed, "It becomes impossible at position %d.", story.Failed+1)
	default:
		f = f.Noting(failed, "It fails at position %d.", story.Failed+1)
	}
	if story.Started != story.Failed {
		f = f.Noting(b.at(b.Trace.Rows[story.Started].Span), "The obligation starts at position %d.", story.Started+1)
	}
	if part, found := b.partOf(rule, story.Part); found {
		f = f.Noting(part, "This is the part that fails.")
		if first := part.Decl.Tokens[part.Decl.TokenIndex(part.Span.Start)]; story.LacksANextEvent && first.Kind == syntax.Next {
			f = f.FixedBy(func(s *Snapshot) []Fix {
				return []Fix{{Title: "Let the trace end there: WX", Edits: s.Replace(Site{part.Decl, first.Span}, "WX")}}
			})
		}
	}
	return f
}

func (b *builder) idleTriggers(trace logic.Trace, rule *logic.Formula) string {
	triggers := logic.Triggers(rule)
	for _, trigger := range triggers {
		if story, _ := audit.ExplainQuickly(b.vocabulary.Order, trace, trigger.Fires()); story == nil {
			return ""
		}
	}
	if len(triggers) == 0 {
		return ""
	}
	return fmt.Sprintf(" Its trigger %s never fires.", render.Code(render.Excerpt(triggers[0].Condition)))
}

// partOf finds a subformula in the text of a well-formed declaration.
func (s *Snapshot) partOf(e *Entry, part *logic.Formula) (at Site, found bool) {
	s.Reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
		if !found && f.Digest == part.Digest {
			at, found = Site{e.Decl, expr.Span}, true
		}
		return f
	})
	return at, found
}
