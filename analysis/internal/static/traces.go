package static

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/read"
	"github.com/fltl-lang/fltl/internal/logs/read/dates"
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
	b.checkClock(trace)
	wellFormed := !b.made.Broken
	b.made.Trace = &traceDefinition{Positions: trace}
	for _, option := range b.Trace.Options {
		if err := b.made.Trace.Options.Set(option.Name.Text, option.Value.Text); err != nil {
			b.report(
				NewFinding(b.at(syntax.Span{Start: option.Name.Start, End: option.Value.End}), "log", "This option cannot be used: %v.", err),
			)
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
			b.report(
				NewFinding(b.at(field.Name.Span), "duplicate-name", "%s already has a value at this position.", render.Code(field.Name.Text)),
			)
		}
		position.Data[field.Name.Text] = b.typedValue(field)
	}
	return position
}

// typedValue writes a number as a plain decimal, and a time as seconds.
func (b *builder) typedValue(field syntax.Field) string {
	text, kind := field.Value.Text, b.vocabulary.Order.Type(field.Name.Text)
	if kind == logic.TextType {
		return text
	}
	value, err := logic.ParseQuantity(text)
	if date, isDate := dates.Parse([]byte(text)); err != nil && isDate && date.Form == dates.Full && kind != logic.NumberType {
		if seconds, exists := date.Seconds(); exists {
			value, err = big.NewRat(int64(date.Nanos), 1e9), nil
			value.Add(value, big.NewRat(seconds, 1))
		}
	}
	if err == nil {
		return logic.Constant(value).Name
	}
	if kind != logic.NumberType && !errors.Is(err, logic.ErrHugeNumber) {
		err = errors.New(`it is neither a number of seconds nor a date such as "2026-03-01T10:00:00Z"`)
	}
	b.report(badNumber(b.at(field.Value.Span), text, err))
	return "0"
}

func (b *builder) checkClock(trace logic.Trace) {
	clock := b.vocabulary.Order.Clock
	if clock == "" || b.made.Broken {
		return
	}
	times := trace.Numbers(b.vocabulary.Order, clock)
	for i := 1; i < len(times); i++ {
		if times[i].Cmp(times[i-1]) < 0 {
			b.report(NewFinding(b.at(b.Trace.Rows[i].Span), "type", "The clock %s runs backwards here, from %s to %s.",
				render.Code(clock), logic.Constant(times[i-1]).Name, logic.Constant(times[i]).Name))
			return
		}
	}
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
		b.report(
			NewFinding(b.at(name.Span), "wrong-kind", "%s has parameters, so a trace cannot satisfy it as it stands.", render.Code(name.Text)),
		)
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

func (b *builder) checkClaim(trace logic.Trace, c claim) {
	at, traceName, ruleName := b.at(c.Name.Span), render.Code(b.Name.Text), render.Code(c.Name.Text)
	story, err := audit.ExplainQuickly(b.vocabulary.Order, trace, c.Formula)
	rule := b.symbols[c.Name.Text].Entry
	if story != nil && b.isAll(c.Name) {
		// The finding points into a property, whose text may move while `all` means the same.
		b.made.volatile = true
		rule, story = b.firstViolated(trace, story)
		ruleName += ", as it violates " + render.Code(rule.Name.Text)
	}
	switch {
	case err != nil:
		b.report(NewFinding(at, "undecided", "%s is not checked: %v.", ruleName, err))
	case story == nil && c.Violates:
		b.report(
			NewFinding(
				at,
				"trace-mismatch",
				"%s does not violate %s: it satisfies it.%s",
				traceName,
				ruleName,
				b.idleTriggers(trace, c.Formula),
			).
				Noting(
					b.at(b.Trace.Rows[len(trace)-1].Span),
					"The trace ends here, with every obligation met.",
				),
		)
	case story != nil && !c.Violates:
		f := NewFinding(at, "trace-mismatch", "%s does not satisfy %s. %s", traceName, ruleName, story.Text)
		if failed := b.at(b.Trace.Rows[story.Failed].Span); story.Open {
			f = f.Noting(failed, "The trace ends at position %d, with the obligation still open.", story.Failed+1)
		} else if story.Certain {
			f = f.Noting(failed, "It becomes impossible at position %d.", story.Failed+1)
		} else {
			f = f.Noting(failed, "It fails at position %d.", story.Failed+1)
		}
		if story.Started != story.Failed {
			f = f.Noting(b.at(b.Trace.Rows[story.Started].Span), "The obligation starts at position %d.", story.Started+1)
		}
		if part, found := b.partOf(rule, story.Part); found {
			f = f.Noting(part, "This is the part that fails.")
		}
		b.report(f)
	}
}

// firstViolated finds a property that is to blame for a trace violating them all.
func (b *builder) firstViolated(trace logic.Trace, ofAll *audit.Story) (*Entry, *audit.Story) {
	properties := b.Properties(b.Source)
	for _, e := range properties {
		if story, _ := audit.ExplainQuickly(b.vocabulary.Order, trace, e.Definition.Formula); story != nil {
			return e, story
		}
	}
	return properties[0], ofAll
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
