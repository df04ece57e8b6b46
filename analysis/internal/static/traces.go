package static

import (
	"context"
	"fmt"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/read"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

type traceDefinition struct {
	Positions logic.Trace // unless it is a log
	Claims    []claim     // those that name a well-formed formula
	Options   read.Options
}

type claim struct {
	syntax.Claim
	Formula *logic.Formula
}

func (b *builder) defineTrace() {
	trace := b.positions()
	wellFormed := !b.made.Broken
	b.made.Trace = &traceDefinition{Positions: trace}
	for _, option := range b.Trace.Options {
		if err := b.made.Trace.Options.Set(option.Name.Text, option.Value.Text); err != nil {
			b.report(NewFinding(b.at(syntax.Span{Start: option.Name.Start, End: option.Value.End}), "log", "This option cannot be used: %v.", err))
			wellFormed = false
		}
	}
	for _, c := range b.Trace.Claims {
		if formula := b.claimed(c.Name); formula != nil {
			b.made.Trace.Claims = append(b.made.Trace.Claims, claim{c, formula})
		}
	}
	if !wellFormed {
		b.made.Trace = nil
		return
	}
	for i := 0; len(trace) > 0 && i < len(b.made.Trace.Claims); i++ {
		b.checkClaim(trace, b.made.Trace.Claims[i])
	}
}

func (b *builder) positions() logic.Trace {
	if len(b.Trace.Rows) == 0 && b.Path.End == 0 {
		b.report(NewFinding(b.at(b.Tokens[len(b.Tokens)-1].Span), "syntax", "Expected an event before `}`: a trace cannot be empty."))
	}
	trace := make(logic.Trace, len(b.Trace.Rows))
	for i, row := range b.Trace.Rows {
		trace[i] = b.reusedRow(row)
	}
	return trace
}

func (b *builder) position(row syntax.Row) logic.Position {
	b.expect(row.Event, "an event", syntax.Events)
	position := logic.Position{Event: row.Event.Text, Data: make(map[string]string, len(row.Fields))}
	for _, field := range row.Fields {
		if field.Value == nil {
			b.expect(field.Name, "a flag (an attribute takes `=` and a value)", syntax.Flags)
			position.Flags = append(position.Flags, field.Name.Text)
			continue
		}
		b.expect(field.Name, "an attribute", syntax.Attribute)
		if _, twice := position.Data[field.Name.Text]; twice {
			b.report(NewFinding(b.at(field.Name.Span), "duplicate-name", "%s already has a value at this position.", render.Code(field.Name.Text)))
		}
		position.Data[field.Name.Text] = field.Value.Text
	}
	return position
}

func (b *builder) claimed(name syntax.Name) *logic.Formula {
	u, ok := b.expect(name, "a property, an assert, an assumption or a `let`", syntax.Property, syntax.Assert, syntax.Assume, syntax.Let)
	switch {
	case !ok || u.definition.Broken:
	case len(u.definition.parameters) > 0:
		b.report(NewFinding(b.at(name.Span), "wrong-kind", "%s has parameters, so a trace cannot satisfy it as it stands.", render.Code(name.Text)))
	case len(u.definition.free) > 0:
		b.report(NewFinding(b.at(name.Span), "unbound-check", "%s has a check that no `freeze` encloses, so a trace cannot satisfy it as it stands.",
			render.Code(name.Text)).Noting(u.definition.free[0].origin, "The check is here."))
	default:
		return u.definition.Formula
	}
	return nil
}

func (b *builder) checkClaim(trace logic.Trace, c claim) {
	at, traceName, ruleName := b.at(c.Name.Span), render.Code(b.Name.Text), render.Code(c.Name.Text)
	story, err := audit.Explain(context.Background(), b.vocabulary.Order, trace, c.Formula)
	switch {
	case err != nil:
		b.report(NewFinding(at, "undecided", "%s is not checked: %v.", ruleName, err))
	case story == nil && c.Violates:
		b.report(NewFinding(at, "trace-mismatch", "%s does not violate %s: it satisfies it.%s", traceName, ruleName, b.idleTriggers(trace, c.Formula)).
			Noting(b.at(b.Trace.Rows[len(trace)-1].Span), "The trace ends here, with every obligation met."))
	case story != nil && !c.Violates:
		f := NewFinding(at, "trace-mismatch", "%s does not satisfy %s. %s", traceName, ruleName, story.Text)
		if failed := b.at(b.Trace.Rows[story.Failed].Span); story.Open {
			f = f.Noting(failed, "The trace ends at position %d, with the obligation still open.", story.Failed+1)
		} else {
			f = f.Noting(failed, "It becomes impossible at position %d.", story.Failed+1)
		}
		if story.Started != story.Failed {
			f = f.Noting(b.at(b.Trace.Rows[story.Started].Span), "The obligation starts at position %d.", story.Started+1)
		}
		if part, found := b.partOf(b.symbols[c.Name.Text].Entry, story.Part); found {
			f = f.Noting(part, "This is the part that fails.")
		}
		b.report(f)
	}
}

func (b *builder) idleTriggers(trace logic.Trace, rule *logic.Formula) string {
	triggers, evaluator := logic.Triggers(rule), logic.NewEvaluator(context.Background(), b.vocabulary.Order, trace)
	for _, trigger := range triggers {
		if fires, _ := evaluator.HoldsAt(trigger.Fires(), 0); fires {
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
