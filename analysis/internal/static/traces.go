package static

import (
	"errors"
	"math/big"
	"sync"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/syntax"
)

type traceDefinition struct {
	Positions logic.Trace // unless it is a log
	Claims    []claim
	Digest    func() logic.Digest // of the declaration's text
	Counter   *audit.Counter
	Templates []ruleinfo.WrittenTemplate
	Hidden    []int // the templates that can never count
}

func (b *builder) defineTrace() {
	trace := b.positions()
	b.checkClock(trace)
	wellFormed := !b.made.Broken
	text := b.Slice(b.Span)
	b.made.Trace = &traceDefinition{Positions: trace, Digest: sync.OnceValue(func() logic.Digest { return logic.DigestOf(text) })}
	b.made.Trace.Counter = audit.NewCounter(b.vocabulary.Order, trace)
	var options mapping.Options
	if _, pattern := textfile.CutPattern(b.Path.Text); pattern != "" || len(b.Paths) > 1 {
		options = mapping.ForFiles()
	}
	for _, option := range b.Trace.Options {
		if err := options.Set(option.Name.Text, option.Value.Text); err != nil {
			b.report(NewFinding(b.at(syntax.Span{Start: option.Name.Start, End: option.Value.End}), "log", "This option cannot be used: %v.", err))
			wellFormed = false
		}
	}
	for _, c := range b.Trace.Claims {
		b.made.Trace.Claims = append(b.made.Trace.Claims, claim{c, b.claimed(c.Name), b.isAll(c.Name)})
	}
	if !wellFormed {
		b.made.Trace = nil
		return
	}
	if options.Templates != nil {
		b.checkTemplates(options.Templates)
	}
	if len(trace) > 0 {
		b.checkClaims(trace, b.made.Trace.Claims)
	}
}

func (b *builder) positions() logic.Trace {
	if len(b.Trace.Rows) == 0 && b.Path.End == 0 {
		b.report(NewFinding(b.at(b.Tokens[len(b.Tokens)-1].Span), "syntax", "Expected an event before `}`: a trace cannot be empty."))
	}
	return b.resolveRows()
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
		position.Data[field.Name.Text] = b.typedValue(field)
	}
	return position
}

// typedValue writes a number as a plain decimal, and a time as seconds.
func (b *builder) typedValue(field syntax.Field) string {
	text, kind := field.Value.Text, b.vocabulary.Order.Type(field.Name.Text)
	if kind == logic.SetType || field.Set != nil {
		return b.setValue(field)
	}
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
	if kind != logic.NumberType && !errors.Is(err, decimal.ErrHuge) {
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
	times := tabular.NumbersOf(b.vocabulary.Order, trace, clock)
	for i := 1; i < len(trace); i++ {
		if times.Compare(i, i-1) < 0 {
			b.report(NewFinding(b.at(b.Trace.Rows[i].Span), "type", "The clock %s runs backwards here, from %s to %s.",
				render.Code(clock), logic.Constant(times.At(i-1)).Name, logic.Constant(times.At(i)).Name))
			return
		}
	}
}
