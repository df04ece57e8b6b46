package eventlog

import (
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// builder stores the events of one file in a log.
type builder struct {
	source   *mapping.Reader
	log      *Log
	length   int
	lastLine int
	queue    *rowQueue      // of events and texts
	flags    []tabular.Bits // like source.Flags
	times    value.TimeOrder
}

func newBuilder(source *mapping.Reader, vocabulary *logic.Vocabulary) *builder {
	table := tabular.Table{
		Order: vocabulary.Order, EventNames: vocabulary.Events,
		Flags: map[string]tabular.Bits{}, Values: map[string][]int32{}, Numbers: map[string]*decimal.Column{},
	}
	log := &Log{Table: table, texts: &value.Texts{}, spellings: source.Spellings}
	return &builder{source: source, log: log, queue: newRowQueue(log.texts, len(source.Texts)), flags: make([]tabular.Bits, len(source.Flags))}
}

// add appends a position.
func (b *builder) add(event *mapping.Event) error {
	plan, values, line := b.source.ColumnPlan, event.Values, event.Line
	for i := range plan.Texts {
		b.queue.addText(values[plan.Texts[i].Column])
	}
	for i := range plan.Numbers {
		t := &plan.Numbers[i]
		err := t.Reader.Add(values[t.Column], line)
		if err != nil && t.Strict {
			return b.unreadable(t, values[t.Column], line, err)
		}
		if err != nil {
			t.Reader.Skip()
			b.log.noteUnreadable(fault.Occurrence{Text: t.Name, Line: line})
		}
	}
	for i, flag := range plan.Flags {
		set, known := value.Truth(values[flag.Column])
		if !known && flag.Strict {
			return fault.At(line, "the flag %s is %s, which is neither true nor false", value.Quote(flag.Name), b.source.Cite(values[flag.Column]))
		}
		if !known {
			b.log.noteUnreadable(fault.Occurrence{Text: flag.Name, Line: line})
		}
		b.flags[i] = b.flags[i].Append(b.length, set)
	}
	b.queue.endRow(event.Index)
	if event.Case != mapping.NoCase {
		b.addToCase(event.Case)
	}
	if time := values[plan.Columns.Time]; len(time) > 0 && (plan.Clock == columns.None || !plan.Columns.Has(plan.Clock)) {
		b.times.See(time, max(0, event.Case), line)
	}
	if line == b.lastLine && b.source.Format.SharesLines {
		b.log.sharesLines = true
	}
	b.log.addLine(b.length, line)
	b.lastLine = line
	b.length++
	return nil
}

func (b *builder) addToCase(index int) {
	if index == len(b.log.Cases) {
		b.log.Cases = append(b.log.Cases, Case{})
	}
	c := &b.log.Cases[index]
	c.Positions = append(c.Positions, b.length)
}

// unreadable words the error of a reader of numbers or times.
func (b *builder) unreadable(t *mapping.NumberTarget, text []byte, line int, cause error) error {
	if _, isWorded := errors.AsType[*fault.Error](cause); !isWorded {
		cause = fault.At(line, "%s is %s, which is %v", value.Quote(t.Title), b.source.Cite(text), cause)
	}
	return blaming(t, cause)
}

// blaming says in a fault which attribute it is about.
func blaming(t *mapping.NumberTarget, err error) error {
	if inLog, isInLog := errors.AsType[*fault.Error](err); isInLog {
		inLog.Attribute = t.Title
	}
	return err
}

// finish is given the texts that the rules mention. A file that is one of several keeps what merging needs.
func (b *builder) finish(constants []string, oneOfSeveral bool) (*Log, error) {
	log, source := b.log, b.source
	log.Skipped, log.Undeclared = source.Remarks.Skipped, source.Undeclared
	b.listShown()
	if b.length == 0 && oneOfSeveral && log.Skipped.Count == 0 && source.Filtered.Count > 0 {
		log.Skipped, log.Notes = source.Filtered, source.Remarks.Notes
		return log, fault.ErrNoEvents
	}
	if b.length == 0 {
		return nil, source.WhyEmpty()
	}
	if err := b.finishColumns(); err != nil {
		return nil, err
	}
	log.indexTexts(constants)
	for i, c := range source.Cases {
		log.Cases[i].Name = c.Name()
	}
	time := source.Columns.All[source.Columns.Time].Name
	if key := log.Numbers[mapping.SortKey]; key != nil {
		log.sortBy(key)
	} else if line := b.times.FirstBackwards(); line > 0 {
		log.Backwards = fault.Occurrence{Text: time, Line: line}
	}
	if oneOfSeveral {
		log.span, log.origins = b.times.Span(time), source.Cases
	} else {
		delete(log.Numbers, mapping.SortKey)
	}
	if err := log.settleClock(); err != nil {
		return nil, err
	}
	log.Notes = source.Notes()
	return log, nil
}

func (b *builder) finishColumns() error {
	b.queue.close()
	b.log.Events = b.queue.stored.events
	for i, attribute := range b.source.Texts {
		b.log.Values[attribute.Name] = b.queue.stored.columns[i]
	}
	for i, flag := range b.source.Flags {
		b.log.Flags[flag.Name] = b.flags[i]
	}
	if err := b.rejectMixedEncodings(); err != nil {
		return err
	}
	for i := range b.source.Numbers {
		if err := b.finishNumbers(&b.source.Numbers[i]); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) finishNumbers(t *mapping.NumberTarget) error {
	if !b.source.Columns.Has(t.Column) {
		return nil
	}
	values, err := t.Reader.Finish()
	if err == nil {
		b.log.Numbers[t.Name] = values
		return nil
	}
	if t.Strict {
		return blaming(t, err)
	}
	unreadable := fault.Occurrence{Text: t.Name}
	if inLog, isInLog := errors.AsType[*fault.Error](err); isInLog {
		unreadable.Line = inLog.Line
	}
	b.log.noteUnreadable(unreadable)
	return nil
}

// listShown records the attributes and flags that the file has, and its columns after a "=".
func (b *builder) listShown() {
	plan := b.source.ColumnPlan
	show := func(name string, index int) {
		if plan.Columns.Has(index) {
			b.log.shown = append(b.log.shown, name)
		}
	}
	for _, t := range plan.Texts {
		show(t.Name, t.Column)
	}
	for _, t := range plan.Flags {
		show(t.Name, t.Column)
		// Where each record names its own values, a flag that none names is just never set.
		if b.source.Format.HasKeys {
			b.log.unset = append(b.log.unset, t.Name)
		}
	}
	for _, t := range plan.Numbers {
		show(t.Name, t.Column)
	}
	for index, c := range plan.Columns.All {
		show("="+c.Name, index)
	}
}

// rejectMixedEncodings guards the comparison of values by their bytes, which is right in any one code page.
func (b *builder) rejectMixedEncodings() error {
	number, found := b.log.texts.InTwoEncodings()
	if !found {
		return nil
	}
	for _, attribute := range b.source.Texts {
		if position := slices.Index(b.log.Values[attribute.Name], number); position >= 0 {
			return fault.At(b.log.Line(position), "the value %s is in a legacy code page here and in UTF-8 elsewhere; save the log in one encoding",
				b.source.Cite(b.log.texts.Text(number)))
		}
	}
	return nil
}
